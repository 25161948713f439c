import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { UserError } from "../../../engine/util/errors.js";
import { importScene } from "../../../engine/x32/import/import.js";
import { SAMPLE_DATA } from "../../rigs/audio/sample-data.js";
import { noise } from "../../rigs/audio/signals.js";
import { imported, sceneOf } from "../../rigs/engine/x32-scenes.js";
import { readWav, scratch, writeWav } from "../../rigs/files.js";
import { lockstep } from "../../rigs/processes/launch.js";
import { describeWithData } from "../../rigs/runner/requirements.js";

const SCENE = sceneOf(['/ch/01/config "Bühne" 1 RD 1'], { name: "../x" });
const read = (text) => () => importScene("a.scn", text);

describe("a scene file", () => {
  test.each([
    ["CRLF and a BOM", Buffer.from(`\ufeff${SCENE.replaceAll("\n", "\r\n")}`)],
    ["UTF-16", Buffer.from(`\ufeff${SCENE}`, "utf16le")],
    ["Windows-1252", Buffer.from(SCENE, "latin1")],
    ["no last line end", SCENE.trimEnd()],
  ])("saved with %s gives the same show", (_, bytes) => {
    expect(importScene(scratch()("a.scn", bytes)).text).toBe(read(SCENE)().text);
  });

  test.each([
    ["", /^a.scn:1 .*empty/],
    ["/config/chlink OFF OFF OFF OFF OFF OFF OFF OFF\n/lr/mix ON 0.0 +0\n", /another console, an X Air/],
    ['{"type": "snapshot.9", "ae_data": {}}', /another console, a Wing/],
    ['#4.0# "Solo" 128 1 0 0 1\n/ch/01/mix/fader 0.0\n', /a snippet/],
    ['#4.0# 3 "Kick" 0 %0011111100000001 1\n/preamp +0.0 OFF\n', /preset/],
    ['#4.0#\nshow "Tour" 0 0 0\n', /a show file/],
    ["format: 1\n", /not an X32 or M32 scene/],
    [SCENE.replace(/^.*\n/, ""), /header .* is missing/],
    [SCENE.replace(/^\/bus\/03\/mix .*\n/m, ""), /incomplete.*\/bus\/03\/mix/],
    [SCENE + SCENE, /given twice, first at a.scn:2/],
  ])("of another kind is refused with the cause (%#)", (text, cause) => {
    expect(read(text)).toThrow(cause);
  });

  test.each([
    ["/ch/02/mix ON loud ON +0 OFF -oo", 'value 2 should be a number from -oo to 10, but it is "loud"'],
    ["/ch/02/mix ON +40.0 ON +0 OFF -oo", 'value 2 should be a number from -oo to 10, but it is "+40.0"'],
    ["/ch/02/mix/01 ON -3.0 +0", "value 4 should be one of IN/LC"],
    ["/ch/02/grp %01 %000000", "value 1 should be % and 8 bits"],
    ["/config/routing/IN AN1-8 Z1-8 A1-8 A1-8 AUX1-4", "value 2 should be a block of inputs"],
  ])("with the line %s is refused at that line", (line, cause) => {
    const text = sceneOf([line]);
    expect(read(text)).toThrow(`a.scn:${text.split("\n").indexOf(line) + 1}  ${line.split(" ")[0]}: ${cause}`);
  });

  test("that is cut anywhere is refused", () => {
    const { length } = SCENE.trimEnd();
    const refused = (end) => void expect(read(SCENE.slice(0, end))).toThrow(/^a.scn:\d+ .*cut short/);
    for (let step = 1; step < 200; step++) [step, length - step].forEach(refused);
    fc.assert(fc.property(fc.integer({ min: 1, max: length - 1 }), refused), { seed: 1 });
  });

  test("with any word replaced gives a valid show, or is refused with a line of the scene", () => {
    const words = SCENE.split(" ");
    const word = fc.oneof(fc.string(), fc.constantFrom("ON", "-oo", "1k5", "49", "DUCK", "LR24", "constructor", '"'));
    const property = fc.property(fc.nat(words.length - 1), word, (index, replacement) => {
      try {
        read(words.with(index, replacement).join(" "))();
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
        expect(error.message).toMatch(/^a.scn:\d+ {2}\P{Cc}+$/u);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 60 });
  });

  test("keeps any name", () => {
    const names = fc.string({ unit: "grapheme", minLength: 1, maxLength: 12 }).filter((name) => name === name.trim());
    const property = fc.property(
      names,
      (name) => imported([`/bus/01/config "${name}" 1 RD`]).tracks.bus1.name === name,
    );
    fc.assert(property, { seed: 3, numRuns: 15 });
  });
});

describe("lockstep import", () => {
  test("writes only the file that it is given, and never over another", async () => {
    const path = scratch();
    const args = ["import", path("a.scn", SCENE), "--out", path("show.yaml")];
    expect(await lockstep(args)).toMatchObject({ code: 0, stdout: expect.stringContaining("Not carried over") });
    expect(readdirSync(path())).toEqual(["a.scn", "show.yaml"]);
    path("show.yaml", "mine");
    expect(await lockstep(args)).toMatchObject({ code: 1, stderr: expect.stringContaining("exists already") });
    expect(readFileSync(path("show.yaml"), "utf8")).toBe("mine");
  });

  test("writes nothing for a binary file", async () => {
    const path = scratch();
    const result = await lockstep(["import", path("a.scn", Buffer.from([7, 1, 0, 0, 9])), "--out", path("show.yaml")]);
    expect(result).toMatchObject({ code: 1, stderr: `${path("a.scn")}: this is not a text file\n` });
    expect(existsSync(path("show.yaml"))).toBe(false);
  });
});

describeWithData([], "real scenes", () => {
  describe.each(["band.scn", "m32-sample.scn"])("%s", (name) => {
    const file = join(SAMPLE_DATA, "x32", name);

    test("imports, passes check and renders", async () => {
      const path = scratch();
      const show = path("show.yaml");
      const wav = writeWav(path("in.wav"), Array(40).fill(noise(1, -30, 0.1)));
      for (const args of [
        ["import", file, "--out", show],
        ["check", show],
        ["render", show, "--in", wav, "--out", path("out.wav")],
      ]) {
        expect(await lockstep(args)).toMatchObject({ code: 0, stderr: "" });
      }
      expect(readWav(path("out.wav"))).toHaveLength(16);
    });

    test("has the values of its own lines", () => {
      const lines = readFileSync(file, "utf8").split("\n");
      const valuesOf = (path) =>
        lines
          .find((line) => line.startsWith(`${path} `))
          .split(/ +/)
          .slice(1);
      const number = (word) => Number(word.replace("oo", "Infinity").replace(/k(\d+)/, ".$1e3"));
      const { tracks, dcas, muteGroups } = importScene(file).show;
      const links = valuesOf("/config/chlink");
      for (let channel = 1; channel <= 32; channel++) {
        const [id, path] = [`ch${channel}`, `/ch/${String(channel).padStart(2, "0")}`];
        const [track, isLinked] = [tracks.get(id), links[Math.floor((channel - 1) / 2)] === "ON"];
        expect(track?.input).toEqual(isLinked ? [undefined, [channel, channel + 1]][channel % 2] : [channel]);
        if (!track) continue;
        const [mix, preamp, gate, comp, send, groups] = ["mix", "preamp", "gate", "dyn", "mix/01", "grp"].map((part) =>
          valuesOf(`${path}/${part}`),
        );
        expect(track).toMatchObject({
          mute: mix[0] === "OFF",
          fader: number(mix[1]),
          trim: number(preamp[0]),
          hpf: { on: preamp[2] === "ON" },
          gate: gate[0] === "ON" ? { on: true, threshold: number(gate[2]), release: number(gate[6]) } : { on: false },
          comp: comp[0] === "ON" ? { on: true, ratio: number(comp[5]), makeup: number(comp[7]) } : { on: false },
        });
        if (!isLinked && mix[2] === "ON") expect(track.pan).toBe(number(mix[3]) / 100);
        expect(track.to.get("bus1")?.level ?? -Infinity).toBe(number(send[1]));
        track.eq.forEach(({ freq }, band) => void expect(freq).toBe(number(valuesOf(`${path}/eq/${band + 1}`)[1])));
        expect(dcas.get("dca2").tracks.has(id)).toBe(groups[0].at(-2) === "1");
        expect(muteGroups.get("mute1").tracks.has(id)).toBe(groups[1].at(-1) === "1");
      }
      expect(dcas.get("dca1").fader).toBe(number(valuesOf("/dca/1")[1]));
      expect(muteGroups.get("mute1").on).toBe(valuesOf("/config/mute")[0] === "ON");
      expect(tracks.get("main").output.map((out) => valuesOf(`/outputs/main/${out}`)[0])).toEqual(["1", "2"]);
    });
  });
});
