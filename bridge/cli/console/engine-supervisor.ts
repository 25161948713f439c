/** Keeps an engine running as a child process, and gives each new one the device and the mix of the one before. */
import type { EngineFacts } from "../../../engine/index.js";
import { Heartbeat } from "../../../engine/remote.js";
import type { EngineClient } from "../../client/engine-client.js";
import { FIRST_FILE, Supervised, type Supervision } from "../../supervisor/supervised.js";
import { Watchdog } from "../../supervisor/watchdog.js";
import type { ClaimedState } from "../common/state-folder.js";
import type { EngineJob } from "./engine.js";

/** An engine may be busy with a large file or a new plug-in, and to end it would stop the sound. */
const FROZEN_MS = 20_000;

export interface EngineSupervision
  extends Pick<Supervision<EngineJob, EngineFacts>, "print" | "onReady" | "onFailure"> {
  readonly job: EngineJob;
  readonly state: ClaimedState;
  /** A mirror of the engine, which is where a restarted one gets the latest values from. */
  readonly client: EngineClient;
  /** Of an engine that ran before this supervisor. */
  readonly facts?: EngineFacts;
}

/** To change its device, give `change` the new flags, with `driver`, and with `route: undefined`. */
export function superviseEngine({
  job,
  state,
  client,
  onReady,
  ...rest
}: EngineSupervision): Supervised<EngineJob, EngineFacts> {
  const witness = Heartbeat.create();
  const coroner = witness && new Watchdog(witness, job.patience);
  const resuming = (facts: EngineFacts): Partial<EngineJob> => ({
    fresh: false,
    // So that `auto` does not come back silent, or on another card, when the device is slow to return.
    driver: facts.status.driver,
    route: facts.route,
    last: {
      ...facts,
      atMs: client.meters?.atMs ?? 0,
      values: new Map([...client.settings].map(([address, { value }]) => [address, value])),
    },
  });
  return new Supervised({
    ...rest,
    role: "engine",
    job: { ...job, state: state.folder, witness: witness && FIRST_FILE + 1 },
    carryOver: (facts) => ({ culprits: [...(coroner?.culprits ?? [])], ...(facts && resuming(facts)) }),
    frozenMs: FROZEN_MS * job.patience,
    // The engine shares the lock, so that it lasts until the last save.
    files: witness ? [state.lock, witness.file] : [state.lock],
    examine: (silentMs) => coroner?.examine(silentMs),
    inquire: (signal) => !!coroner?.inquire(signal),
    onReady() {
      // From here on its saved state has them.
      coroner?.culprits.clear();
      onReady();
    },
  });
}
