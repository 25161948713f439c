/** The web UI in Chromium. Controls are found by role and name, as a screen reader would find them. */
import { afterAll, expect, onTestFinished } from "vitest";
import { scratch } from "../files.js";
import { startSilent } from "../processes/console.js";
import { until } from "../wait.js";
import { launchChromium, SCREENS } from "./chromium.js";

let browser;
afterAll(async () => (await browser)?.close());

/** The test fails if the web UI throws, breaks its content policy, or requests anything from another host. */
export async function openWebUi(link, { screen = "laptop", prepare } = {}) {
  browser ??= launchChromium();
  const page = await (await browser).newPage(SCREENS[screen]);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (line) => /Content Security/.test(line.text()) && faults.push(line.text()));
  page.on("request", (request) => request.url().startsWith(new URL(link).origin) || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await prepare?.(page);
  await page.goto(link);

  const named = (role, name, within = page) => within.getByRole(role, { name, exact: true });
  const slider = (name) => named("slider", name);
  const dialog = page.getByRole("dialog");
  async function middleOf(name) {
    await slider(name).hover({ trial: true });
    const { x, y, width, height } = await slider(name).boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  }
  async function fill(fields, within) {
    for (const [name, value] of Object.entries(fields)) {
      const field = within.getByLabel(name, { exact: true }).and(page.locator("input, select"));
      if (typeof value === "boolean") await field.setChecked(value);
      else if (await field.evaluate(({ tagName }) => tagName === "SELECT")) await field.selectOption({ label: value });
      else await field.fill(value).then(() => field.blur());
    }
  }
  return {
    page,
    named,
    slider,
    dialog,
    middleOf,
    go: (view) => named("link", view).click(),
    press: (name) => named("button", name).click(),
    fill: (fields) => fill(fields, page.getByRole("main")),
    shows: (name, text) => until(async () => (await slider(name).getAttribute("aria-valuetext")) === text),
    numberOf: async (name) => Number(await slider(name).getAttribute("aria-valuenow")),
    /** Submits the dialog with the button `verb`, and waits until it closes, or until it shows `refusal`. */
    async answer(verb, fields = {}, refusal = undefined) {
      await fill(fields, dialog);
      await named("button", verb, dialog).click();
      await (refusal ? dialog.getByText(refusal).waitFor() : dialog.waitFor({ state: "detached" }));
    },
    async drag(name, rightPx, upPx) {
      const { x, y } = await middleOf(name);
      await page.mouse.move(x, y);
      await page.mouse.down();
      await page.mouse.move(x + rightPx, y - upPx, { steps: 4 });
      await page.mouse.up();
    },
  };
}

/** Starts a console with no sound device, and opens its web UI. */
export async function startWithWebUi(show, flags = [], options = {}) {
  const file = scratch()("show.yaml", show);
  const running = await startSilent(file, ...flags);
  return { running, file, ...(await openWebUi(running.link, options)) };
}
