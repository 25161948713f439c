/** The libraries that speak JACK: the system's own, and PipeWire's, which most systems keep out of the way. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { findLibrary, LINUX_LIBRARY_FOLDERS, type Library, type LibraryInfo, macLibrary } from "../../system/native.js";

const LINUX_FILE = "libjack.so.0";
export const PIPEWIRE_CURE = 'Install its JACK library: "sudo apt install pipewire-jack", or your system\'s like.';

export const JACK_LIBRARY: LibraryInfo = {
  title: "JACK",
  files: { linux: [LINUX_FILE], darwin: macLibrary("libjack.0.dylib"), win32: ["libjack64.dll"] },
  cure: {
    linux: 'Install PipeWire\'s or JACK\'s own: "sudo apt install pipewire-jack" or "sudo apt install jackd2".',
    darwin: 'Install it with "brew install jack".',
    win32: "Install JACK2 from jackaudio.org, which also reaches ASIO interfaces.",
  },
};

export const jackLibrary = (): Library => findLibrary(JACK_LIBRARY).library;

/** The file that `pw-jack` would have a program load. */
export function pipeWireFile(): string | undefined {
  if (process.platform !== "linux") return undefined;
  const { PIPEWIRE_MODULE_DIR } = process.env;
  const usual = LINUX_LIBRARY_FOLDERS.map((folder) => join(folder, "pipewire-0.3"));
  return [...(PIPEWIRE_MODULE_DIR ? [PIPEWIRE_MODULE_DIR] : []), ...usual]
    .map((folder) => join(folder, "jack", LINUX_FILE))
    .find(existsSync);
}

export function isPipeWireRunning(): boolean {
  const { PIPEWIRE_RUNTIME_DIR, XDG_RUNTIME_DIR } = process.env;
  const folder = PIPEWIRE_RUNTIME_DIR ?? XDG_RUNTIME_DIR;
  return !!folder && existsSync(join(folder, "pipewire-0"));
}

export const isPipeWire = (library: Library): boolean =>
  /pipewire/i.test(library.func("const char* jack_get_version_string()")());
