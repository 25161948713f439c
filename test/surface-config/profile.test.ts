import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadProfile } from "../../bridge/profiles.js";
import { bundledProfiles } from "../../surface-config/index.js";
import { scratch } from "../rigs/files.js";

const MACKIE = readFileSync(bundledProfiles().get("mackie"), "utf8");
const edited = (from, to) => () => loadProfile(scratch()("desk.yaml", MACKIE.replace(from, to)));

test("a control is repeated for each strip, counting up", () => {
  const last = loadProfile("Mackie").bindings.filter(({ strip }) => strip === 7);
  expect(last.map(({ control }) => control)).toMatchObject([
    { pitchBend: 8, touch: 0x6f },
    { cc: 0x17, ring: 0x37 },
    { note: 0x17 },
    { note: 0x1f },
    { offset: 49 },
    { offset: 105 },
    { type: "meter" },
  ]);
});

test("letter case in keys and words, and Windows line ends, change nothing", () => {
  const retyped = MACKIE.replaceAll("perStrip: true", "PerStrip: Yes")
    .replace("type: meter", "Type: Meter")
    .replace("bankLeft: bank-left", "BankLeft: Bank-Left");
  expect(edited(MACKIE, retyped.replaceAll("\n", "\r\n"))()).toEqual(loadProfile("mackie"));
});

test.each([
  ["touch: 0x70", "tuch: 0x70", /desk.yaml:11:40 {2}controls.master.tuch: unknown key "tuch". Did you mean "touch"\?/],
  ["note: 0x38", "note: 200", /controls.f3.note: 200 is above the limit of 127/],
  ["note: 0x38", "note: C4", /controls.f3.note: expected a number, but found "C4"/],
  ["note: 0x10", "note: 0x7C", /controls.mute: its numbers run past their limit/],
  ["f3: /pdc/on", "f9: /pdc/on", /mappings.f9: there is no such control/],
  ["f3: /pdc/on", "f3: peak", /mappings.f3: a button maps to one of/],
  ["f3: /pdc/on", "f3: strip/mute", /needs perStrip/],
])("%j as %j is refused", (from, to, message) => {
  expect(edited(from, to)).toThrow(message);
});

test("a misspelt profile is named, with a suggestion", () => {
  expect(() => loadProfile("makie")).toThrow('there is no bundled profile or file "makie". Did you mean "mackie"?');
});
