/** Heap and signal set-up for the processes that run for a whole show. */
import { setFlagsFromString } from "node:v8";

/** By default V8 lets a busy heap grow to four times its live size before it collects old objects. */
export const keepHeapSmall = (): void => setFlagsFromString("--heap-growing-percent=50");

/** Resolves when the process is asked to stop, or its supervisor has gone. Later signals do not cut the fade-out. */
export function stopRequested(): Promise<void> {
  // Node resets the signal that `nohup` ignores. So SIGHUP stops the process only if it writes to a terminal.
  const isInTerminal = process.stdout.isTTY;
  return new Promise((resolve) => {
    for (const event of ["SIGINT", "SIGTERM", "disconnect"]) process.on(event, () => resolve());
    process.on("SIGHUP", () => isInTerminal && resolve());
  });
}
