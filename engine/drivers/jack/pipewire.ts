/** Finds PipeWire and its JACK library, which most systems keep off the library path. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { LINUX_LIBRARY_FOLDERS, type Library } from "../../system/native.js";
import type { DeviceRequest } from "../common/driver.js";
import { JACK_LINUX_FILE } from "../common/jack-library.js";

export const PIPEWIRE_CURE = 'Install its JACK library: "sudo apt install pipewire-jack", or your system\'s like.';

/** The library file that `pw-jack` would make a program load. */
export function pipeWireFile(): string | undefined {
  if (process.platform !== "linux") return undefined;
  const { PIPEWIRE_MODULE_DIR } = process.env;
  const usual = LINUX_LIBRARY_FOLDERS.map((folder) => join(folder, "pipewire-0.3"));
  return [...(PIPEWIRE_MODULE_DIR ? [PIPEWIRE_MODULE_DIR] : []), ...usual]
    .map((folder) => join(folder, "jack", JACK_LINUX_FILE))
    .find(existsSync);
}

export function isPipeWireRunning(): boolean {
  const { PIPEWIRE_RUNTIME_DIR, XDG_RUNTIME_DIR } = process.env;
  const folder = PIPEWIRE_RUNTIME_DIR ?? XDG_RUNTIME_DIR;
  return !!folder && existsSync(join(folder, "pipewire-0"));
}

/** PipeWire's library reads the wanted format from the environment. A value that the user has set is kept. */
export function requestPipeWireFormat({ rateHz, blockFrames }: DeviceRequest): void {
  const props = [rateHz && `node.force-rate = ${rateHz}`, blockFrames && `node.force-quantum = ${blockFrames}`];
  if (props.some(Boolean)) process.env.PIPEWIRE_PROPS ??= `{ ${props.filter(Boolean).join(" ")} }`;
}

export const isPipeWire = (library: Library): boolean =>
  /pipewire/i.test(library.func("const char* jack_get_version_string()")());
