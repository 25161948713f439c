/** `lockstep bridge` */
import { socketPath } from "../../engine/remote.js";
import { type Bridge, type BridgeOptions, startBridge } from "../bridge.js";
import { stopRequested } from "./lifetime.js";
import type { BridgeFlags } from "./options.js";
import { note, warn } from "./output.js";

export interface BridgeJob extends BridgeFlags, Pick<BridgeOptions, "profiles"> {}

/** What a restart must keep. */
export type BridgeFacts = Pick<Bridge, "oscPort" | "profiles">;

export async function runBridge(job: BridgeJob, onReady?: (facts: BridgeFacts) => void): Promise<void> {
  const stopping = stopRequested();
  const socket = job.socket ?? socketPath();
  const { ready, stop, ...facts } = await startBridge({
    ...job,
    socket,
    surfaces: job.surface ?? [],
    oscPort: job.osc,
    note,
    warn,
  });
  if (!onReady) note(`looking for the engine at ${socket}`);
  void ready.then(() => (onReady ? onReady(facts) : note(`ready bridge=${process.pid}`)));
  await stopping;
  stop();
  process.exit(0);
}
