import { expect, test } from "vitest";
import { consoleWithPage } from "../../rigs/browser.js";
import { describeWith } from "../../rigs/needs.js";
import { DUO } from "../../rigs/shows.js";

describeWith(["browser"], "the page's connection", () => {
  test("its loss and the engine's are unmistakable, and a finger that stayed down moves nothing afterwards", async () => {
    const { running, page, middleOf, shows, slider } = await consoleWithPage(DUO);
    const { x, y } = await middleOf("Vox fader");
    const warnings = { bridge: "Connection lost", engine: "The engine is not running" };
    for (const [round, [half, warning]] of Object.entries(warnings).entries()) {
      await page.mouse.move(x, y);
      await page.mouse.down();
      const pid = (await running.ready(round + 1))[half];
      // With the supervisor held still, the outage lasts until it has been seen.
      running.child.kill("SIGSTOP");
      try {
        process.kill(pid, "SIGKILL");
        await page.getByRole("alert").getByText(warning).waitFor();
        await page.mouse.move(x, y - 50, { steps: 2 });
      } finally {
        running.child.kill("SIGCONT");
      }
      await page.getByRole("alert").waitFor({ state: "detached" });
      await page.mouse.move(x, y - 100, { steps: 2 });
      await page.mouse.up();
      await slider("Guitar fader").press("PageUp");
      await running.reads("/tracks/gtr/fader", -7 + 3 * round);
      expect(await running.osc.read("/tracks/vox/fader")).toBe(0);
      await shows("Vox fader", "0.0 dB");
      expect(await page.getByText("The engine was restarted").count()).toBe(round);
    }
  });

  test("one that falls silent is taken for lost, and what was moved meanwhile is never sent", async () => {
    const air = { isDead: false };
    const prepare = (page) =>
      page.routeWebSocket(/\/ws/, (near) => {
        if (air.isDead) return near.close();
        const far = near.connectToServer();
        let isCut = false;
        near.onMessage((text) => isCut || far.send(text));
        far.onMessage((text) => isCut || near.send(text));
        air.cut = () => {
          isCut = air.isDead = true;
        };
        air.hurry = () => near.send(JSON.stringify({ type: "beat", atMs: 0, silenceMs: 500 }));
      });
    const { running, page, drag, shows, numberOf, slider } = await consoleWithPage(DUO, [], { prepare });
    await shows("Vox fader", "0.0 dB");
    air.cut();
    await drag("Vox fader", 0, 100);
    expect(await numberOf("Vox fader")).toBeGreaterThan(3);
    running.osc.send("/tracks/gtr/fader", -20);
    air.hurry();
    await page.getByRole("alert").getByText("Connection lost").waitFor();

    air.isDead = false;
    await shows("Guitar fader", "−20.0 dB");
    await shows("Vox fader", "0.0 dB");
    await slider("Guitar fader").press("PageUp");
    await running.reads("/tracks/gtr/fader", -17);
    expect(await running.osc.read("/tracks/vox/fader")).toBe(0);
  });
});
