/** `lockstep start`: runs both halves, restarts either, and owns the terminal. */
import { rmSync } from "node:fs";
import type { EngineFacts } from "../../engine/index.js";
import { socketPath, Witness } from "../../engine/remote.js";
import { Desk } from "../desk.js";
import { linkToEngine } from "../transports/engine.js";
import type { BridgeFacts, BridgeJob } from "./bridge.js";
import { Coroner } from "./coroner.js";
import type { EngineJob } from "./engine.js";
import { stopRequested } from "./lifetime.js";
import { linkIn } from "./link.js";
import type { BridgeFlags, EngineFlags } from "./options.js";
import { secretIn } from "./page.js";
import { Screen } from "./screen.js";
import { claimState } from "./state.js";
import { FIRST_FILE, Supervised } from "./supervised.js";

/** An engine may be busy with a large file or a new plug-in, and to end it would stop the sound. */
const FROZEN_MS = { engine: 20_000, bridge: 5000 } as const;

export async function start(show: string | undefined, flags: EngineFlags & BridgeFlags): Promise<void> {
  const stopping = stopRequested();
  const state = await claimState(show, flags.state);
  const secret = secretIn(state.folder, flags);
  const link = linkIn(state.folder, flags);
  const witness = Witness.create();
  const coroner = witness && new Coroner(witness, flags.patience);
  const socket = flags.socket ?? socketPath(String(process.pid));
  // Besides feeding the meters, this mirror is where a restarted engine gets the latest values from.
  const desk = new Desk(linkToEngine(socket));
  const screen = new Screen(desk);
  const halves: Supervised<unknown>[] = [];

  const succeeded = await new Promise<boolean>((resolve) => {
    void stopping.then(() => resolve(true));
    const shared = {
      print: screen.print.bind(screen),
      onFailure: () => resolve(false),
      onReady(): void {
        const [engine, bridge] = halves;
        if (!engine?.isReady || !bridge?.isReady) return;
        // After the lines that the halves printed first.
        setImmediate(() => screen.print(`ready engine=${engine.pid} bridge=${bridge.pid}`, "stdout"));
      },
    };
    // The driver is pinned, so that `auto` does not come back silent when the device is slow to return.
    const engineJob = (facts?: EngineFacts): EngineJob => ({
      ...flags,
      show,
      socket,
      link,
      state: state.folder,
      fresh: flags.fresh && !facts,
      driver: facts?.status.driver ?? flags.driver,
      witness: witness && FIRST_FILE + 1,
      culprits: [...(coroner?.culprits ?? [])],
      last: facts && {
        ...facts,
        atMs: desk.meters?.atMs ?? 0,
        values: new Map([...desk.settings].map(([address, { value }]) => [address, value])),
      },
    });
    const bridgeJob = (facts?: BridgeFacts): BridgeJob => ({
      ...flags,
      socket,
      osc: facts?.oscPort ?? flags.osc,
      profiles: facts?.profiles,
      secret,
      lastHttpPort: facts?.httpPort,
    });
    halves.push(
      new Supervised({
        ...shared,
        role: "engine",
        job: engineJob,
        frozenMs: FROZEN_MS.engine * flags.patience,
        // The engine shares the lock, so that it lasts until the last save.
        files: witness ? [state.lock, witness.file] : [state.lock],
        examine: (silentMs) => coroner?.examine(silentMs),
        inquire: (signal) => !!coroner?.inquire(signal),
        onReady() {
          // From here on its saved state has them.
          coroner?.culprits.clear();
          shared.onReady();
        },
      }),
      new Supervised({ ...shared, role: "bridge", job: bridgeJob, frozenMs: FROZEN_MS.bridge * flags.patience }),
    );
  });

  screen.close();
  desk.close();
  await Promise.all(halves.map((half) => half.stop()));
  if (flags.socket === undefined && process.platform !== "win32") rmSync(socket, { force: true });
  state.release();
  process.exitCode = succeeded ? 0 : 1;
}
