/** The user's own plug-ins, as JavaScript or WebAssembly modules. docs/plugins.md says how to write one. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { CHUNK_FRAMES } from "../../dsp/memory/records.js";
import { homeFolder } from "../../system/home-folder.js";
import { errorCode } from "../../util/errors.js";
import type { Plugin, PluginFormat, Ports, RunFrames } from "../common/plugin.js";

interface Script {
  create(ports: Omit<Ports, "controls"> & { controls: Record<string, Float32Array> }): RunFrames;
}

interface WasmExports {
  readonly memory: WebAssembly.Memory;
  _initialize?(): void;
  describe(): number;
  create(rateHz: number): number;
  process(frames: number): void;
}

const isWasm = (file: string): boolean => /\.wasm$/i.test(file);

function loadScript(file: string): Script {
  let loaded: { default?: Script } & Script;
  try {
    loaded = createRequire(import.meta.url)(file);
  } catch (error) {
    if (errorCode(error) !== "ERR_REQUIRE_ESM") throw error;
    throw new Error('this version of Node needs it as a .cjs file, with "module.exports =" for "export default"');
  }
  const script = loaded.default ?? loaded;
  if (typeof script.create !== "function") throw new Error("it exports no create function");
  return script;
}

function loadWasm(file: string): WasmExports {
  const abort = (): never => {
    throw new Error("it called abort");
  };
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(file)), { env: { abort } });
  const missing = ["memory", "describe", "create", "process"].filter((name) => !(name in exports));
  if (missing.length > 0) throw new Error(`it does not export ${missing.join(", ")}`);
  const wasm = exports as unknown as WasmExports;
  wasm._initialize?.();
  return wasm;
}

/** The module's description of itself, unchecked. */
function manifestOf(file: string): unknown {
  if (!isWasm(file)) return loadScript(file);
  const { describe, memory } = loadWasm(file);
  const start = describe();
  const bytes = Buffer.from(memory.buffer);
  return JSON.parse(bytes.toString("utf8", start, bytes.indexOf(0, start)));
}

function openScript({ file, controls }: Plugin, ports: Ports): RunFrames {
  const named = controls.map(([, { name }], index) => [name, ports.controls.subarray(index, index + 1)]);
  const run = loadScript(file).create({ ...ports, controls: Object.fromEntries(named) });
  if (typeof run !== "function") throw new Error("its create function returns no function");
  return run;
}

/** The module has a memory of its own, so the ports are copied in and out. */
function openWasm({ file }: Plugin, ours: Ports): RunFrames {
  const { create, process, memory } = loadWasm(file);
  let address = create(ours.rateHz);
  const next = (count: number): Float32Array => {
    address += 4 * count;
    return new Float32Array(memory.buffer, address - 4 * count, count);
  };
  const inputs = ours.inputs.map(() => next(CHUNK_FRAMES));
  const outputs = ours.outputs.map(() => next(CHUNK_FRAMES));
  const latency = next(1);
  const controls = next(ours.controls.length);
  // A counted loop, because an iterator would allocate.
  const copy = (to: readonly Float32Array[], from: readonly Float32Array[]): void => {
    for (let index = 0; index < to.length; index++) to[index]?.set(from[index] as Float32Array);
  };
  const theirSources = [...inputs, controls];
  const ourSources = [...ours.inputs, ours.controls];
  const theirResults = [...outputs, latency];
  const ourResults = [...ours.outputs, ours.latency];
  return (frames) => {
    copy(theirSources, ourSources);
    process(frames);
    copy(ourResults, theirResults);
  };
}

export const custom: PluginFormat = {
  id: "custom",
  about: {
    insert: "An effect of your own, in JavaScript or WebAssembly.",
    plugin: "The name of its file in the plug-in folder, without the ending",
  },
  presets: {},
  filePattern: /\.([cm]?js|wasm)$/i,
  isNamedAfterFile: true,
  isEditable: true,
  isScript: true,
  folders: () => [homeFolder("plugins")],
  describe: async (file) => [(await import("./custom-manifest.js")).parseManifest(file, manifestOf(file))],
  open: (plugin, ports) => (isWasm(plugin.file) ? openWasm : openScript)(plugin, ports),
  // A module can be loaded only on the thread that runs it.
  preload: undefined,
};
