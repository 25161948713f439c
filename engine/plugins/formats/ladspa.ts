/** LADSPA 1.1, through koffi. */

import { DEFAULT_RATE_HZ } from "../../params/limits.js";
import { quantity, toggle } from "../../params/parameter.js";
import { clamp } from "../../params/value.js";
import { koffi, loadLibraryFile, type Pointer } from "../../system/native.js";
import { type Control, fixedFloats, keyed, type Plugin, type Ports, type Run } from "../common/plugin.js";

const PORT = { input: 0x1, audio: 0x8 } as const;
const HINT = { hasLower: 0x1, hasUpper: 0x2, toggled: 0x4, ofRate: 0x8, logarithmic: 0x10, integer: 0x20 } as const;
const DEFAULT_MASK = 0x3c0;
/** A default is a share of the way through the range, or else a plain number. */
const DEFAULT_SHARES: Readonly<Record<number, number>> = { 64: 0, 128: 0.25, 192: 0.5, 256: 0.75, 320: 1 };
const DEFAULT_NUMBERS: Readonly<Record<number, number>> = { 512: 0, 576: 1, 640: 100, 704: 440 };
/** Stands in for a bound that the plug-in leaves open. */
const OPEN_BOUND = 10_000;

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
  runAdding: "void*",
  setRunAddingGain: "void*",
  deactivate: "void*",
  cleanup: "void*",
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

/** koffi unloads a library that nothing refers to. */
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

function read(pointer: Pointer): Descriptor & { ports: Port[] } {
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

/** Gives back the 0.01 that was meant, in place of its nearest 32-bit float. */
const tidied = (value: number): number => Number(value.toPrecision(6));

function controlOf({ name, hints, lower, upper }: Port): Control {
  const has = (hint: number): boolean => (hints & hint) !== 0;
  const scale = has(HINT.ofRate) ? DEFAULT_RATE_HZ : 1;
  const min = has(HINT.hasLower) && Number.isFinite(lower) ? tidied(lower * scale) : -OPEN_BOUND;
  const max = has(HINT.hasUpper) && Number.isFinite(upper) ? tidied(upper * scale) : OPEN_BOUND * scale;
  const isLog = has(HINT.logarithmic) && min > 0;
  const share = DEFAULT_SHARES[hints & DEFAULT_MASK];
  const between = (part: number): number => (isLog ? min * (max / min) ** part : min + (max - min) * part);
  const initial = share === undefined ? (DEFAULT_NUMBERS[hints & DEFAULT_MASK] ?? 0) : tidied(between(share));
  if (has(HINT.toggled)) return { name, spec: toggle(share === undefined ? initial > 0 : share > 0.5, name) };

  const isWhole = has(HINT.integer);
  const [low, high] = isWhole ? [Math.ceil(min), Math.floor(max)] : [min, max];
  const extra = { taper: isLog ? "log" : "linear", ...(isWhole ? { step: 1 } : {}) } as const;
  const spec = quantity("", [low, high], clamp(isWhole ? Math.round(initial) : initial, low, high), name, extra);
  return { name, spec, followsRate: has(HINT.ofRate) };
}

export function describeLadspa(file: string): Plugin[] {
  const plugins: Plugin[] = [];
  for (let pointer = descriptorAt(file, 0); pointer; pointer = descriptorAt(file, plugins.length)) {
    const { label, title, ports } = read(pointer);
    const having = (role: Port["role"]): Port[] => ports.filter((port) => port.role === role);
    plugins.push({
      kind: "ladspa",
      name: label,
      about: title,
      file,
      index: plugins.length,
      inputs: having("input").length,
      outputs: having("output").length,
      controls: keyed(having("control").map(controlOf)),
    });
  }
  return plugins;
}

/** For the control outputs that nothing reads. */
const UNREAD = fixedFloats(1);

/** A plug-in that is ready to run, on any thread. */
export interface LadspaInstance {
  readonly handle: Pointer;
  readonly run: Pointer | null;
}

export function instantiateLadspa(
  { file, index }: Plugin,
  { rateHz, inputs, outputs, controls, latency }: Ports,
): LadspaInstance {
  const { decode, proto } = koffi();
  const pointer = descriptorAt(file, index);
  if (!pointer) throw new Error("its file has changed");
  const { ports, ...entries } = read(pointer);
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

export function runnerOf({ handle, run }: LadspaInstance): Run {
  const { decode, proto } = koffi();
  const call = decode(run, proto("void", ["void*", "ulong"]));
  return (frames) => call(handle, frames);
}
