/** Loads system libraries through koffi, and says what to do when that fails. */
import { existsSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";
import { promisify } from "node:util";
import type Koffi from "koffi";
import { causeOf, UserError } from "../util/errors.js";
import { loadNative } from "./optional-packages.js";
import { type BySystem, forThisSystem } from "./platform.js";
import { processorsOf } from "./processor-type.js";

export type Library = ReturnType<typeof Koffi.load>;
export type NativeFunction = ReturnType<Library["func"]>;
export type Pointer = bigint;

export interface LibraryInfo {
  readonly title: string;
  /** Paths, or names for the system to look up. */
  readonly files: BySystem<readonly string[]>;
  readonly cure: BySystem<string>;
}

export const koffi = (): typeof Koffi => loadNative("koffi");

/** Homebrew's two homes, and MacPorts'. */
export const macLibrary = (file: string): string[] => [
  file,
  ...["/opt/homebrew/lib", "/usr/local/lib", "/opt/local/lib"].map((folder) => `${folder}/${file}`),
];

const DEBIAN_NAMES: Partial<Record<string, string>> = {
  x64: "x86_64-linux-gnu",
  arm64: "aarch64-linux-gnu",
  arm: "arm-linux-gnueabihf",
};

export const LINUX_LIBRARY_FOLDERS = ["/usr/local", "/usr"].flatMap((prefix) =>
  [`lib/${DEBIAN_NAMES[process.arch] ?? `${process.arch}-linux-gnu`}`, "lib64", "lib"].map((lib) => `${prefix}/${lib}`),
);

/** Where a file that the system would not load may lie. */
function placesOf(file: string): string[] {
  if (isAbsolute(file)) return [file];
  const { LD_LIBRARY_PATH, DYLD_LIBRARY_PATH, PATH } = process.env;
  const listed = forThisSystem({ linux: LD_LIBRARY_PATH, darwin: DYLD_LIBRARY_PATH ?? "", win32: PATH ?? "" }) ?? "";
  const usual = process.platform === "linux" ? LINUX_LIBRARY_FOLDERS : [];
  return [...listed.split(delimiter).filter(Boolean), ...usual].map((folder) => join(folder, file));
}

/** Why a file that exists did not load. Linux would call one for another processor "no such file". */
function faultOf(path: string, error: unknown): string {
  const processors = processorsOf(path);
  return processors.length > 0 && !processors.includes(process.arch)
    ? `is built for ${processors.join(" and ")}, but Node runs as ${process.arch}. Install the ${process.arch} build.`
    : `did not load (${causeOf(error)}). Install it again.`;
}

export function loadLibraryFile(path: string): Library {
  const { load } = koffi();
  try {
    return load(path);
  } catch (error) {
    throw new UserError(`${path} ${faultOf(path, error)}`);
  }
}

/** The first of its files that loads. */
export function findLibrary({ title, files, cure }: LibraryInfo): { file: string; library: Library } {
  const { load } = koffi();
  const candidates = forThisSystem(files);
  let fault: string | undefined;
  for (const file of candidates) {
    try {
      return { file, library: load(file) };
    } catch (error) {
      const path = placesOf(file).find(existsSync);
      fault ??= path && `(${path}) ${faultOf(path, error)}`;
    }
  }
  throw new UserError(`the ${title} library ${fault ?? `(${candidates[0]}) is not installed. ${forThisSystem(cure)}`}`);
}

/** The functions of Node's own executable and, except on Windows, of the C library. */
export const ownProcess = (): Library => koffi().load(null);

export const macSystem = (): Library => koffi().load("/usr/lib/libSystem.B.dylib");

/** The memory must be of a kind that never moves: shared, or WebAssembly's. */
export const addressOf = (memory: ArrayBufferLike, offsetBytes = 0): Pointer =>
  koffi().address(new Uint8Array(memory)) + BigInt(offsetBytes);

/** Calls a function on another thread, so that one which hangs does not take this thread with it. */
export const callAside = <T = number>(call: NativeFunction, ...args: unknown[]): Promise<T> =>
  promisify(call.async)(...args);

/** A native function that any thread may call with any arguments, to no effect. */
export const doNothing = (): Pointer => ownProcess().symbol("uv_os_getpid");

/** Hands a library a log handler that does nothing, because we report its failures in our own words. */
export function silence(library: () => Library, setHandler: string): void {
  try {
    library().func(`void ${setHandler}(void*)`)(doNothing());
  } catch {
    // The library then prints its own messages too, which does no harm.
  }
}

/** Ends the process at once. `process.exit` would wait for an audio thread that is stuck inside its driver. */
export function abandonProcess(exitCode: number): void {
  try {
    koffi();
  } catch {
    // Without koffi there is no driver to be stuck in.
    process.exit(exitCode);
  }
  try {
    const THIS_PROCESS = -1;
    if (process.platform !== "win32") ownProcess().func("void _exit(int)")(exitCode);
    else koffi().load("kernel32.dll").func("int TerminateProcess(intptr_t, uint32_t)")(THIS_PROCESS, exitCode);
  } catch {
    process.kill(process.pid, "SIGKILL");
  }
}
