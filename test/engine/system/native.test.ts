import { resolve } from "node:path";
import { expect, test } from "vitest";
import { findLibrary, loadLibraryFile } from "../../../engine/system/native.js";
import { scratch } from "../../rigs/files.js";

const find = (...linux) => findLibrary({ title: "Absent", files: { linux }, cure: { linux: "Install it." } });
const OTHER = process.arch === "x64" ? "arm64" : "x64";
const FOREIGN = resolve(`engine/drivers/callback/binaries/linux-${OTHER}.so`);

test("the error for a missing library names it, and says how to install it", () => {
  expect(() => find("libabsent.so.0")).toThrow("the Absent library (libabsent.so.0) is not installed. Install it.");
});

test("a library that is damaged, or built for another processor, is not reported as missing", () => {
  const message = `is built for ${OTHER}, but Node runs as ${process.arch}`;
  expect(() => find("libabsent.so.0", FOREIGN)).toThrow(message);
  expect(() => loadLibraryFile(FOREIGN)).toThrow(message);
  expect(() => find(scratch()("libcut.so", "\x7fEL"))).toThrow(/libcut.so\) did not load/);
});
