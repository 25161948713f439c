/** The parts of portaudio.h that the driver uses. */
import {
  callInBackground,
  findLibrary,
  koffi,
  type Library,
  macLibrary,
  type NativeFunction,
  type Pointer,
  silenceLibraryLog,
} from "../../system/native.js";
import { UserError } from "../../util/errors.js";
import { type DeviceInfo, DIRECTIONS, type Direction } from "../common/driver.js";
import { JACK_LIBRARY } from "../common/jack-library.js";

export const HOST = {
  directSound: 1,
  mme: 2,
  asio: 3,
  coreAudio: 5,
  alsa: 8,
  wdmKs: 11,
  jack: 12,
  wasapi: 13,
} as const;
export const ERROR = { unavailable: -9985, inputOverflowed: -9981, outputUnderflowed: -9980 } as const;

export interface PaDevice extends DeviceInfo {
  readonly index: number;
  /** One of `HOST`. `name` starts with the host's name, because one card may appear under several hosts. */
  readonly host: number;
  /** The directions for which this device is its host's default. */
  readonly defaultFor: readonly Direction[];
  readonly latencySeconds: Readonly<Record<Direction, number>>;
  readonly defaultRateHz: number;
}

export interface StreamFormat {
  /** Inputs, then outputs. */
  readonly directions: readonly { device: number; channels: number; latencySeconds: number }[];
  readonly rateHz: number;
  /** 0 accepts the host's own block size. */
  readonly blockFrames: number;
  /** Without a callback, the stream is blocking and has interleaved floats. */
  readonly callback?: { readonly code: Pointer; readonly data: Pointer };
}

type PointerType = ReturnType<ReturnType<typeof koffi>["pointer"]>;

const FLOAT_32 = 1;
const NOT_INTERLEAVED = 0x8000_0000;
const NO_CLIP_NO_DITHER = 3;

let library: Library | undefined;

export function portAudio(): Library {
  library ??= findLibrary({
    title: "PortAudio",
    files: {
      linux: ["libportaudio.so.2"],
      darwin: macLibrary("libportaudio.2.dylib"),
      win32: ["portaudio.dll", "portaudio_x64.dll", "libportaudio-2.dll", "libportaudio.dll"],
    },
    cure: {
      linux: 'Install it: "sudo apt install libportaudio2".',
      darwin: 'Install it: "brew install portaudio".',
      win32: "It is needed only for ASIO. Put a portaudio.dll that has ASIO on the PATH.",
    },
  }).library;
  return library;
}

export const errorText = (status: number): string => portAudio().func("const char* Pa_GetErrorText(int)")(status);

export function checkStatus(status: number, doing: string): void {
  if (status < 0) throw new UserError(`PortAudio could not ${doing}: ${errorText(status)}.`);
}

/** Makes a call that may hang on another thread, except on Windows: ASIO needs the thread that loaded its driver. */
const callAsync = async (call: NativeFunction, ...args: unknown[]): Promise<number> =>
  process.platform === "win32" ? call(...args) : callInBackground(call, ...args);

export const terminate = (): Promise<number> => callAsync(portAudio().func("int Pa_Terminate()"));

export const startStream = (stream: Pointer): Promise<number> =>
  callAsync(portAudio().func("int Pa_StartStream(void*)"), stream);

/** Each call needs a matching `terminate`. */
export async function initialize(): Promise<void> {
  const start = portAudio().func("int Pa_Initialize()");
  // While PortAudio looks for devices, ALSA and JACK would print an error for each one that is absent.
  silenceLibraryLog(() => koffi().load("libasound.so.2"), "snd_lib_error_set_handler");
  silenceLibraryLog(() => findLibrary(JACK_LIBRARY).library, "jack_set_error_function");
  checkStatus(await callAsync(start), "start");
}

export function listDevices(): PaDevice[] {
  const { struct, decode, array } = koffi();
  const pair = array("double", 2);
  const HostInfo = struct({ version: "int", type: "int", name: "str", devices: "int", inputs: "int", outputs: "int" });
  const Info = struct({
    version: "int",
    name: "str",
    host: "int",
    inputs: "int",
    outputs: "int",
    low: pair,
    high: pair,
    rateHz: "double",
  });
  return Array.from({ length: portAudio().func("int Pa_GetDeviceCount()")() }, (_, index) => {
    const pointer = portAudio().func("void* Pa_GetDeviceInfo(int)")(index);
    const { name, inputs, outputs, low, rateHz, ...info } = decode(pointer, Info);
    const host = decode(portAudio().func("void* Pa_GetHostApiInfo(int)")(info.host), HostInfo);
    return {
      index,
      name: `${host.name}: ${name}`,
      inputs,
      outputs,
      host: host.type,
      defaultFor: DIRECTIONS.filter((direction) => host[direction] === index),
      latencySeconds: { inputs: low[0], outputs: low[1] },
      defaultRateHz: rateHz,
    };
  });
}

function parametersOf({ directions, callback }: StreamFormat): { type: PointerType; values: unknown[] } {
  const { struct, pointer } = koffi();
  const format = FLOAT_32 + (callback ? NOT_INTERLEAVED : 0);
  const Params = struct({ device: "int", channels: "int", format: "ulong", latencySeconds: "double", extra: "void*" });
  return {
    type: pointer(Params),
    values: directions.map((direction) => (direction.channels > 0 ? { ...direction, format, extra: null } : null)),
  };
}

/** Gives 0, or the error that opening a stream of this format would give. */
export function tryFormat(format: StreamFormat): Promise<number> {
  const { type, values } = parametersOf(format);
  return callAsync(portAudio().func("Pa_IsFormatSupported", "int", [type, type, "double"]), ...values, format.rateHz);
}

export async function openStream(format: StreamFormat): Promise<{ status: number; stream: Pointer }> {
  const { rateHz, blockFrames, callback } = format;
  const { type, values } = parametersOf(format);
  const argumentTypes = ["void*", type, type, "double", "ulong", "ulong", "void*", "void*"];
  const open = portAudio().func("Pa_OpenStream", "int", argumentTypes);
  const stream = new BigUint64Array(new SharedArrayBuffer(8));
  const rest = [rateHz, blockFrames, NO_CLIP_NO_DITHER, callback?.code ?? null, callback?.data ?? null];
  return { status: await callAsync(open, stream, ...values, ...rest), stream: stream[0] ?? 0n };
}

/** The input latency plus the output latency. */
export function latencySecondsOf(stream: Pointer): number {
  const { struct, decode } = koffi();
  const Info = struct({ version: "int", input: "double", output: "double" });
  const { input, output } = decode(portAudio().func("void* Pa_GetStreamInfo(void*)")(stream), Info);
  return input + output;
}

/** The range of block sizes of an ASIO device, as text. */
export function asioBlockRange({ index }: PaDevice): string | undefined {
  const sizes = Array.from({ length: 4 }, () => new Int32Array(1));
  const ask = portAudio().func("int PaAsio_GetAvailableBufferSizes(int, void*, void*, void*, void*)");
  return ask(index, ...sizes) === 0 ? `${sizes[0]} to ${sizes[1]}` : undefined;
}
