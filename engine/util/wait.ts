import { setTimeout as sleep } from "node:timers/promises";

const POLL_MS = 5;

/** Resolves to whether the condition came true in time. It counts polls, so a pause of this process costs no time. */
export async function waitUntil(condition: () => boolean, timeoutMs: number): Promise<boolean> {
  for (let waitedMs = 0; !condition() && waitedMs < timeoutMs; waitedMs += POLL_MS) await sleep(POLL_MS);
  return condition();
}

/** Resolves to whether the work ended in time, well or badly. */
export function settlesWithin(work: Promise<unknown>, timeoutMs: number): Promise<boolean> {
  let isSettled = false;
  const settle = (): void => {
    isSettled = true;
  };
  work.then(settle, settle);
  return waitUntil(() => isSettled, timeoutMs);
}
