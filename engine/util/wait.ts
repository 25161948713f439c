import { setTimeout as sleep } from "node:timers/promises";

const POLL_MS = 5;

/** Resolves to whether the condition came true in time. It counts polls, so a stall of the process is not timed. */
export async function waitUntil(condition: () => boolean, timeoutMs: number): Promise<boolean> {
  for (let waitedMs = 0; !condition() && waitedMs < timeoutMs; waitedMs += POLL_MS) await sleep(POLL_MS);
  return condition();
}

/** Resolves to whether `work` resolved or rejected in time. */
export function settlesWithin(work: Promise<unknown>, timeoutMs: number): Promise<boolean> {
  let isSettled = false;
  void Promise.allSettled([work]).then(() => {
    isSettled = true;
  });
  return waitUntil(() => isSettled, timeoutMs);
}
