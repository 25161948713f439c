/** `lockstep start`: runs both halves, restarts either, and owns the terminal. */
import { rmSync } from "node:fs";
import { socketPath } from "../../engine/remote.js";
import { Desk } from "../desk.js";
import { linkToEngine } from "../transports/engine.js";
import type { BridgeFacts, BridgeJob } from "./bridge.js";
import type { EngineFacts, EngineJob } from "./engine.js";
import { stopRequested } from "./lifetime.js";
import type { BridgeFlags, EngineFlags } from "./options.js";
import { Screen } from "./screen.js";
import { Supervised } from "./supervised.js";

export async function start(show: string | undefined, flags: EngineFlags & BridgeFlags): Promise<void> {
  const socket = flags.socket ?? socketPath(String(process.pid));
  // Besides feeding the meters, this mirror is where a restarted engine gets the mix from.
  const desk = new Desk(linkToEngine(socket));
  const screen = new Screen(desk);
  const halves: Supervised<unknown>[] = [];

  const succeeded = await new Promise<boolean>((resolve) => {
    void stopRequested().then(() => resolve(true));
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
      driver: facts?.driver ?? flags.driver,
      resume: facts && {
        showText: facts.showText,
        values: new Map([...desk.settings].map(([address, { value }]) => [address, value])),
      },
    });
    const bridgeJob = (facts?: BridgeFacts): BridgeJob => ({
      ...flags,
      socket,
      osc: facts?.oscPort ?? flags.osc,
      profiles: facts?.profiles,
    });
    halves.push(
      new Supervised({ ...shared, role: "engine", job: engineJob }),
      new Supervised({ ...shared, role: "bridge", job: bridgeJob }),
    );
  });

  screen.close();
  desk.close();
  await Promise.all(halves.map((half) => half.stop()));
  if (flags.socket === undefined && process.platform !== "win32") rmSync(socket, { force: true });
  process.exitCode = succeeded ? 0 : 1;
}
