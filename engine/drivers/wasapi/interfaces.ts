/** The ids, methods and constants of the COM interfaces that the WASAPI driver uses. */

/** A method's index in its interface's vtable, and the types of its arguments after the object. */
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
