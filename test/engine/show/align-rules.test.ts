import { expect, test } from "vitest";
import { showOf, treeOf } from "../../rigs/engine/test-mixer.js";

const TRACKS = "tracks: { snare: { to: drums }, under: {}, drums: { to: main }, main: {} }\nalign:\n";

test("an alignment group accepts any letter case, units and decimal commas", () => {
  const clean = "  g: { tracks: { snare: {}, under: { offset: 0.25, inverted: true } }, reference: snare }";
  const loose =
    '  g:\n    Reference: SNARE\n    tracks:\n      Snare:\n      under: { Offset: "0,25 ms", inverted: yes }';
  expect(showOf(TRACKS + loose)).toEqual(showOf(TRACKS + clean));
});

test.each([
  ["g: { tracks: [snare, undr] }", '3:24  align.g.tracks.undr: there is no track "undr". Did you mean "under"?'],
  ["g: { tracks: [snare] }", "align.g.tracks: a group needs at least two tracks."],
  ["g: { reference: snare }", "align.g.tracks: write a list of tracks"],
  ["g: { tracks: [snare, Snare] }", '"snare" is given twice.'],
  ["g: { tracks: [snare, under], reference: main }", "must be one of the group's tracks: snare, under."],
  [
    "g: { tracks: [snare, under] }\n  h: { tracks: [under, drums] }",
    "4:17  align.h.tracks.under: under is in the group g too.",
  ],
  ["g: { tracks: [snare, main] }", "snare feeds main, which would hear its correction."],
  ["g: { tracks: [snare, under], range: 2 s }", "2000 ms is outside the range, 1 ms to 1000 ms."],
  ["g: { tracks: [snare, under], folow: true }", 'Did you mean "follow"?'],
  [`g: { tracks: [${Array.from({ length: 33 }, (_, index) => `t${index}`)}] }`, "more than the limit of 32 tracks."],
])("%s is refused", (group, message) => {
  expect(() => showOf(`${TRACKS}  ${group}`)).toThrow(message);
});

test("the release of a button does not reset, and a status cannot be set", () => {
  const tree = treeOf(`${TRACKS}  g: { tracks: { snare: {}, under: { offset: 1 } } }`);
  tree.set("/align/g/reset", 0);
  expect(tree.show.align.get("g").tracks.get("under").offset).toBe(1);
  expect(() => tree.set("/align/g/tracks/under/status", "sure")).toThrow("can be read, but not set");
});
