/** Finds the server that is running: jackd, or else PipeWire. */
import { findLibrary } from "../../system/native.js";
import { forThisSystem } from "../../system/platform.js";
import { ignoreErrors, quoted, UserError } from "../../util/errors.js";
import { JACK_LIBRARY } from "../common/jack-library.js";
import { Client } from "./client.js";
import { isPipeWireRunning, PIPEWIRE_CURE, pipeWireFile } from "./pipewire.js";

const START_CURE = forThisSystem({
  linux: 'Start one, for example with "jackd -d alsa", or start PipeWire.',
  darwin: 'Start one with "jackd -d coreaudio".',
  win32: "Start one with QjackCtl.",
});

function libraryFiles(): string[] {
  const pipeWire = pipeWireFile();
  const systemFile = (): string => findLibrary(JACK_LIBRARY).file;
  return pipeWire ? [ignoreErrors(systemFile) ?? [], pipeWire].flat() : [systemFile()];
}

/** With `onlyFile`, no other library is tried. */
export async function openClient(name: string, onlyFile?: string): Promise<Client> {
  for (const file of onlyFile ? [onlyFile] : libraryFiles()) {
    const client = await Client.open(file, name);
    if (client) return client;
  }
  if (!onlyFile && isPipeWireRunning() && !pipeWireFile())
    throw new UserError(`PipeWire is running, but cannot be reached. ${PIPEWIRE_CURE}`);
  const server = process.env.JACK_DEFAULT_SERVER;
  throw new UserError(`no JACK server${server ? ` named ${quoted(server)}` : ""} is running. ${START_CURE}`);
}
