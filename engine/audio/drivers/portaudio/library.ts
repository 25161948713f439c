/** The parts of portaudio.h that the driver uses. */
import { UserError } from "../../../files/errors.js";
import { koffi, type Library, loadLibrary, macLibrary, silence } from "../../native.js";
import { jackLibrary } from "../jack/library.js";

export interface PaDevice {
  readonly index: number;
  /** With its host API in front, since one card may appear under several. */
  readonly name: string;
  readonly inputs: number;
  readonly outputs: number;
  readonly inputLatencySeconds: number;
  readonly outputLatencySeconds: number;
  readonly rateHz: number;
  /** PortAudio's blocking calls on JACK always move two channels, whatever the stream was opened with. */
  readonly fixedChannels?: number;
}

const HOST_JACK = 12;

export function portAudioLibrary(): Library {
  return loadLibrary({
    title: "PortAudio",
    files: {
      linux: ["libportaudio.so.2"],
      darwin: macLibrary("libportaudio.2.dylib"),
      win32: ["portaudio.dll", "portaudio_x64.dll", "libportaudio-2.dll"],
    },
    cure: 'Install it: "sudo apt install libportaudio2", "brew install portaudio", or portaudio.dll on the PATH.',
  });
}

export function check(status: number, doing: string): void {
  if (status >= 0) return;
  const cause: string = portAudioLibrary().func("const char* Pa_GetErrorText(int)")(status);
  throw new UserError(`PortAudio could not ${doing}: ${cause}. "lockstep devices" lists what --device can name.`);
}

/** To be matched by `terminate`. */
export function initialize(): Library {
  const library = portAudioLibrary();
  // Looking for devices makes ALSA and JACK complain of every one that is absent.
  silence(() => koffi().load("libasound.so.2"), "snd_lib_error_set_handler");
  silence(jackLibrary, "jack_set_error_function");
  check(library.func("int Pa_Initialize()")(), "start");
  return library;
}

export function terminate(library: Library): void {
  library.func("int Pa_Terminate()")();
}

export function devicesOf(library: Library): PaDevice[] {
  const { struct, decode } = koffi();
  const HostApiHead = struct({ version: "int", type: "int", name: "const char*" });
  const DeviceInfo = struct({
    version: "int",
    name: "const char*",
    hostApi: "int",
    inputs: "int",
    outputs: "int",
    inputLatencySeconds: "double",
    outputLatencySeconds: "double",
    highInputLatencySeconds: "double",
    highOutputLatencySeconds: "double",
    rateHz: "double",
  });
  return Array.from({ length: library.func("int Pa_GetDeviceCount()")() }, (_, index) => {
    const info = decode(library.func("void* Pa_GetDeviceInfo(int)")(index), DeviceInfo);
    const host = decode(library.func("void* Pa_GetHostApiInfo(int)")(info.hostApi), HostApiHead);
    return {
      ...info,
      index,
      name: `${host.name}: ${info.name}`,
      fixedChannels: host.type === HOST_JACK ? 2 : undefined,
    };
  });
}

const FLOAT_32 = 1;
const NO_CLIP_NO_DITHER = 3;

export interface StreamSide {
  readonly device: number;
  readonly channels: number;
  readonly latencySeconds: number;
}

/** A blocking stream of interleaved floats. */
export function openStream(
  library: Library,
  sides: readonly StreamSide[],
  rateHz: number,
  blockFrames: number,
  title: string,
): bigint {
  const { struct, pointer, out } = koffi();
  const Side = pointer(
    struct({ device: "int", channels: "int", format: "unsigned long", latencySeconds: "double", extra: "void*" }),
  );
  const open = library.func("Pa_OpenStream", "int", [
    out(pointer("void*")),
    Side,
    Side,
    "double",
    "unsigned long",
    "unsigned long",
    "void*",
    "void*",
  ]);
  const stream = [0n] as [bigint];
  const parameters = sides.map((side) => (side.channels > 0 ? { ...side, format: FLOAT_32, extra: null } : null));
  check(open(stream, ...parameters, rateHz, blockFrames, NO_CLIP_NO_DITHER, null, null), `open ${title}`);
  return stream[0];
}
