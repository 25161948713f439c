/** One half of the console, as a child of `lockstep start`, which sends it its job. */
import { once } from "node:events";
import { ignoreClosedOutput, reportFailure } from "./output.js";
import { type ChildMessage, HEARTBEAT_MS } from "./supervised.js";

const tell = (message: ChildMessage<unknown>): unknown => process.send?.(message, () => {});
const onReady = (facts: unknown): unknown => tell({ type: "ready", facts });

const role = process.argv[2];
process.title = `lockstep ${role}`;
ignoreClosedOutput();
setInterval(() => tell({ type: "alive" }), HEARTBEAT_MS).unref();
try {
  const [job] = await once(process, "message");
  // Until the half has set up its own way of stopping, there is nothing to fade.
  const quit = (): never => process.exit(0);
  process.on("disconnect", quit);
  const run = role === "engine" ? (await import("./engine.js")).runEngine : (await import("./bridge.js")).runBridge;
  process.off("disconnect", quit);
  await run(job, onReady);
} catch (error) {
  reportFailure(error);
  process.exit(1);
}
