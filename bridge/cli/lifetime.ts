/** Resolves when the process is asked to stop, or its supervisor has gone. Further signals do not cut a fade short. */
export function stopRequested(): Promise<void> {
  // Node undoes `nohup`, so its rule is kept here: a hang-up ends only what was writing to the terminal.
  const isInTerminal = process.stdout.isTTY;
  return new Promise((resolve) => {
    for (const event of ["SIGINT", "SIGTERM", "disconnect"]) process.on(event, () => resolve());
    process.on("SIGHUP", () => isInTerminal && resolve());
  });
}
