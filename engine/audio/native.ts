/** Loads system libraries through koffi, and says what to install when that fails. */
import type Koffi from "koffi";
import { UserError } from "../files/errors.js";
import { loadNative } from "../files/packages.js";

export type Library = ReturnType<typeof Koffi.load>;
export type Pointer = bigint;

export interface LibraryInfo {
  readonly title: string;
  readonly files: Partial<Record<NodeJS.Platform, readonly string[]>>;
  readonly cure: string;
}

export const koffi = (): typeof Koffi => loadNative("koffi");

export const macLibrary = (file: string): string[] => [file, `/opt/homebrew/lib/${file}`, `/usr/local/lib/${file}`];

export function loadLibrary({ title, files, cure }: LibraryInfo): Library {
  const { load } = koffi();
  const candidates = files[process.platform] ?? files.linux ?? [];
  for (const file of candidates) {
    try {
      return load(file);
    } catch {
      // The next place may have it.
    }
  }
  throw new UserError(`the ${title} library (${candidates[0]}) is not installed. ${cure}`);
}

/** The functions of Node's own executable and of the C library. */
export const ownProcess = (): Library => koffi().load(null);

/**
 * Hands a library a log handler that does nothing, because we report its failures in our own words. The handler must
 * be native, as any thread may call it: `getpid` takes no arguments and has no effect.
 */
export function silence(library: () => Library, setHandler: string): void {
  try {
    library().func(`void ${setHandler}(void*)`)(ownProcess().symbol("getpid"));
  } catch {
    // The library then prints its own messages too, which does no harm.
  }
}

/** Ends the process at once. `process.exit` would wait for an audio thread that is stuck inside its driver. */
export function abandonProcess(exitCode: number): void {
  let own: Library;
  try {
    own = ownProcess();
  } catch {
    // Without koffi there is no driver to be stuck in.
    process.exit(exitCode);
  }
  try {
    own.func("void _exit(int)")(exitCode);
  } catch {
    process.kill(process.pid, "SIGKILL");
  }
}
