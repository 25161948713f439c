/** Lays each file of a chain over the one that it extends, and remembers where everything was written. */
import { z } from "zod";
import { type Declared, MESSAGE_KEYS } from "../schema/controls.js";
import { controlSchemas, DEVICE, type Device, type ProfileFile } from "../schema/profile-file.js";
import { BASE_LAYER, type Mapping, mappingsIn, NOTHING } from "../schema/targets.js";
import type { Wired, WrittenChip } from "../schema/wiring-keys.js";

/** A place in one of the chain's files. */
export interface Origin {
  readonly file: number;
  readonly path: readonly (string | number)[];
}

export interface Fault extends Origin {
  readonly message: string;
}

export interface NamedControl {
  readonly name: string;
  readonly control: Declared;
  readonly origin: Origin;
}

export interface LayerEntry {
  readonly layer: string;
  /** The control's name, in lower case. */
  readonly key: string;
  readonly mappings: readonly Mapping[];
  readonly isList: boolean;
  readonly origin: Origin;
}

/** By their names in lower case. What was written last comes last. */
type Section<T> = ReadonlyMap<string, { readonly written: T; readonly origin: Origin }>;

export interface Merged {
  readonly device: Device;
  /** Where a key of the device was last given. */
  readonly originOf: (key: keyof Device) => Origin;
  /** The file that no other extends. */
  readonly lastFile: number;
  /** By their names in lower case. What was written last comes last. */
  readonly controls: ReadonlyMap<string, NamedControl>;
  readonly entries: readonly LayerEntry[];
  /** Where each layer was last named. */
  readonly layers: ReadonlyMap<string, Origin>;
  readonly chips: Section<WrittenChip>;
  readonly wired: Section<Partial<Wired>>;
  readonly faults: readonly Fault[];
}

const TWICE = "it is given twice.";

/** `lay` puts an entry over the one that it inherits. */
function section<Written, T>(
  title: string,
  files: readonly (Readonly<Record<string, Written | typeof NOTHING>> | undefined)[],
  lay: (written: Written, inherited: T | undefined) => T,
  faults: Fault[],
): Section<T> {
  const merged = new Map<string, { written: T; origin: Origin }>();
  for (const [file, entries] of files.entries()) {
    for (const [name, written] of Object.entries(entries ?? {})) {
      const [key, origin] = [name.toLowerCase(), { file, path: [title, name] }];
      const before = merged.get(key);
      const isRemoved = typeof written === "string" && written.toLowerCase() === NOTHING;
      if (before?.origin.file === file) faults.push({ ...origin, message: TWICE });
      if (!before && isRemoved) faults.push({ ...origin, message: "nothing of this name is inherited, to remove." });
      merged.delete(key);
      if (!isRemoved) merged.set(key, { written: lay(written as Written, before?.written), origin });
    }
  }
  return merged;
}

/** A control of the same type keeps the keys that are not given again, but a new message replaces the old. */
function overlay(inherited: Declared | undefined, written: Partial<Declared> & Pick<Declared, "type">): Declared {
  const hasMessage = MESSAGE_KEYS.some((key) => key in written);
  const kept = Object.entries(inherited?.type === written.type ? inherited : {}).filter(
    ([key]) => !(hasMessage && MESSAGE_KEYS.some((messageKey) => messageKey === key)),
  );
  const keys = controlSchemas.get(written.type)?.parse({ ...Object.fromEntries(kept), ...written });
  return { ...keys, type: written.type } as Declared;
}

/** `chain` starts with the file that extends no other. */
export function inherit(chain: readonly ProfileFile[]): Merged {
  const controls = new Map<string, NamedControl>();
  const entries = new Map<string, LayerEntry>();
  const origins = new Map<string, Origin>();
  const faults: Fault[] = [];
  const twice = (origin: Origin): number => faults.push({ ...origin, message: TWICE });

  for (const [file, profile] of chain.entries()) {
    for (const [name, written] of Object.entries(profile.controls ?? {})) {
      const [key, origin] = [name.toLowerCase(), { file, path: ["controls", name] }];
      const before = controls.get(key);
      if (before?.origin.file === file) twice(origin);
      if (!before && written === NOTHING) faults.push({ ...origin, message: "there is no such control to remove." });
      controls.delete(key);
      if (written !== NOTHING) controls.set(key, { name, control: overlay(before?.control, written), origin });
      if (written !== NOTHING && written.type === before?.control.type) continue;
      for (const [id, entry] of entries) if (entry.key === key) entries.delete(id);
    }
    const layers = [
      { layer: BASE_LAYER, path: ["mappings"], written: profile.mappings ?? {} },
      ...Object.entries(profile.layers ?? {}).map(([name, written]) => ({
        layer: name.toLowerCase(),
        path: ["layers", name],
        written,
      })),
    ];
    for (const { layer, path, written } of layers) {
      origins.set(layer, { file, path });
      for (const [name, mapping] of Object.entries(written)) {
        const [key, origin] = [name.toLowerCase(), { file, path: [...path, name] }];
        const id = JSON.stringify([layer, key]);
        if (entries.get(id)?.origin.file === file) twice(origin);
        entries.set(id, { layer, key, mappings: mappingsIn(mapping), isList: Array.isArray(mapping), origin });
      }
    }
  }
  const device = z.object(DEVICE).parse(Object.assign({}, ...chain));
  const chips = section(
    "chips",
    chain.map((profile) => profile.chips),
    (chip: WrittenChip) => chip,
    faults,
  );
  const wired = section(
    "wiring",
    chain.map((profile) => profile.wiring),
    (keys, inherited?: Partial<Wired>): Partial<Wired> => ({
      ...inherited,
      ...(typeof keys === "string" || Array.isArray(keys) ? { pins: keys } : keys),
    }),
    faults,
  );
  const originOf = (key: keyof Device): Origin => ({ file: chain.findLastIndex((file) => key in file), path: [key] });
  const lastFile = chain.length - 1;
  return {
    device,
    originOf,
    lastFile,
    controls,
    entries: [...entries.values()],
    layers: origins,
    chips,
    wired,
    faults,
  };
}
