/** Keeps an engine running as a child process, and gives each new one the device and the mix of the one before. */
import type { EngineRestartState } from "../../../engine/index.js";
import { Heartbeat } from "../../../engine/remote.js";
import type { EngineClient } from "../../client/engine-client.js";
import { FIRST_INHERITED_FILE, Supervisor, type SupervisorOptions } from "../../supervisor/supervisor.js";
import { Watchdog } from "../../supervisor/watchdog.js";
import type { LockedFolder } from "../common/state-folder.js";
import type { EngineJob } from "./run-engine.js";

/** This is long because an engine may be busy with a large file or a new plug-in, and killing it stops the sound. */
const HANG_LIMIT_MS = 20_000;

export interface EngineSupervisorOptions
  extends Pick<SupervisorOptions<EngineJob, EngineRestartState>, "print" | "onReady" | "onFailure"> {
  readonly job: EngineJob;
  readonly state: LockedFolder;
  /** Holds the latest values, which a restarted engine is given. */
  readonly client: EngineClient;
  /** The restart state of an engine that ran before this supervisor. */
  readonly restartState?: EngineRestartState;
}

/** To change the engine's device, call `change` on the result with the new flags, `driver` and `lastDevice: undefined`. */
export function superviseEngine(options: EngineSupervisorOptions): Supervisor<EngineJob, EngineRestartState> {
  const { job, state, client, onReady, ...rest } = options;
  const heartbeat = Heartbeat.create();
  const watchdog = heartbeat && new Watchdog(heartbeat, job.patience);
  const resumeFrom = (restartState: EngineRestartState): Partial<EngineJob> => ({
    fresh: false,
    // Pins the device: if it is slow to return, `auto` must not choose another card, or none.
    driver: restartState.status.driver,
    lastDevice: restartState.lastDevice,
    last: {
      ...restartState,
      atMs: client.meters?.atMs ?? 0,
      values: new Map([...client.settings].map(([address, { value }]) => [address, value])),
    },
  });
  return new Supervisor({
    ...rest,
    role: "engine",
    job: { ...job, state: state.folder, heartbeatFile: heartbeat && FIRST_INHERITED_FILE + 1 },
    carryOver: (last) => ({ blockedPlugins: [...(watchdog?.blockedPlugins ?? [])], ...(last && resumeFrom(last)) }),
    hangLimitMs: HANG_LIMIT_MS * job.patience,
    // The engine inherits the folder's lock, so that the lock is held until its last save.
    files: heartbeat ? [state.lockFile, heartbeat.file] : [state.lockFile],
    checkForHang: (silentMs) => watchdog?.checkForHang(silentMs),
    onExit: (signal) => !!watchdog?.onExit(signal),
    onReady() {
      // From here on the engine's saved state lists the blocked plug-ins.
      watchdog?.blockedPlugins.clear();
      onReady();
    },
  });
}
