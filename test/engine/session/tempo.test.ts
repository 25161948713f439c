import fc from "fast-check";
import { expect, test } from "vitest";
import { readEvents } from "../../../engine/offline/events-file.js";
import { NOTE_LENGTHS } from "../../../engine/params/note-lengths.js";
import { formatNumber, parseQuantity } from "../../../engine/params/units.js";
import { oneTrack, treeOf } from "../../rigs/engine/test-mixer.js";
import { scratch } from "../../rigs/files.js";

test.each([
  [["1/8", "1 / 8", "0,125", "1/8 bar", "1/8 note"], 1 / 8, "1/8"],
  [["1/8.", "1/8D", "1/8 dotted", "Dotted 1/8", "3/16", "0.1875"], 3 / 16, "1/8D"],
  [["1/4t", "1/4 triplet", "1/6"], 1 / 6, "1/4T"],
  [["2", "2.", "2 bars"], 2, "2"],
  [["5/16"], 5 / 16, "0.3125"],
])("%j all mean %d bar, shown as %s", (texts, bars, shown) => {
  for (const text of texts) expect(parseQuantity(text, "bars")).toBeCloseTo(bars, 12);
  expect(formatNumber(Math.fround(bars), "bars")).toBe(shown);
});

test("every note length parses as it is shown, and other text gives a number or a user error", () => {
  for (const { bars } of NOTE_LENGTHS) expect(parseQuantity(formatNumber(bars, "bars"), "bars")).toBeCloseTo(bars, 12);
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."0128/., dtx-") }), (text) => {
      try {
        expect(parseQuantity(text, "bars")).not.toBeNaN();
      } catch (error) {
        expect(error.name).toBe("UserError");
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test.each([
  ["one tap changes nothing", [5], 120],
  ["two taps set the tempo", [5, 5.6], 100],
  ["uneven taps are averaged", [0, 0.42, 0.79, 1.22, 1.6], 150],
  ["a bounce is not a tap", [0, 0.01, 0.6, 0.63], 100],
  ["a pause starts a new count", [0, 0.4, 0.8, 5, 5.75], 80],
  ["a new pace starts a new count", [0, 0.4, 0.8, 1.2, 1.95], 80],
  ["the tempo stays within its range", [0, 0.17], 300],
])("tapping: %s", (_, times, tempo) => {
  const tree = treeOf(oneTrack());
  const file = scratch()(
    "cues",
    times.map((seconds) => `${seconds} /tempo/tap\n${seconds + 0.2} /tempo/tap 0`).join("\n"),
  );
  for (const { address, value, seconds } of readEvents(file, tree)) tree.set(address, value, seconds);
  expect(tree.show.tempo).toBe(tempo);
});
