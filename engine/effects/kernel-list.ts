/** Every kernel, record and constant that the build compiles. */
import type { Kernel, Layout } from "../dsp/memory/layout.js";
import * as records from "../dsp/memory/records.js";
import { SECTION_LIST } from "../sections/index.js";
import { EFFECTS } from "./index.js";

const owners = [...SECTION_LIST.map(([, section]) => section), ...EFFECTS];

// Several owners may list one record. Two different records with one name are both kept, and fail to compile.
const shared = [records, ...owners.map((owner) => owner.shared)]
  .flatMap((module) => Object.entries(module))
  .filter(([name, value], index, all) => all.findIndex((other) => other[0] === name && other[1] === value) === index);

export const CONSTANTS = shared.filter((entry): entry is [string, number] => typeof entry[1] === "number");
export const LAYOUTS = shared.map(([, value]) => value).filter((value): value is Layout => typeof value === "object");

/** A step names its kernel by its index here. The list is sorted, as loaders order a module's exports differently. */
export const KERNELS = LAYOUTS.filter((layout): layout is Kernel => "source" in layout).sort((a, b) =>
  a.name < b.name ? -1 : 1,
);
