import { expect, test } from "vitest";
import { mainMixOf, monitorMixesOf } from "../../../engine/show/routing/mixes.js";
import { showOf } from "../../rigs/engine/test-mixer.js";

test("a mix that does not feed the main mix is a monitor, and is never chosen as the main mix", () => {
  const stage = { ears: { to: ["pack"] }, pack: { output: 3, delayGroup: "stage" } };
  const tracks = { ...stage, vox: { input: 1, to: ["ears", "verb"] }, verb: { to: ["pa"] }, pa: { output: [1, 2] } };
  expect([mainMixOf(showOf({ tracks })), monitorMixesOf(showOf({ tracks }))]).toEqual(["pa", ["ears", "pack"]]);
  expect(mainMixOf(showOf({ tracks: stage }))).toBeUndefined();
});
