import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { loadProfile } from "../../bridge/profiles/load.js";
import { bundledProfiles, SCHEMA_FILE } from "../../surface-config/index.js";
import { profileJsonSchema } from "../../surface-config/schema/profile-file.js";
import { scratch, scratchHome } from "../rigs/files.js";

const textOf = (name) => readFileSync(bundledProfiles().get(name), "utf8");
const load = (text) => loadProfile(scratch()("desk.yaml", text));
const onStrip = (profile, strip) =>
  profile.bindings.filter((binding) => binding.strip === strip).map(({ control }) => control);

test("a control counts up from strip to strip, by its step, or follows a list", () => {
  const profile = load(`strips: 3
controls:
  a: { type: fader, perStrip: true, pitchBend: 1, touch: 0x68 }
  b: { type: button, perStrip: true, step: 3, note: 1, led: 40 }
  c: { type: knob, cc: [9, 4, 77] }
  d: { type: knob, cc: 7, channel: [2, 3, 4] }
  e: { type: display, perStrip: true, offset: 56, width: 7 }`);
  expect(onStrip(profile, 2)).toMatchObject([
    { pitchBend: 3, touch: 0x6a },
    { note: 7, led: 46 },
    { cc: 77, channel: 1 },
    { cc: 7, channel: 4 },
    { offset: 70 },
  ]);
});

test("a profile extends another: it changes keys, replaces messages, removes controls and remaps", () => {
  const path = scratch();
  path("base.yaml", "extends: X-Touch\nstrips: 4\ncontrols: { solo: none, fader: { type: fader, echo: immediate } }");
  const child = "extends: base.yaml\ncontrols: { Mute: { type: button, cc: 80 } }\nmappings: { f3: /tracks/vox/mute }";
  const profile = loadProfile(path("child.yaml", child));
  const named = (name) => profile.bindings.filter((binding) => binding.name.toLowerCase() === name).at(-1);
  expect([profile.strips, profile.deviceId, named("solo")]).toEqual([4, 0x14, undefined]);
  expect(named("fader").control).toMatchObject({ pitchBend: 4, touch: 0x6b, echo: "immediate" });
  expect([named("mute").control.cc, named("mute").control.note]).toEqual([83, undefined]);
  expect([named("mute"), named("f3")].map(({ assignments }) => assignments.get("base").to)).toEqual([
    "mute",
    "/tracks/vox/mute",
  ]);
});

test("the user's own profile hides a bundled one and may extend it, but changes no other", () => {
  scratchHome()("profiles/mackie.yaml", "extends: mackie\nchannel: 5");
  expect([loadProfile("mackie").channel, loadProfile("x-touch").channel]).toEqual([5, 1]);
});

test("letter case in keys and words, and Windows line ends, change nothing", () => {
  const retyped = textOf("nanokontrol2")
    .replaceAll("perStrip: true", "PerStrip: Yes")
    .replace("type: knob", "Type: Knob")
    .replace("markerSet: layer/shift", "MarkerSet: Layer/Shift")
    .replace("  shift:", "  SHIFT:");
  expect(load(retyped.replaceAll("\n", "\r\n"))).toEqual(loadProfile("nanokontrol2"));
});

test.each([
  ["a: { type: fader, pitchBend: 1, tuch: 1 }", /:3:35 {2}controls.a.tuch: unknown key "tuch". Did you mean "touch"\?/],
  ["a: { type: fadr }", /:3:8 .*unknown type "fadr". Did you mean "fader"/],
  ["a: { type: button, note: 200 }", /:3:22 {2}controls.a.note: 200 is above the limit of 127/],
  ["a: { type: button, note: C4 }", /:3:22 {2}controls.a.note: expected a number, but found "C4"/],
  ["a: { type: button, note: [1, x] }", /:3:32 {2}controls.a.note.2: expected a number/],
  ["a: { type: button, note: [1, 2] }", /:3:3 .*its note has 2 numbers, but there are 8 strips/],
  ["a: { type: button, perStrip: true, note: 0x7C }", /:3:3 .*its numbers run past their limit/],
  ["a: { type: knob }", /it needs one of cc, cc14, nrpn, pitchBend/],
  ["a: { type: knob, cc: 1, nrpn: 1 }", /cc and nrpn are both given/],
  ["a: { type: knob, cc: 1, top: 200 }", /its top is above 127/],
  ["a: { type: knob, cc: 1, up: mote }", /no control with an LED called "mote".*Did you mean "mute"/],
  ["a: { type: encoder, cc: 1, encoding: relative }", /"relative" is not a choice/],
  ["a: { type: led, cc: 1, setup: F0 zz }", /controls.a.setup: write bytes as pairs of hex digits/],
  ["a: { type: led, cc: 1, setup: F0 01 02 }", /controls.a.setup: these bytes are not whole MIDI messages/],
  ["a: { type: color, cc: 1, palette: { gren: 1 } }", /no track colour. Did you mean "green"/],
  ["a: none", /there is no such control to remove/],
  ["a: { type: knob, cc: 19 }", /:3:3 {2}controls.a: vpot 4 and a both send cc 19 on channel 1\./],
  ["a: { type: button, note: 0x6F }", /:3:3 .*fader 8 and a both send note 111/],
  ["a: { type: knob, cc14: 1 }\n  b: { type: button, cc: 33 }", /:4:3 .*a and b both send cc 33/],
  ["a: { type: knob, nrpn: 1 }\n  b: { type: knob, cc: 6 }", /:4:3 .*a and b both send cc 6/],
  ["a: { type: knob, perStrip: true, step: 0, cc: 1 }", /a 1 and a 2 both send cc 1/],
  ["a: { type: led, note: 0x10 }", /mute 1 and a both are sent note 16/],
  ["a: { type: display, offset: 110 }", /lowerLcd 8 and a both are sent character 110/],
])("the control %j is refused", (control, message) => {
  expect(() => load(`extends: mackie\ncontrols:\n  ${control}`)).toThrow(message);
});

test.each([
  ["f9: /pdc/on", /:3:3 {2}mappings.f9: there is no such control/],
  ["f3: peak", /:3:3 .*"peak" is no target for this button/],
  ["f3: bank-lft", /Did you mean "bank-left"/],
  ["f3: strip/mute", /this needs a strip/],
  ["f3: { to: strip/mute, strip: 9 }", /there is no strip 9/],
  ["f3: layer/shfit", /no such layer. Did you mean "shift"/],
  ["f3: [flip, sync]", /the control is not perStrip/],
  ["f3: { to: flip, range: [0, 1] }", /range does nothing/],
  ["f3: { too: flip }", /unknown key "too"/],
  ["f3: { to: selected/eq/1/type, value: bel }", /Did you mean "bell"/],
  ["fader: strip/fadr", /:3:3 .*has no "fadr". Did you mean "fader"/],
  ["fader: { to: level, range: [banana, 0] }", /"banana" is not a number of dB/],
  ["vpot: [send/1, sned/2]", /"sned\/2" is no target/],
  ["f6: flip\nlayers: { shfit: { f6: sync } }", /:4:11 {2}layers.shfit: no button brings this layer up/],
  ["f6: { to: layer/b, mode: toggle }\nlayers: { b: { f6: sync } }", /layers.b: no button puts this layer away/],
  ["fader: /tempo/tap", /an action, which takes a button/],
  ["fader: { to: strip/fader, range: [-40, 20] }", /20 dB is outside the range/],
  ["fader: { to: strip/fader, range: [-40] }", /a range is two values/],
  ["fader: { to: strip/fader, curve: log }", /a log curve needs a range above 0/],
  ["fader: { to: strip/fader, curve: lgo }", /:3:29 .*Did you mean "log"/],
])("the mapping %j is refused", (mapping, message) => {
  expect(() => load(`extends: mackie\nmappings:\n  ${mapping}`)).toThrow(message);
});

test("a bad `extends` is refused at its line, and an error in a parent names the parent", () => {
  const path = scratch();
  const extending = (name) => () => loadProfile(path("a.yaml", `name: A\nextends: ${name}`));
  path("b.yaml", "extends: a.yaml");
  path("c.yaml", "strips: 0");
  expect(extending("makie")).toThrow(/a.yaml:2:1 .*no bundled profile or file "makie". Did you mean "mackie"\?/);
  expect(extending("b.yaml")).toThrow(/b.yaml:1:1 .*leads back/);
  expect(extending("c.yaml")).toThrow(/c.yaml:1:1 {2}strips: 0 is below/);
});

test("the published JSON Schema is the one in the source", () =>
  expect(`${JSON.stringify(profileJsonSchema(), undefined, 2)}\n`).toMatchFileSnapshot(SCHEMA_FILE));

test("Ajv accepts the bundled profiles with that schema, and refuses a misspelt key", () => {
  const isValid = new Ajv({ allowUnionTypes: true }).compile(profileJsonSchema());
  for (const name of bundledProfiles().keys()) expect([name, isValid(parse(textOf(name)))]).toEqual([name, true]);
  expect(isValid({ mappings: { a: { to: "level", range: [-40, "2k"] } } })).toBe(true);
  expect(isValid({ controls: { a: { type: "fader", tuch: 1 } } })).toBe(false);
});
