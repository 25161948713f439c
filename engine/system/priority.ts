/** Real-time scheduling of the calling thread. */
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { koffi, macLibSystem, ownProcess } from "./native.js";
import { forThisSystem } from "./platform.js";

export interface RealTimeRequest {
  /** The priority of the driver's thread on Linux, from 1 to 99. */
  readonly priority: number;
  /** How often the thread has work. macOS needs this. */
  readonly periodSeconds: number;
}

export const PRIORITY_CURE = forThisSystem({
  linux:
    'Put "@audio - rtprio 95" in /etc/security/limits.d/audio.conf, join that group with "sudo usermod -aG audio $USER", and log in again.',
  darwin: "Start Lockstep from Terminal, and not as a background job of launchd.",
  win32: 'Start the Multimedia Class Scheduler: run "sc config MMCSS start= auto" as administrator, and restart.',
});

const [SCHED_OTHER, SCHED_FIFO, SCHED_RR] = [0, 1, 2];
/** With this flag, new threads and processes do not inherit the real-time policy. */
const SCHED_RESET_ON_FORK = 0x4000_0000;
const LOWEST_PRIORITY = 1;
const THIS_THREAD = 0;
const CPU_SET_BYTES = 128;

const setScheduler = (policy: number, priority: number, thread = THIS_THREAD): boolean =>
  process.platform === "linux" &&
  ownProcess().func("int sched_setscheduler(int, int, int*)")(thread, policy, [priority]) === 0;

function priorityOf(thread: number): number {
  const priority = new Int32Array(1);
  ownProcess().func("int sched_getparam(int, void*)")(thread, priority);
  return priority[0] ?? 0;
}

/** Asks for one step below the driver's thread, which must be able to interrupt a stalled engine. */
function raiseOnLinux({ priority }: RealTimeRequest): boolean {
  const limit = Number(/realtime priority\s+(\d+)/.exec(readFileSync("/proc/self/limits", "utf8"))?.[1] ?? 0);
  // The user's limit may be below the audio server's priority.
  return [priority, limit].some((ceiling) => ceiling > LOWEST_PRIORITY && setScheduler(SCHED_FIFO, ceiling - 1));
}

function raiseOnMac({ periodSeconds }: RealTimeRequest): boolean {
  const [system, TIME_CONSTRAINT_POLICY] = [macLibSystem(), 2];
  const timebase = new Uint32Array(2);
  system.func("int mach_timebase_info(void*)")(timebase);
  const [nanoseconds = 1, ticks = 1] = timebase;
  // The system refuses to promise more than 50 ms of work.
  const period = (Math.min(periodSeconds, 0.1) * 1e9 * ticks) / nanoseconds;
  // The fields are period, computation, constraint and preemptible.
  const policy = Uint32Array.of(period, period / 2, period, 1);
  const setPolicy = system.func("int thread_policy_set(uint32_t, int, void*, uint32_t)");
  return setPolicy(system.func("uint32_t mach_thread_self()")(), TIME_CONSTRAINT_POLICY, policy, policy.length) === 0;
}

function raiseOnWindows(): boolean {
  const [scheduler, HIGH] = [koffi().load("avrt.dll"), 1];
  // Timeouts would otherwise be rounded up to 15.6 ms.
  koffi().load("winmm.dll").func("uint32_t timeBeginPeriod(uint32_t)")(1);
  const task = scheduler.func("void* AvSetMmThreadCharacteristicsW(str16, void*)")("Pro Audio", new Uint32Array(1));
  if (task) scheduler.func("int AvSetMmThreadPriority(void*, int)")(task, HIGH);
  return !!task;
}

/** Asks for real-time priority for the calling (audio) thread. Returns whether it was granted. */
export function raisePriority(request: RealTimeRequest): boolean {
  try {
    return forThisSystem({ linux: raiseOnLinux, darwin: raiseOnMac, win32: raiseOnWindows })(request);
  } catch {
    return false;
  }
}

/**
 * Call on a real-time audio thread that takes turns with the driver's thread (Linux only). Raises the driver's thread
 * above the caller, and pins both to one core: waking another core twice a block would cost more than the copying does.
 */
export function pairWithDriverThread(thread: number): void {
  const ownPriority = thread === 0 ? 0 : priorityOf(THIS_THREAD);
  if (ownPriority === 0) return;
  if (priorityOf(thread) <= ownPriority && !setScheduler(SCHED_FIFO, ownPriority + 1, thread)) return;
  const core: number = ownProcess().func("int sched_getcpu()")();
  const cores = new Uint8Array(CPU_SET_BYTES);
  cores[core >> 3] = 1 << (core & 7);
  const pin = ownProcess().func("int sched_setaffinity(int, size_t, void*)");
  for (const each of [thread, THIS_THREAD]) pin(each, CPU_SET_BYTES, cores);
}

/**
 * Call on a thread that fader moves pass through (Linux only). Gives it the lowest real-time priority, provided that
 * the audio thread is real-time, and so still ahead, and that there is more than one core.
 */
export function setControlPriority(isAudioRealTime: boolean): void {
  try {
    // Under a real-time CPU limit, which RealtimeKit sets, one long task would get the whole process killed.
    const isUnlimited = /realtime timeout\s+unlimited/.test(readFileSync("/proc/self/limits", "utf8"));
    if (isAudioRealTime && isUnlimited && availableParallelism() > 1)
      setScheduler(SCHED_RR | SCHED_RESET_ON_FORK, LOWEST_PRIORITY);
    else if (!isAudioRealTime) setScheduler(SCHED_OTHER | SCHED_RESET_ON_FORK, 0);
  } catch {
    // The thread keeps its normal priority.
  }
}
