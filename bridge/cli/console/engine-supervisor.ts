/** Keeps an engine running as a child process, and gives each new one the device and the mix of the one before. */
import { resolve } from "node:path";
import type { EngineRestartState } from "../../../engine/index.js";
import { Heartbeat } from "../../../engine/remote.js";
import type { EngineClient } from "../../client/engine-client.js";
import { FIRST_INHERITED_FILE, Supervisor, type SupervisorOptions } from "../../supervisor/supervisor.js";
import { Watchdog } from "../../supervisor/watchdog.js";
import type { AudioFlags } from "../common/options.js";
import { type LockedFolder, lockStateFolder } from "../common/state-folder.js";
import type { EngineJob } from "./run-engine.js";

/** This is long because an engine may be busy with a large file or a new plug-in, and killing it stops the sound. */
const HANG_LIMIT_MS = 20_000;

interface EngineSupervisorOptions
  extends Pick<SupervisorOptions<EngineJob, EngineRestartState>, "print" | "onReady" | "onFailure" | "restartState"> {
  readonly job: EngineJob;
  /** The supervisor releases this folder when it stops, or moves to another show. */
  readonly state: LockedFolder;
  /** Holds the latest values, which a restarted engine is given. */
  readonly client: EngineClient;
}

const folderOf = ({ folder, lockFile }: LockedFolder): Partial<EngineJob> => ({ state: folder, lockFile });

export class EngineSupervisor extends Supervisor<EngineJob, EngineRestartState> {
  /** `sinceMs` is when this show's engine was first ready. Older values in the client are another show's. */
  private readonly show: { path?: string; state: LockedFolder; sinceMs: number };

  constructor({ job, state, client, onReady, ...rest }: EngineSupervisorOptions) {
    const heartbeat = Heartbeat.create();
    const watchdog = heartbeat && new Watchdog(heartbeat, job.patience);
    const show = { path: job.show, state, sinceMs: 0 };
    const resumeFrom = (restartState: EngineRestartState): Partial<EngineJob> => {
      const atMs = client.meters?.atMs ?? 0;
      const settings = atMs >= show.sinceMs ? [...client.settings] : [];
      return {
        fresh: false,
        // Pins the device: if it is slow to return, `auto` must not choose another card, or none.
        driver: restartState.status.driver,
        lastDevice: restartState.lastDevice,
        last: { ...restartState, atMs, values: new Map(settings.map(([address, { value }]) => [address, value])) },
      };
    };
    super({
      ...rest,
      role: "engine",
      job: { ...job, ...folderOf(state), heartbeatFile: heartbeat && FIRST_INHERITED_FILE + 1 },
      carryOver: (last) => ({ blockedPlugins: [...(watchdog?.blockedPlugins ?? [])], ...(last && resumeFrom(last)) }),
      hangLimitMs: HANG_LIMIT_MS * job.patience,
      // The engine inherits the folder's lock, so that the lock is held until its last save.
      files: ({ lockFile = state.lockFile }) => (heartbeat ? [lockFile, heartbeat.file] : [lockFile]),
      checkForHang: (silentMs) => watchdog?.checkForHang(silentMs),
      onExit: (signal) => !!watchdog?.onExit(signal),
      onReady() {
        // From here on the engine's saved state lists the blocked plug-ins.
        watchdog?.blockedPlugins.clear();
        onReady();
      },
    });
    this.show = show;
  }

  /** Restarts on another device, rate or buffer size, with the same mix. If that is refused, the old one goes on. */
  changeDevice(flags: Partial<AudioFlags>): Promise<void> {
    return this.change({ ...flags, lastDevice: undefined, passedOver: undefined });
  }

  /** Starts another show as `start` would, in `folder` or its default one. If that fails, the old show goes on. */
  async changeShow(path: string, folder?: string): Promise<void> {
    const { show } = this;
    if (show.path !== undefined && resolve(show.path) === resolve(path)) return;
    const state = await lockStateFolder(path, folder);
    try {
      await this.change({ show: path, ...folderOf(state), last: undefined, blockedPlugins: [] });
    } catch (error) {
      state.release();
      throw error;
    }
    show.state.release();
    Object.assign(show, { path, state, sinceMs: Date.now() });
  }

  override async stop(): Promise<void> {
    await super.stop();
    this.show.state.release();
  }
}
