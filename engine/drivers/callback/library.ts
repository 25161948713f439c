/** Loads the native callback, and the system's functions that it waits and wakes with. */
import { createRequire } from "node:module";
import { koffi, type Library, loadLibraryFile, macLibSystem, ownProcess, type Pointer } from "../../system/native.js";
import { CALLBACK_TARGETS, type CallbackTarget, callbackFileOf } from "./targets.js";

const TARGET = `${process.platform}-${process.arch}`;

/** LOCKSTEP_NO_CALLBACK makes the drivers run as on a system that has no binary, for tests and benchmarks. */
export const hasCallback = (): boolean => TARGET in CALLBACK_TARGETS && !process.env.LOCKSTEP_NO_CALLBACK;

let library: Library | undefined;

/** The library is never unloaded, because that would crash a running callback. */
export function callbackLibrary(): Library {
  library ??= loadLibraryFile(
    createRequire(import.meta.url).resolve(`#callback/${callbackFileOf(TARGET as CallbackTarget)}`),
  );
  return library;
}

interface Signalling {
  readonly wake: Pointer;
  readonly wait: Pointer;
  readonly errnoLocation?: Pointer;
  readonly signals?: readonly bigint[];
}

function windowsEvents(): Signalling {
  const kernel = koffi().load("kernel32.dll");
  const createEvent = (): bigint =>
    BigInt(kernel.func("intptr_t CreateEventW(void*, int, int, void*)")(null, 0, 0, null));
  const [wake, wait] = [kernel.symbol("SetEvent"), kernel.symbol("WaitForSingleObject")];
  return { wake, wait, signals: [createEvent(), createEvent()] };
}

function machSemaphores(): Signalling {
  const system = macLibSystem();
  const task: number = koffi().decode(system.symbol("mach_task_self_"), "uint32_t");
  const createSemaphore = (): bigint => {
    const semaphore = new Uint32Array(1);
    system.func("int semaphore_create(uint32_t, void*, int, int)")(task, semaphore, 0, 0);
    return BigInt(semaphore[0] ?? 0);
  };
  const [wake, wait] = [system.symbol("semaphore_signal"), system.symbol("semaphore_timedwait")];
  return { wake, wait, signals: [createSemaphore(), createSemaphore()] };
}

export function createSignalling(): Signalling {
  if (process.platform === "win32") return windowsEvents();
  if (process.platform === "darwin") return machSemaphores();
  const syscall = ownProcess().symbol("syscall");
  return { wake: syscall, wait: syscall, errnoLocation: ownProcess().symbol("__errno_location") };
}
