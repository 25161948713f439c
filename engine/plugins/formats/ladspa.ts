/** LADSPA 1.1, through koffi. */
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { DEFAULT_RATE_HZ } from "../../params/limits.js";
import { quantity, toggle } from "../../params/parameter.js";
import { clamp } from "../../params/value.js";
import { koffi, LINUX_LIBRARY_FOLDERS, loadLibraryFile, macLibrary, type Pointer } from "../../system/native.js";
import { forThisSystem } from "../../system/platform.js";
import type { Control, Plugin, PluginFormat, Ports, RunFrames } from "../common/plugin.js";
import { fixedFloats, withKeys } from "../common/plugin.js";

const PORT = { input: 0x1, audio: 0x8 } as const;
const HINT = { hasLower: 0x1, hasUpper: 0x2, toggled: 0x4, ofRate: 0x8, logarithmic: 0x10, integer: 0x20 } as const;
const DEFAULT_MASK = 0x3c0;
/** The default hints: a share of the way through the range, or else a fixed number. */
const DEFAULT_SHARES: Readonly<Record<number, number>> = { 64: 0, 128: 0.25, 192: 0.5, 256: 0.75, 320: 1 };
const DEFAULT_NUMBERS: Readonly<Record<number, number>> = { 512: 0, 576: 1, 640: 100, 704: 440 };
/** Stands in for a bound that the plug-in leaves open. */
const OPEN_BOUND = 10_000;

/** The fields of LADSPA's descriptor, in order, up to the last that is used. */
const DESCRIPTOR = {
  id: "ulong",
  label: "str",
  properties: "int",
  title: "str",
  maker: "str",
  copyright: "str",
  portCount: "ulong",
  portFlags: "void*",
  portNames: "void*",
  portHints: "void*",
  data: "void*",
  instantiate: "void*",
  connectPort: "void*",
  activate: "void*",
  run: "void*",
} as const;

type Descriptor = {
  readonly [K in keyof typeof DESCRIPTOR]: {
    str: string;
    "void*": Pointer | null;
    int: number;
    ulong: number;
  }[(typeof DESCRIPTOR)[K]];
};

interface Port {
  readonly name: string;
  readonly role: "input" | "output" | "control" | "latency" | "meter";
  readonly hints: number;
  readonly lower: number;
  readonly upper: number;
}

/** Each file's `ladspa_descriptor`. They are kept because koffi unloads a library that nothing refers to. */
const libraries = new Map<string, (index: number) => Pointer | null>();

function descriptorAt(file: string, index: number): Pointer | null {
  const find = libraries.get(file) ?? loadLibraryFile(file).func("ladspa_descriptor", "void*", ["ulong"]);
  libraries.set(file, find);
  return find(index);
}

function roleOf(flags: number, name: string): Port["role"] {
  if (flags & PORT.audio) return flags & PORT.input ? "input" : "output";
  if (flags & PORT.input) return "control";
  return /^_?latency$/i.test(name) ? "latency" : "meter";
}

function readDescriptor(pointer: Pointer): Descriptor & { ports: Port[] } {
  const { decode, struct } = koffi();
  const descriptor: Descriptor = decode(pointer, struct(DESCRIPTOR));
  const { portCount, portFlags, portNames, portHints } = descriptor;
  const flags: Int32Array = decode(portFlags, "int", portCount);
  const ranges = decode(portHints, struct({ hints: "int", lower: "float", upper: "float" }), portCount);
  const ports = (decode(portNames, "str", portCount) as string[]).map((name, index) => ({
    name,
    role: roleOf(flags[index] ?? 0, name),
    ...ranges[index],
  }));
  return { ...descriptor, ports };
}

/** Rounds a 32-bit float to the decimal that the author meant, such as 0.01. */
const roundFloat = (value: number): number => Number(value.toPrecision(6));

function controlOf({ name, hints, lower, upper }: Port): Control {
  const has = (hint: number): boolean => (hints & hint) !== 0;
  const scale = has(HINT.ofRate) ? DEFAULT_RATE_HZ : 1;
  const min = has(HINT.hasLower) && Number.isFinite(lower) ? roundFloat(lower * scale) : -OPEN_BOUND;
  const max = has(HINT.hasUpper) && Number.isFinite(upper) ? roundFloat(upper * scale) : OPEN_BOUND * scale;
  const isLog = has(HINT.logarithmic) && min > 0;
  const share = DEFAULT_SHARES[hints & DEFAULT_MASK];
  const between = (part: number): number => (isLog ? min * (max / min) ** part : min + (max - min) * part);
  const initial = share === undefined ? (DEFAULT_NUMBERS[hints & DEFAULT_MASK] ?? 0) : roundFloat(between(share));
  if (has(HINT.toggled)) return { name, spec: toggle(share === undefined ? initial > 0 : share > 0.5, name) };

  const isWhole = has(HINT.integer);
  const [low, high] = isWhole ? [Math.ceil(min), Math.floor(max)] : [min, max];
  const extra = { taper: isLog ? "log" : "linear", ...(isWhole ? { step: 1 } : {}) } as const;
  const spec = quantity("", [low, high], clamp(isWhole ? Math.round(initial) : initial, low, high), name, extra);
  return { name, spec, followsRate: has(HINT.ofRate) };
}

function describe(file: string): Plugin[] {
  const plugins: Plugin[] = [];
  for (let pointer = descriptorAt(file, 0); pointer; pointer = descriptorAt(file, plugins.length)) {
    const { label, title, ports } = readDescriptor(pointer);
    const portsWith = (role: Port["role"]): Port[] => ports.filter((port) => port.role === role);
    plugins.push({
      formatId: "ladspa",
      name: label,
      about: title,
      file,
      index: plugins.length,
      inputs: portsWith("input").length,
      outputs: portsWith("output").length,
      controls: withKeys(portsWith("control").map(controlOf)),
    });
  }
  return plugins;
}

/** The target of the control outputs that nothing reads. */
const UNREAD = fixedFloats(1);

/** A plug-in that is ready to run on any thread. */
interface LadspaInstance {
  readonly handle: Pointer;
  readonly run: Pointer | null;
}

function instantiate({ file, index }: Plugin, { rateHz, inputs, outputs, controls, latency }: Ports): LadspaInstance {
  const { decode, proto } = koffi();
  const pointer = descriptorAt(file, index);
  if (!pointer) throw new Error("its file has changed");
  const { ports, ...entries } = readDescriptor(pointer);
  const entry = (name: keyof Descriptor, result: string, ...more: string[]) =>
    entries[name] ? decode(entries[name], proto(result, ["void*", ...more])) : undefined;

  const handle: Pointer | null = entry("instantiate", "void*", "ulong")(pointer, rateHz);
  if (!handle) throw new Error(`it would not start at ${rateHz} Hz`);
  const unconnected = {
    input: [...inputs],
    output: [...outputs],
    control: Array.from(controls, (_, place) => controls.subarray(place)),
    latency: [latency],
    meter: [],
  };
  const connect = entry("connectPort", "void", "ulong", "void*");
  for (const [number, { role }] of ports.entries()) connect(handle, number, unconnected[role].shift() ?? UNREAD);
  entry("activate", "void")?.(handle);
  return { handle, run: entries.run };
}

function attach({ handle, run }: LadspaInstance): RunFrames {
  const { decode, proto } = koffi();
  const call = decode(run, proto("void", ["void*", "ulong"]));
  return (frames) => call(handle, frames);
}

function folders(): string[] {
  const { LADSPA_PATH, APPDATA, CommonProgramFiles } = process.env;
  const listed = LADSPA_PATH?.split(delimiter).filter(Boolean) ?? [];
  if (listed.length > 0) return listed.map((folder) => resolve(folder));
  const macFolders = [homedir(), "/"].map((root) => join(root, "Library/Audio/Plug-Ins/LADSPA"));
  const systemFolders = forThisSystem({
    linux: LINUX_LIBRARY_FOLDERS.map((folder) => join(folder, "ladspa")),
    darwin: [...macFolders, ...macLibrary("ladspa").slice(1)],
    win32: [APPDATA, CommonProgramFiles].flatMap((folder) => (folder ? [join(folder, "LADSPA")] : [])),
  });
  return [join(homedir(), ".ladspa"), ...systemFolders];
}

export const ladspa: PluginFormat<LadspaInstance> = {
  id: "ladspa",
  about: { insert: "A LADSPA plug-in.", plugin: "Its label, found on `LADSPA_PATH`" },
  presets: {
    "swh-limiter": { plugin: "fastLookaheadLimiter", controls: { "limit-db": -1, "release-time-s": 0.2 } },
    "swh-plate": { plugin: "plate", controls: { "reverb-time": 2, damping: 0.4, "dry-wet-mix": 0.25 } },
    "swh-valve": { plugin: "valve", controls: { "distortion-level": 0.3, "distortion-character": 0.5 } },
  },
  filePattern: /\.(so|dylib|dll)$/i,
  isNamedAfterFile: false,
  isEditable: false,
  isScript: false,
  folders,
  describe,
  open: (plugin, ports) => attach(instantiate(plugin, ports)),
  preload: { instantiate, attach },
};
