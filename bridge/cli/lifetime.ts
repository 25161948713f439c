const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Resolves when the process is asked to stop, or its supervisor has gone. Further signals do not cut a fade short. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const event of [...STOP_SIGNALS, "disconnect"]) process.on(event, () => resolve());
  });
}
