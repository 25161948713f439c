/** Calls Windows' COM objects through koffi. */
import { callInBackground, koffi, type NativeFunction, type Pointer } from "../../system/native.js";
import { UserError } from "../../util/errors.js";
import type { Method } from "./interfaces.js";

const IN_USE = "8889000a";
const CAUSES: Readonly<Record<string, string>> = {
  "88890004": "it has been unplugged, or its format has been changed",
  [IN_USE]: "it is busy: another program has it in exclusive mode. Close that program",
  "8889000e":
    'it does not allow exclusive mode. Allow that in its properties, under "Advanced", or use --driver wasapi',
  "88890010": 'the Windows Audio service is not running. Start it with "net start audiosrv"',
  "80070005": "Windows denies access to it. Turn on microphone access for desktop apps, in Settings under Privacy",
};

export class DeviceBusy extends UserError {}

/** Throws if an HRESULT is an error. `subject` names the device in the message. */
export function checkResult(result: number, subject: string): void {
  if (result >= 0) return;
  const code = (result >>> 0).toString(16);
  const message = `${subject}: ${CAUSES[code] ?? `Windows gave the error 0x${code}`}.`;
  throw code === IN_USE ? new DeviceBusy(message) : new UserError(message);
}

export const oleFunction = (declaration: string): NativeFunction => koffi().load("ole32.dll").func(declaration);

/** Call on each thread before it uses COM. Node's thread pool then needs no call of its own. */
export function initializeCom(): void {
  const MULTITHREADED = 0;
  oleFunction("int CoInitializeEx(void*, uint32_t)")(null, MULTITHREADED);
}

/** The bytes of a GUID, in Windows' order. */
export function guid(text: string): Buffer {
  const groups = text.split("-").map((group) => Buffer.from(group, "hex"));
  return Buffer.concat(groups.map((bytes, index) => (index < 3 ? bytes.reverse() : bytes)));
}

/** The returned function takes the object as its first argument. */
export function methodOf(object: Pointer, [slot, ...types]: Method): NativeFunction {
  const { decode, proto, sizeof } = koffi();
  const code: Pointer = decode(decode(object, "void*"), slot * sizeof("void*"), "void*");
  return decode(code, proto("int32_t", ["void*", ...types]));
}

export const call = (object: Pointer, method: Method, ...args: unknown[]): number =>
  methodOf(object, method)(object, ...args);

/** Calls on another thread. Use it for a method that waits for the audio service or a driver, which may hang. */
export const callAsync = (object: Pointer, method: Method, ...args: unknown[]): Promise<number> =>
  callInBackground(methodOf(object, method), object, ...args);

/** Like `callAsync`, for a method whose last argument receives a pointer or a number. Returns that value. */
export async function getOutput(subject: string, object: Pointer, method: Method, ...args: unknown[]): Promise<bigint> {
  const received = new BigUint64Array(new SharedArrayBuffer(8));
  checkResult(await callAsync(object, method, ...args, received), subject);
  return received[0] ?? 0n;
}
