/** What a process needs in order to run for a whole show. */
import { setFlagsFromString } from "node:v8";

/** V8 would let a busy heap reach four times what it holds before it collected the old objects. */
export const keepHeapSmall = (): void => setFlagsFromString("--heap-growing-percent=50");

/** Resolves when the process is asked to stop, or its supervisor has gone. Further signals do not cut a fade short. */
export function stopRequested(): Promise<void> {
  // Node undoes `nohup`, so its rule is kept here: a hang-up ends only what was writing to the terminal.
  const isInTerminal = process.stdout.isTTY;
  return new Promise((resolve) => {
    for (const event of ["SIGINT", "SIGTERM", "disconnect"]) process.on(event, () => resolve());
    process.on("SIGHUP", () => isInTerminal && resolve());
  });
}
