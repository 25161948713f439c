import { expect, test } from "vitest";
import { findLibrary } from "../../../engine/audio/native.js";

test("a missing library is named, with its cure", () => {
  const library = { title: "Absent", files: { linux: ["libabsent.so.0"] }, cure: { linux: "Install it." } };
  expect(() => findLibrary(library)).toThrow("the Absent library (libabsent.so.0) is not installed. Install it.");
});
