import { expect, test } from "vitest";
import { delayed, scaled } from "../../rigs/audio/microphones.js";
import { noise } from "../../rigs/audio/signals.js";
import { DUO } from "../../rigs/engine/shows.js";
import { scratch, writeWav } from "../../rigs/files.js";
import { describeWith } from "../../rigs/runner/requirements.js";
import { until } from "../../rigs/wait.js";
import { startWithWebUi } from "../../rigs/web/browser.js";
import { SCREENS } from "../../rigs/web/chromium.js";

const VIEWS = ["Mixer", "Track", "Latency", "Alignment", "Show", "Surfaces", "Share"];

describeWith(["browser"], "the web UI", () => {
  test("plays files, records, and aligns two microphones", async () => {
    const [path, near] = [scratch(), noise(1, -20, 3)];
    const play = writeWav(path("in.wav"), [near, scaled(delayed(near, 96), -1)]);
    const flags = ["--play", play, "--record", path("takes")];
    const { running, named, go, press, fill, answer } = await startWithWebUi(DUO, flags);
    running.osc.send("/play/on", 0);
    await go("Show");
    await press("Loop");
    await press("Go to the start");
    await press("Play");
    await running.reads("/play/on", 1);
    await press("Record");
    await answer("Stop");
    await running.reads("/record/on", 0);

    await go("Alignment");
    await press("Add group");
    await answer("Add", { Vox: true }, /at least two/);
    await answer("Add", { Guitar: true });
    await press("Measure");
    await named("region", "Guitar").getByText("2.00 ms late, inverted").waitFor();
    await named("region", "Guitar")
      .getByText(/Confidence (9\d|100) %/)
      .waitFor();
    const peakOf = (when) =>
      named("img", `Impulse response ${when} correction`)
        .locator(".curve")
        .evaluate((curve) => {
          const points = curve.getAttribute("d").slice(1).split("L");
          const [[x, y]] = points
            .map((point) => point.split(" "))
            .sort((a, b) => (b[1] - 0.5) ** 2 - (a[1] - 0.5) ** 2);
          return `${["early", "on time", "late"][1 + Math.sign(x - 0.5)]}, ${y < 0.5 ? "up" : "down"}`;
        });
    await until(async () => (await peakOf("before")) === "late, down" && (await peakOf("after")) === "on time, up");

    await press("Apply");
    await running.reads("/align/vox/on", 1);
    expect(await running.osc.read("/align/vox/tracks/vox/delay")).toBeCloseTo(2, 2);
    await press("Guitar bypass");
    await running.reads("/align/vox/tracks/gtr/bypass", 1);
    await fill({ Reference: "Guitar" });
    await named("region", "Vox").getByText("2.00 ms early, inverted").waitFor();
    await press("Reset");
    await answer("Reset");
    await named("region", "Vox").getByText("Not measured").waitFor();
  });

  test("stores a scene, and recalls it only when that is confirmed", async () => {
    const { running, go, press, answer, shows } = await startWithWebUi(DUO);
    await go("Show");
    await press("Store new");
    await answer("Store", { Name: "First set" });
    running.osc.send("/tracks/gtr/fader", -40);
    await press("Recall First set");
    await answer("Cancel");
    expect(await running.osc.read("/tracks/gtr/fader")).toBe(-40);
    await press("Recall First set");
    await answer("Recall");
    await running.reads("/tracks/gtr/fader", -10);

    await press("Change First set");
    await answer("Change", { Name: "2", Fade: "1,5" });
    await press("Undo");
    await answer("Undo");
    await press("Remove First set");
    await answer("Remove");
    await until(async () => {
      await press("Tap");
      return (await running.osc.read("/tempo")) !== 120;
    });
    await go("Mixer");
    await shows("Guitar fader", "−10.0 dB");
  });

  test("shows a name that holds HTML as text, and no view is wider than a phone", async () => {
    const name = '<img src=x onerror="alert(1)"></span><b>&amp;';
    const show = {
      name,
      tracks: { a: { name, input: 1, to: ["b"] }, b: { name, output: 2 }, c: { name, input: 2 }, main: { output: 1 } },
      align: { pair: { tracks: ["a", "c"] } },
      dcas: { all: { name, tracks: ["a"] } },
      scenes: [{ name }],
    };
    const { page, go } = await startWithWebUi(show, [], { screen: "phone" });
    for (const view of VIEWS) {
      await go(view);
      const main = page.getByRole("main", { name: view });
      await main
        .getByText(view === "Surfaces" ? "None is attached" : name)
        .first()
        .waitFor({ state: "attached" });
      expect(await page.locator("img").count()).toBe(0);
      const widths = await page.locator("html, main, .cards").evaluateAll((all) => all.map((each) => each.scrollWidth));
      expect(Math.max(...widths), view).toBe(SCREENS.phone.viewport.width);
    }
    expect(await page.title()).toBe(`${name} · Lockstep`);
  });
});
