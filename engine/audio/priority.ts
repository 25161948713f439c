/** Real-time scheduling of the calling thread. Linux only. */
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { ownProcess } from "./native.js";

const [SCHED_OTHER, SCHED_FIFO, SCHED_RR] = [0, 1, 2];
/** Threads and processes that it starts are ordinary ones. */
const SCHED_RESET_ON_FORK = 0x4000_0000;
const LOWEST_PRIORITY = 1;

const schedule = (policy: number, priority: number): boolean =>
  process.platform === "linux" &&
  ownProcess().func("int sched_setscheduler(int, int, int*)")(0, policy, [priority]) === 0;

/** For the audio thread. Returns whether it was given. */
export const raisePriority = (priority: number): boolean => schedule(SCHED_FIFO, priority);

/**
 * For a thread that a fader move passes through: runs it ahead of ordinary programs, provided that the audio thread is
 * further ahead still, and that it cannot take the only core.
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
