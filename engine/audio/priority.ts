import { ownProcess } from "./native.js";

const SCHED_FIFO = 1;

/** Asks for real-time scheduling of the calling thread, and returns whether it was given. Linux only. */
export function raisePriority(priority: number): boolean {
  if (process.platform !== "linux") return false;
  return ownProcess().func("int sched_setscheduler(int, int, int*)")(0, SCHED_FIFO, [priority]) === 0;
}
