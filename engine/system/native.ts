/** Loads system libraries through koffi (the FFI package), with errors that say what to do when that fails. */
import { existsSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";
import { promisify } from "node:util";
import type Koffi from "koffi";
import { causeOf, ignoreErrors, UserError } from "../util/errors.js";
import { architecturesOf } from "./cpu-architecture.js";
import { loadNative } from "./optional-packages.js";
import { type BySystem, forThisSystem } from "./platform.js";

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

/** The places to try on macOS: the system's own search, Homebrew's two folders, and that of MacPorts. */
export const macLibrary = (file: string): string[] => [
  file,
  ...["/opt/homebrew/lib", "/usr/local/lib", "/opt/local/lib"].map((folder) => `${folder}/${file}`),
];

const DEBIAN_TRIPLETS: Partial<Record<string, string>> = {
  x64: "x86_64-linux-gnu",
  arm64: "aarch64-linux-gnu",
  arm: "arm-linux-gnueabihf",
};
const TRIPLET = DEBIAN_TRIPLETS[process.arch] ?? `${process.arch}-linux-gnu`;

export const LINUX_LIBRARY_FOLDERS = ["/usr/local", "/usr"].flatMap((prefix) =>
  [`lib/${TRIPLET}`, "lib64", "lib"].map((lib) => `${prefix}/${lib}`),
);

/** The paths to check for a library that did not load, to tell a broken file from a missing one. */
function searchPathsOf(file: string): string[] {
  if (isAbsolute(file)) return [file];
  const { LD_LIBRARY_PATH, DYLD_LIBRARY_PATH, PATH } = process.env;
  const listed = forThisSystem({ linux: LD_LIBRARY_PATH, darwin: DYLD_LIBRARY_PATH ?? "", win32: PATH ?? "" }) ?? "";
  const usual = process.platform === "linux" ? LINUX_LIBRARY_FOLDERS : [];
  return [...listed.split(delimiter).filter(Boolean), ...usual].map((folder) => join(folder, file));
}

/** Why an existing file did not load. Linux reports a file of the wrong architecture as "no such file". */
function describeLoadFailure(path: string, error: unknown): string {
  const architectures = architecturesOf(path);
  return architectures.length > 0 && !architectures.includes(process.arch)
    ? `is built for ${architectures.join(" and ")}, but Node runs as ${process.arch}. Install the ${process.arch} build.`
    : `did not load (${causeOf(error)}). Install it again.`;
}

export function loadLibraryFile(path: string): Library {
  const { load } = koffi();
  try {
    return load(path);
  } catch (error) {
    throw new UserError(`${path} ${describeLoadFailure(path, error)}`);
  }
}

/** Loads the first of a library's candidate files that works, or throws a UserError. */
export function findLibrary({ title, files, cure }: LibraryInfo): { file: string; library: Library } {
  const { load } = koffi();
  const candidates = forThisSystem(files);
  let failure: string | undefined;
  for (const file of candidates) {
    try {
      return { file, library: load(file) };
    } catch (error) {
      const path = searchPathsOf(file).find(existsSync);
      failure ??= path && `(${path}) ${describeLoadFailure(path, error)}`;
    }
  }
  failure ??= `(${candidates[0]}) is not installed. ${forThisSystem(cure)}`;
  throw new UserError(`the ${title} library ${failure}`);
}

/** The functions of Node's own executable and, except on Windows, of the C library. */
export const ownProcess = (): Library => koffi().load(null);

export const macLibSystem = (): Library => koffi().load("/usr/lib/libSystem.B.dylib");

/** A native pointer into `memory`, which must never move: use a SharedArrayBuffer or WebAssembly memory. */
export const pointerTo = (memory: ArrayBufferLike, offsetBytes = 0): Pointer =>
  koffi().address(new Uint8Array(memory)) + BigInt(offsetBytes);

/** Calls a native function on another thread, so that a hang in it does not block this thread. */
export const callInBackground = <T = number>(call: NativeFunction, ...args: unknown[]): Promise<T> =>
  promisify(call.async)(...args);

/** A native function that any thread may call with any arguments, to no effect. */
export const noOpFunction = (): Pointer => ownProcess().symbol("uv_os_getpid");

/** Gives a library a log handler that does nothing, because we report its failures in our own words. */
export function silenceLibraryLog(library: () => Library, setHandler: string): void {
  // If this fails, the library prints its own messages too, which does no harm.
  ignoreErrors(() => library().func(`void ${setHandler}(void*)`)(noOpFunction()));
}

/** Ends the process at once. `process.exit` would wait for an audio thread that is stuck inside its driver. */
export function exitImmediately(exitCode: number): void {
  // Without koffi there is no driver to be stuck in.
  if (!ignoreErrors(koffi)) process.exit(exitCode);
  try {
    const THIS_PROCESS = -1;
    if (process.platform !== "win32") ownProcess().func("void _exit(int)")(exitCode);
    else koffi().load("kernel32.dll").func("int TerminateProcess(intptr_t, uint32_t)")(THIS_PROCESS, exitCode);
  } catch {
    process.kill(process.pid, "SIGKILL");
  }
}
