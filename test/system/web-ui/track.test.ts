import { appendFileSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { EFFECTS } from "../../../engine/effects/index.js";
import { DUO } from "../../rigs/engine/shows.js";
import { describeWith } from "../../rigs/runner/requirements.js";
import { startWithWebUi } from "../../rigs/web/browser.js";

describeWith(["browser"], "the track view", () => {
  test("an EQ band is added and dragged, and the curve goes through it", async () => {
    const { running, named, press, drag, numberOf } = await startWithWebUi(DUO);
    await press("Open Vox");
    await press("Add band to EQ");
    const plot = named("img", "EQ curve");
    const { width, height } = await plot.boundingBox();
    // The plot spans three decades and 36 dB: this is an octave up and 9 dB.
    await drag("EQ band 1 handle", (width * Math.log10(2)) / 3, height / 4);
    const [hz, db] = [await numberOf("EQ band 1 frequency"), await numberOf("EQ band 1 gain")];
    expect(Math.abs(Math.log2(hz / 2000))).toBeLessThan(0.1);
    expect(Math.abs(db - 9)).toBeLessThan(0.75);
    await running.reads("/tracks/vox/eq/1/freq", hz);
    await running.reads("/tracks/vox/eq/1/gain", Math.fround(db));
    const top = await plot.locator(".curve").evaluate((curve) => curve.getBBox().y);
    expect((0.5 - top) * 36).toBeCloseTo(db, 1);

    await press("Compressor on");
    await drag("Compressor threshold handle", -40, 0);
    await running.reads("/tracks/vox/comp/threshold", (value) => value < -30);
  });

  test("an insert is added, and another inside it, and its latency shows in the graph", async () => {
    const { running, page, named, slider, go, press, answer } = await startWithWebUi(DUO);
    await press("Open Guitar");
    await press("Add insert to Guitar");
    await answer("Add", { Effect: "Hostdelay" });
    await press("Add insert to Hostdelay loop");
    await answer("Add", { Effect: "Gain" });
    await named("slider", "Hostdelay loop Gain gain", named("region", "Hostdelay")).press("PageDown");
    await running.reads("/tracks/gtr/inserts/hostdelay/loop/gain/gain", -3);

    await press("Add insert to Guitar");
    await answer("Add", { Effect: "Latency" });
    await slider("Latency samples").click();
    await page.getByRole("dialog").getByRole("textbox").fill("480");
    await answer("Set");
    await go("Latency");
    await named("region", "Delay group main").getByText("10.00 ms").waitFor();
    await named("region", "Delay group stage").getByText("0.00 ms").waitFor();
    await named("button", "Vox To Main 10.00 ms").waitFor();
    await page.getByRole("button", { name: /^Guitar .* Latency 10.00 ms/ }).waitFor();
  });

  test("every parameter of every effect has a control, with a name", async () => {
    const needs = { external: { send: 4, return: 4 } };
    const inserts = EFFECTS.filter(({ parameters }) => !parameters.plugin).map(({ type }) => ({
      type,
      ...needs[type],
    }));
    const { page, named, go } = await startWithWebUi({ tracks: { a: { input: 1, output: 1, inserts } } });
    await go("Track");
    await named("button", "Add insert to a").waitFor();
    const addresses = await page
      .locator("[data-address]")
      .evaluateAll((all) => all.map(({ dataset }) => dataset.address));
    const expected = EFFECTS.filter(({ type }) => inserts.some((insert) => insert.type === type)).flatMap(
      ({ type, parameters }) =>
        Object.entries(parameters)
          .filter(([, { kind, isReadout }]) => ["number", "switch", "choice"].includes(kind) && !isReadout)
          .map(([key]) => `/tracks/a/inserts/${type}/${key}`),
    );
    expect(expected.length).toBeGreaterThan(EFFECTS.length);
    expect(addresses).toEqual(expect.arrayContaining(expected));
    expect(await page.getByRole("main").ariaSnapshot()).not.toMatch(/- (button|slider|combobox|textbox|meter)(?! ")/);
  });

  test("a cancelled entry, or an edit from another client, does not change the wrong item", async () => {
    const vox = { ...DUO.tracks.vox, eq: [100, 400, 2500].map((freq) => ({ freq })) };
    const scenes = [{ name: "Old", tracks: { sax: { fader: 5 } } }];
    const show = { tracks: { ...DUO.tracks, vox }, dcas: { band: { tracks: ["vox"] } }, scenes };
    const { running, file, page, named, go, press, answer } = await startWithWebUi(show);
    await press("Open Vox");
    await named("textbox", "Input").fill("2");
    await page.keyboard.press("Escape");
    await named("combobox", "Send to Main tap").press("ArrowUp");
    await page.keyboard.press("Escape");

    await press("EQ band 2");
    await press("Remove EQ band 2");
    running.osc.send("/show/remove", "/tracks/vox/eq/1");
    await page.getByLabel("EQ band 3", { exact: true }).waitFor({ state: "detached" });
    await answer("Remove", {}, /nothing was done/);
    await answer("Cancel");
    await press("Add track");
    await answer("Add", { Name: "Sax" });

    await go("Show");
    await press("Change band");
    running.osc.send("/show/add", "/dcas/band/tracks/gtr");
    await page.getByText("Vox, Guitar").waitFor();
    await answer("Change", { Name: "Band" });
    await press("Save");
    await page.getByText(/show.yaml: saved/).waitFor();
    const { tracks, dcas } = parse(readFileSync(file, "utf8"));
    expect(tracks.vox).toEqual({ ...vox, eq: vox.eq.slice(1) });
    expect([Object.keys(tracks).at(-1), dcas.band.tracks]).toEqual(["sax-2", ["vox", "gtr"]]);

    appendFileSync(file, "broken: [");
    await press("Warnings");
    await page
      .getByRole("dialog")
      .getByText(/show.yaml:\d+/)
      .waitFor();
  });

  test("tracks and sends are added, renamed, patched, moved and removed, and the file is saved", async () => {
    const { running, file, page, named, go, press, fill, answer } = await startWithWebUi(DUO);
    await press("Add track");
    await answer("Add", { Name: "Flügel", "Input, or two for stereo": "999" }, /256/);
    await answer("Add", { "Input, or two for stereo": "5-6", Colour: "Green" });
    await fill({ Name: "Piano: #1" });
    await fill({ Input: "7, 8" });
    await press("Add send");
    await answer("Add", { To: "Wedge" });
    await fill({ Position: "4" });
    await press("Guitar");
    await press("Remove Guitar");
    await answer("Cancel");
    expect(await running.osc.read("/tracks/gtr/fader")).toBe(-10);
    await press("Remove Guitar");
    await answer("Remove");
    await named("button", "Guitar").waitFor({ state: "detached" });
    await go("Show");
    await press("Save");
    await page.getByText(/show.yaml: saved/).waitFor();

    const { tracks } = parse(readFileSync(file, "utf8"));
    expect(Object.keys(tracks)).toEqual(["vox", "wedge", "flugel", "main"]);
    expect(tracks.flugel).toMatchObject({
      name: "Piano: #1",
      color: "green",
      input: [7, 8],
      fader: "-inf",
      to: { wedge: { level: "-inf", tap: "pre" } },
    });
  });
});
