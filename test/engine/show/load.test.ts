import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { loadShow } from "../../../engine/show/load.js";
import { UserError } from "../../../engine/util/errors.js";
import { latent, showOf } from "../../rigs/engine/test-mixer.js";
import { scratch } from "../../rigs/files.js";

const CLEAN = `format: 1
name: Café’s night
tracks:
  vox:
    color: yellow
    input: 3
    delay: 1.5
    polarity: true
    eq:
      - type: low-shelf
        freq: 2500
        gain: -2.5
    comp: { ratio: 4, key: wedge }
    inserts: [{ type: linear-eq }]
    fader: -inf
    to: { main: 0 }
  wedge: { output: 3, delayGroup: stage }
  main: { output: [1, 2] }
`;

const failureOf = (source) => {
  try {
    showOf(source);
  } catch (error) {
    expect(error).toBeInstanceOf(UserError);
    return error.message;
  }
  return "accepted";
};

describe("a show loads the same", () => {
  const utf16 = (text) => Buffer.from(text, "utf16le");
  const typed = (...changes) => changes.reduce((text, [from, to]) => text.replace(from, to), CLEAN);

  test.each([
    ["with Windows line ends", CLEAN.replaceAll("\n", "\r\n")],
    ["with old Mac line ends", CLEAN.replaceAll("\n", "\r")],
    ["with a byte-order mark", `\ufeff${CLEAN}`],
    ["as UTF-16", utf16(`\ufeff${CLEAN}`)],
    ["as UTF-16 with no mark", utf16(CLEAN)],
    ["as big-endian UTF-16", utf16(`\ufeff${CLEAN}`).swap16()],
    ["as Windows-1252", Buffer.from(CLEAN.replace("’", "\x92"), "latin1")],
    [
      "as UTF-8 with a stray byte in a comment",
      Buffer.concat([Buffer.from(CLEAN), Buffer.from("\n# caf\xe9", "latin1")]),
    ],
    ["pasted from a web page", CLEAN.replaceAll("  ", "\u00a0 ")],
    ["with units", typed(["1.5", "1500 us"], ["2500", "2.5 kHz"], ["-2.5", "-2.5dB"], ["ratio: 4", 'ratio: "4:1"'])],
    ["with decimal commas", typed(["1.5", "1,5"], ["-2.5", "−2,5"])],
    [
      "with other words",
      typed(["true", "Yes"], ["-inf", "-.inf"], ["low-shelf", "Low shelf"], ["{ main: 0 }", "main"]),
    ],
    [
      "in other letter case",
      typed(
        ["tracks", "Tracks"],
        ["yellow", "YELLOW"],
        ["type: linear-eq", "Type: Linear-EQ"],
        ["delayGroup", "delaygroup"],
        ["{ main", "{ Main"],
        ["key: wedge", "key: WEDGE"],
      ),
    ],
  ])("%s", (_, content) => {
    expect(loadShow(scratch()("show.yaml", content))).toEqual(showOf(CLEAN));
  });

  test("as JSON as in YAML", () => {
    const show = { tracks: { a: { input: [1, 2], mute: true, gate: null, to: { b: -3.5 } }, b: { output: 1 } } };
    expect(showOf(JSON.stringify(show, null, "\t"))).toEqual(showOf(stringify(show)));
  });

  test("with anchors shared by many tracks", () => {
    const tracks = Array.from({ length: 200 }, (_, index) => `  t${index}: { <<: *strip, input: ${index + 1} }`);
    const show = showOf(`tracks:\n  first: &strip { fader: -6, hpf: { freq: 90 } }\n${tracks.join("\n")}`);
    expect(show.tracks.get("t199")).toMatchObject({ input: [200], fader: -6, hpf: { on: true, freq: 90 } });
    expect(show.tracks.get("t199").hpf).not.toBe(show.tracks.get("first").hpf);
  });

  test("with ids that look like numbers, switches or JavaScript keys, which keep their order", () => {
    const ids = ["10", "02", "no", "__proto__", "constructor", "1"];
    const show = showOf(`tracks:\n${ids.map((id) => `  ${id}: { name: 1984, to: [bus] }`).join("\n")}\n  bus:`);
    expect([...show.tracks.keys()]).toEqual([...ids, "bus"]);
    expect(show.tracks.get("02").name).toBe("1984");
  });
});

describe("a faulty show is refused with the location and the cause", () => {
  test.each([
    [
      "to: { main: 0 }",
      "to: { wedge1: 0 }",
      'show.yaml:16:11  tracks.vox.to.wedge1: there is no track "wedge1". Did you mean "wedge"?',
    ],
    [
      "to: { main: 0 }",
      "to: [wedge, mian]",
      'show.yaml:16:17  tracks.vox.to.mian: there is no track "mian". Did you mean "main"?',
    ],
    [
      "key: wedge",
      "key: wedg",
      'show.yaml:13:23  tracks.vox.comp.key: there is no track "wedg". Did you mean "wedge"?',
    ],
    ["fader:", "fadre:", 'show.yaml:15:5  tracks.vox.fadre: unknown key "fadre". Did you mean "fader"?'],
    ["freq:", "frequency:", 'show.yaml:11:9  tracks.vox.eq.1.frequency: unknown key "frequency". Did you mean "freq"?'],
    [
      "linear-eq",
      "limitter",
      'show.yaml:14:17  tracks.vox.inserts.1.type: unknown type "limitter". Did you mean "limiter"?',
    ],
    ["low-shelf", "lowshelf", /:10:9 .*"lowshelf" is not a choice here. Did you mean "low-shelf"/],
    ["yellow", "yelow", /:5:5 .*Did you mean "yellow"/],
    ["-inf", "11", /:15:5 {2}tracks.vox.fader: 11 dB is outside the range, -inf dB to 10 dB/],
    ["-inf", ".nan", /fader: ".nan" is not a number of dB/],
    ["-inf", "", /fader: expected a value such as 0, but found nothing/],
    ["2500", "3 dB", /freq: "3 dB" is not a number of Hz/],
    ["2500", "2,500", /"2,500" is ambiguous. Write 2500 or 2.500/],
    ["ratio: 4", "ratio: 2,5", /:13:22 .*comma separates entries/],
    ["true", "maybe", /polarity: "maybe" is neither true nor false/],
    ["input: 3", "input: 0", /:6:5 .*from 1 to the limit of 256/],
    ["input: 3", "input: 257", /limit of 256/],
    ["input: 3", "input: [1, 2, 3]", /one channel, or two/],
    ["input: 3", "hpf: 100", /hpf: expected key: value pairs \(on, freq, slope\), but found "100"/],
    ["input: 3", "hpf: { slope: 18 }", /18 dB\/oct is not a multiple of 12/],
    ["input: 3", "fader: 0", /:15:5 {2}"fader" is given twice/],
    ["input: 3", "FADER: 0", /"fader" is given twice/],
    [
      "[{ type: linear-eq }]",
      "[{ type: limiter }, { type: limiter }]",
      /two inserts are named "limiter". Give one an id/,
    ],
    ["[{ type: linear-eq }]", "[limiter]", /an insert is written like \{ type: limiter \}/],
    ["  vox:", "  lead vox:", /:4:3 .*an id holds only letters/],
    ["  wedge:", "---\n  wedge:", /:17:1 .*one document/],
    ["output: [1, 2]", "output: [1, 1]", /main.output: left and right are the same/],
    ["type: linear-eq", "type: latency, samples: 500000, compensate: false", /limit of 10 s/],
    ["format: 1", "format: 2", /reads format 1/],
    ["    input", "\tinput", /show.yaml:6:1 .*Tabs/],
    ["[1, 2] }", "[1, 2 }", /show.yaml:18:/],
  ])("%j changed to %j", (from, to, message) => {
    expect(failureOf(CLEAN.replace(from, to))).toMatch(message);
  });

  test.each(["", "# nothing", "- a", "tracks:", "name: x"])("%j, which has no tracks", (text) => {
    expect(failureOf(text)).toMatch(/^show.yaml:1:1 /);
  });

  test("a routing loop is listed, without the tracks outside it", () => {
    const tracks = {
      out: { output: 1 },
      in: { to: ["a"] },
      a: { to: ["b"] },
      b: { to: ["c", "out"] },
      c: { to: ["a"] },
    };
    expect(failureOf({ tracks })).toMatch(/routing loop: b → c → a → b\./);
    expect(failureOf({ tracks: { a: { to: ["a"] } } })).toMatch(/routing loop: a → a\./);
    expect(failureOf({ tracks: { a: { gate: { key: "b" }, to: ["b"] }, b: {} } })).toMatch(
      /a → b → a\. b keys the gate of a\./,
    );
  });

  test("each limit is named", () => {
    const tracks = (count) => ({
      tracks: Object.fromEntries(
        Array.from({ length: count }, (_, index) => [`t${index}`, { to: index ? [`t${index - 1}`] : [] }]),
      ),
    });
    const inserts = (count, samples) => ({
      tracks: { a: { inserts: Array.from({ length: count }, (_, index) => latent(samples, `i${index}`)) } },
    });
    expect([tracks(1024), inserts(16, 30_000)].map(failureOf)).toEqual(["accepted", "accepted"]);
    expect(failureOf(tracks(1025))).toMatch(/limit of 1024 tracks/);
    // Refused before the end, where the broken line is.
    expect(failureOf(`${stringify(tracks(3000))}\t]`)).toBe(
      "show.yaml:1:1  tracks: there are more than the limit of 1024 entries.",
    );
    expect(failureOf(inserts(17, 0))).toMatch(/limit of 16 inserts/);
    expect(failureOf(inserts(16, 30_001))).toMatch(/480016 samples of latency, more than the limit of 10 s/);
    expect(failureOf({ tracks: { a: { eq: Array(7).fill({}) } } })).toMatch(/eq: .*limit of 6/);
    expect(() => loadShow(scratch()("big.yaml", "name: x\n".padEnd(9e6, "#")))).toThrow(/big.yaml: .*limit of 8 MB/);
  });

  test("anchors that expand exponentially, and endless nesting", () => {
    const levels = Array.from(
      { length: 12 },
      (_, level) => `l${level + 1}: &l${level + 1} [${Array(9).fill(`*l${level}`)}]`,
    );
    expect(failureOf(`l0: &l0 [x]\n${levels.join("\n")}`)).toMatch(/^show.yaml: Excessive alias count/);
    expect(failureOf(`tracks: ${"[".repeat(20_000)}`)).toMatch(/^show.yaml:1:\d+ .*limit of 64 levels/);
    expect(failureOf("tracks: &self { a: *self }")).toMatch(/^show.yaml:1:/);
  });

  test("randomly damaged text loads, or gives a message that names the file and is safe to print", () => {
    const edit = fc.tuple(
      fc.nat(CLEAN.length),
      fc.nat(12),
      fc.oneof(
        fc.string({ unit: "binary-ascii", maxLength: 4 }),
        fc.constantFrom("[]", "{}", "\n", "*a", "? ", "!!map ", "~"),
      ),
    );
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
        const text = edits.reduce((all, [at, cut, added]) => all.slice(0, at) + added + all.slice(at + cut), CLEAN);
        expect(failureOf(text)).toMatch(/^(accepted|(show\.yaml\P{Cc}*\n?)+)$/u);
      }),
      { seed: 3, numRuns: 1000 },
    );
  });
});
