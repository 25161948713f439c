import type { Kernel, Layout } from "../dsp/memory/layout.js";
import * as records from "../dsp/memory/records.js";
import { EFFECTS } from "./index.js";

// Effects may have one kernel between them. Two that only use the same name must fail to compile.
const shared = [records, ...new Set(EFFECTS.map((effect) => effect.shared))].flatMap((module) =>
  Object.entries(module),
);

export const CONSTANTS = shared.filter((entry): entry is [string, number] => typeof entry[1] === "number");
export const LAYOUTS = shared.map(([, value]) => value).filter((value): value is Layout => typeof value === "object");

/** A step names its kernel by its place in this list. It is sorted, as loaders differ in the order of a module's exports. */
export const KERNELS = LAYOUTS.filter((layout): layout is Kernel => "source" in layout).sort((a, b) =>
  a.name < b.name ? -1 : 1,
);
