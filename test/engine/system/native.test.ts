import { resolve } from "node:path";
import { expect, test } from "vitest";
import { findLibrary, loadLibraryFile } from "../../../engine/system/native.js";
import { scratch } from "../../rigs/files.js";

const find = (...linux) => findLibrary({ title: "Absent", files: { linux }, cure: { linux: "Install it." } });
const OTHER = process.arch === "x64" ? "arm64" : "x64";
const FOREIGN = resolve(`engine/drivers/callback/binaries/linux-${OTHER}.so`);

test("a missing library is named, with its cure", () => {
  expect(() => find("libabsent.so.0")).toThrow("the Absent library (libabsent.so.0) is not installed. Install it.");
});

test("one that is built for another processor, or is damaged, is not called missing", () => {
  const complaint = `is built for ${OTHER}, but Node runs as ${process.arch}`;
  expect(() => find("libabsent.so.0", FOREIGN)).toThrow(complaint);
  expect(() => loadLibraryFile(FOREIGN)).toThrow(complaint);
  expect(() => find(scratch()("libcut.so", "\x7fEL"))).toThrow(/libcut.so\) did not load/);
});
