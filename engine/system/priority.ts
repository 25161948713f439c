/** Real-time scheduling of the calling thread. */
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { koffi, macSystem, ownProcess } from "./native.js";
import { forThisSystem } from "./platform.js";

export interface Urgency {
  /** On Linux, from 1 to 99. */
  readonly priority: number;
  /** How often the thread has work, which macOS asks for. */
  readonly periodSeconds: number;
}

export const PRIORITY_CURE = forThisSystem({
  linux:
    'Put "@audio - rtprio 95" in /etc/security/limits.d/audio.conf, join that group with "sudo usermod -aG audio $USER", and log in again.',
  darwin: "Start Lockstep from Terminal, and not as a background job of launchd.",
  win32: 'Start the Multimedia Class Scheduler: run "sc config MMCSS start= auto" as administrator, and restart.',
});

const [SCHED_OTHER, SCHED_FIFO, SCHED_RR] = [0, 1, 2];
/** Threads and processes that it starts are ordinary ones. */
const SCHED_RESET_ON_FORK = 0x4000_0000;
const LOWEST_PRIORITY = 1;
const THIS_THREAD = 0;
const CPU_SET_BYTES = 128;

const schedule = (policy: number, priority: number, thread = THIS_THREAD): boolean =>
  process.platform === "linux" &&
  ownProcess().func("int sched_setscheduler(int, int, int*)")(thread, policy, [priority]) === 0;

function priorityOf(thread: number): number {
  const priority = new Int32Array(1);
  ownProcess().func("int sched_getparam(int, void*)")(thread, priority);
  return priority[0] ?? 0;
}

/** One step below the driver's thread, which must be able to interrupt a stalled engine. */
function raiseOnLinux({ priority }: Urgency): boolean {
  const limit = Number(/realtime priority\s+(\d+)/.exec(readFileSync("/proc/self/limits", "utf8"))?.[1] ?? 0);
  // A user's limit may be below what the server has.
  return [priority, limit].some((above) => above > LOWEST_PRIORITY && schedule(SCHED_FIFO, above - 1));
}

function raiseOnMac({ periodSeconds }: Urgency): boolean {
  const [system, TIME_CONSTRAINT_POLICY] = [macSystem(), 2];
  const timebase = new Uint32Array(2);
  system.func("int mach_timebase_info(void*)")(timebase);
  const [nanoseconds = 1, ticks = 1] = timebase;
  // The system refuses to promise more than 50 ms of work.
  const period = (Math.min(periodSeconds, 0.1) * 1e9 * ticks) / nanoseconds;
  // The period, the work in it, its deadline, and that it may be interrupted.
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

/** For the audio thread. Returns whether it was given. */
export function raisePriority(urgency: Urgency): boolean {
  try {
    return forThisSystem({ linux: raiseOnLinux, darwin: raiseOnMac, win32: raiseOnWindows })(urgency);
  } catch {
    return false;
  }
}

/**
 * For a real-time audio thread on Linux, which takes turns with the driver's thread. It puts that thread above itself,
 * and both on one core: waking another core twice a block would cost more than the copying does.
 */
export function pairWithThread(thread: number): void {
  const own = thread === 0 ? 0 : priorityOf(THIS_THREAD);
  if (own === 0) return;
  if (priorityOf(thread) <= own && !schedule(SCHED_FIFO, own + 1, thread)) return;
  const core: number = ownProcess().func("int sched_getcpu()")();
  const cores = new Uint8Array(CPU_SET_BYTES);
  cores[core >> 3] = 1 << (core & 7);
  const pin = ownProcess().func("int sched_setaffinity(int, size_t, void*)");
  for (const each of [thread, THIS_THREAD]) pin(each, CPU_SET_BYTES, cores);
}

/**
 * For a thread that a fader move passes through: runs it ahead of ordinary programs, provided that the audio thread is
 * further ahead still, and that it cannot take the only core. Linux only.
 */
export function followAudioThread(isAudioRealTime: boolean): void {
  try {
    // Under such a limit, which RealtimeKit sets, one long piece of work would get the whole process killed.
    const isUnlimited = /realtime timeout\s+unlimited/.test(readFileSync("/proc/self/limits", "utf8"));
    if (isAudioRealTime && isUnlimited && availableParallelism() > 1)
      schedule(SCHED_RR | SCHED_RESET_ON_FORK, LOWEST_PRIORITY);
    else if (!isAudioRealTime) schedule(SCHED_OTHER | SCHED_RESET_ON_FORK, 0);
  } catch {
    // It then takes its turn with everything else.
  }
}
