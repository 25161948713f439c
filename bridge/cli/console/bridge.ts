/** `lockstep bridge` */
import { setFlagsFromString } from "node:v8";
import { endpointText, socketPath } from "../../../engine/remote.js";
import type { Profile } from "../../../surface-config/index.js";
import { type BridgeOptions, startBridge } from "../../app/bridge.js";
import { serialPortsClosed } from "../../transports/serial.js";
import { keepHeapSmall, stopRequested } from "../common/lifetime.js";
import { linkFrom } from "../common/network-link.js";
import { type BridgeFlags, type RemoteFlags, remoteEndpoints } from "../common/options.js";
import { afterFlush, note, reportFailure, warn } from "../common/output.js";
import { newSecret } from "../common/secrets.js";
import { announcePage, pageOptions } from "../common/web-ui.js";

/** What a restart must keep. */
export type BridgeFacts = Pick<BridgeOptions, "remotes" | "profiles"> & { readonly httpPort?: number };

export interface BridgeJob extends BridgeFlags, RemoteFlags, Partial<Pick<BridgeOptions, "remotes" | "profiles">> {
  readonly secret?: string;
  readonly lastHttpPort?: number;
}

/** V8 would grow the space for new objects until each collection took 5 ms, and wait for helper threads as well. */
function keepPausesShort(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--no-parallel-scavenge");
}

/** `onFacts` is first called when the bridge is ready, and again whenever they change. */
export async function runBridge(job: BridgeJob, onFacts?: (facts: BridgeFacts) => void): Promise<void> {
  const stopping = stopRequested();
  keepPausesShort();
  keepHeapSmall();
  const engine = linkFrom(job, job.patience) ?? job.socket ?? socketPath();
  const profiles = new Map<string, Profile>(job.profiles);
  let tellFacts: (() => void) | undefined;
  const { ready, stop, remotes, page } = await startBridge({
    ...job,
    engine,
    surfaces: job.surface ?? [],
    isDetecting: job.detect,
    isMonitoring: !!job.monitor,
    remotes: job.remotes ?? remoteEndpoints(job),
    page: pageOptions(job, job.secret ?? newSecret(), job.lastHttpPort),
    onProfile(name, profile) {
      profiles.set(name, profile);
      tellFacts?.();
    },
    note,
    warn,
  });
  ready.catch((error) => {
    reportFailure(error);
    stop();
    afterFlush(() => process.exit(1));
  });
  if (page && page.port !== job.lastHttpPort) await announcePage(page);
  if (!onFacts) note(`looking for the engine at ${typeof engine === "string" ? engine : endpointText(engine)}`);
  void ready.then(
    () => {
      tellFacts = () => onFacts?.({ remotes, profiles, httpPort: page?.port });
      tellFacts();
      if (!onFacts) note(`ready bridge=${process.pid}`);
    },
    () => {},
  );
  await stopping;
  stop();
  await serialPortsClosed();
  process.exit(0);
}
