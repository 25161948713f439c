/** Calls Windows' COM objects through koffi. */

import { callAside, koffi, type NativeFunction, type Pointer } from "../../system/native.js";
import { UserError } from "../../util/errors.js";

/** A method's place in its interface's table, and the types that follow the object. */
export type Method = readonly [slot: number, ...types: string[]];

const [P, U32, I64] = ["void*", "uint32_t", "int64_t"];

export const RELEASE: Method = [2];
export const ENUMERATOR = {
  id: "a95664d2-9614-4f35-a746-de8db63617e6",
  classId: "bcde0395-e52f-467c-8e3d-c4579291692e",
  enumEndpoints: [3, U32, U32, P],
  getDefaultEndpoint: [4, U32, U32, P],
} as const;
export const COLLECTION = { getCount: [3, P], item: [4, U32, P] } as const;
export const ENDPOINT = { activate: [3, P, U32, P, P], openProperties: [4, U32, P], getId: [5, P] } as const;
export const PROPERTIES = { getValue: [5, P, P] } as const;
export const AUDIO_CLIENT = {
  id: "1cb9ad4c-dbfa-4c32-b178-c2f568a703b2",
  initialize: [3, U32, U32, I64, I64, P, P],
  getBufferSize: [4, P],
  getStreamLatency: [5, P],
  getCurrentPadding: [6, P],
  isFormatSupported: [7, U32, P, P],
  getMixFormat: [8, P],
  getDevicePeriod: [9, P, P],
  start: [10],
  stop: [11],
  setEventHandle: [13, P],
  getService: [14, P, P],
} as const;
export const RENDER_CLIENT = {
  id: "f294acfc-3146-4483-a7bf-addca7c260e2",
  getBuffer: [3, U32, P],
  releaseBuffer: [4, U32, U32],
} as const;
export const CAPTURE_CLIENT = {
  id: "c8adbd64-e71e-48a0-a4de-185c395cd317",
  getBuffer: [3, P, P, P, P, P],
  releaseBuffer: [4, U32],
} as const;

export const ANY_CONTEXT = 23;
/** Windows counts time in steps of 100 ns. */
export const TICKS_PER_SECOND = 10_000_000;

export const RESULT = {
  unsupportedFormat: 0x8889_0008 | 0,
  bufferNotAligned: 0x8889_0019 | 0,
  bufferSizeError: 0x8889_0016 | 0,
  invalidPeriod: 0x8889_0020 | 0,
} as const;

const CAUSES: Readonly<Record<string, string>> = {
  "88890004": "it has been unplugged, or its format has been changed",
  "8889000a": "it is busy: another program has it in exclusive mode. Close that program",
  "8889000e":
    'it does not allow exclusive mode. Allow that in its properties, under "Advanced", or use --driver wasapi',
  "88890010": 'the Windows Audio service is not running. Start it with "net start audiosrv"',
  "80070005": "Windows does not let it be heard. Turn on microphone access for desktop apps, in Settings under Privacy",
};

/** `subject` is the device. */
export function check(result: number, subject: string): void {
  if (result >= 0) return;
  const code = (result >>> 0).toString(16);
  throw new UserError(`${subject}: ${CAUSES[code] ?? `Windows gave the error 0x${code}`}.`);
}

export const ole = (declaration: string): NativeFunction => koffi().load("ole32.dll").func(declaration);

/** Each thread that calls COM does this first. Node's pool then needs nothing more. */
export function joinCom(): void {
  const MULTITHREADED = 0;
  ole("int CoInitializeEx(void*, uint32_t)")(null, MULTITHREADED);
}

/** In Windows' order of bytes. */
export function guid(text: string): Buffer {
  const groups = text.split("-").map((group) => Buffer.from(group, "hex"));
  return Buffer.concat(groups.map((bytes, index) => (index < 3 ? bytes.reverse() : bytes)));
}

/** The function takes the object first. */
export function methodOf(object: Pointer, [slot, ...types]: Method): NativeFunction {
  const { decode, proto, sizeof } = koffi();
  const code: Pointer = decode(decode(object, P), slot * sizeof(P), P);
  return decode(code, proto("int32_t", [P, ...types]));
}

export const call = (object: Pointer, method: Method, ...args: unknown[]): number =>
  methodOf(object, method)(object, ...args);

/** For a method that waits for the audio service or a driver, either of which may hang. */
export const request = (object: Pointer, method: Method, ...args: unknown[]): Promise<number> =>
  callAside(methodOf(object, method), object, ...args);

/** For a method whose last argument receives a pointer or a number. */
export async function get(subject: string, object: Pointer, method: Method, ...args: unknown[]): Promise<bigint> {
  const received = new BigUint64Array(new SharedArrayBuffer(8));
  check(await request(object, method, ...args, received), subject);
  return received[0] ?? 0n;
}
