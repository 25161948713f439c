/** One half of the console, as a child of its supervisor, which sends it its job. */
import { once } from "node:events";
import { type ChildMessage, HEARTBEAT_MS } from "../../supervisor/supervised.js";
import { stopRequested } from "../common/lifetime.js";
import { afterFlush, ignoreClosedOutput, reportFailure } from "../common/output.js";
import type { EngineJob } from "./engine.js";

const tell = (message: ChildMessage<unknown, unknown>): Promise<unknown> =>
  new Promise((resolve) => process.send?.(message, resolve));
const onFacts = (facts: unknown): unknown => tell({ type: "ready", facts });

async function loadEngine(): Promise<(job: EngineJob) => Promise<void>> {
  const [{ runEngine }, { abandonProcess }] = await Promise.all([
    import("./engine.js"),
    import("../../../engine/index.js"),
  ]);
  return async (job) => {
    const outcome = await runEngine(job, stopRequested(), onFacts);
    if ("changes" in outcome) await tell({ type: "restart", ...outcome });
    afterFlush(() => abandonProcess("exitCode" in outcome ? outcome.exitCode : 0));
  };
}

const role = process.argv[2];
process.title = `lockstep ${role}`;
ignoreClosedOutput();
setInterval(() => tell({ type: "alive" }), HEARTBEAT_MS).unref();
try {
  const [job] = await once(process, "message");
  // Until the half has set up its own way of stopping, there is nothing to fade.
  const quit = (): never => process.exit(0);
  process.on("disconnect", quit);
  const run = role === "engine" ? await loadEngine() : (await import("./bridge.js")).runBridge;
  process.off("disconnect", quit);
  await run(job, onFacts);
} catch (error) {
  reportFailure(error);
  process.exit(1);
}
