/** Devices at the far end of a real pseudo-terminal, which appears at `path`. */
import { existsSync } from "node:fs";
import { launch } from "../processes/launch.js";
import { until } from "../wait.js";
import { hex, MackieUnit } from "./mackie-unit.js";

export const serialFlags = (profile, path) => ["--surface", `${profile}@serial:${path}`];

async function terminalFor(device, path) {
  const socat = launch("socat", [`pty,raw,echo=0,link=${path}`, "stdio"]);
  socat.child.stdin.on("error", () => {});
  socat.child.stdout.setEncoding("latin1").on("data", (text) => device.receive(Buffer.from(text, "latin1")));
  await until(() => existsSync(path));
  return socat;
}

export async function serialUnit(path) {
  const unit = new MackieUnit();
  const socat = await terminalFor(unit, path);
  return Object.assign(unit, { send: (bytes) => socat.child.stdin.write(hex(bytes)), unplug: () => socat.stop() });
}

/** An emulated board, which runs in real time for as long as it is plugged in. */
export async function serialBoard(path, board) {
  const socat = await terminalFor(board, path);
  let lastMs = performance.now();
  const timer = setInterval(() => {
    // After a pause the board runs for at most 20 ms, and does not catch up.
    const dueMs = Math.min(20, performance.now() - lastMs);
    lastMs = performance.now();
    socat.child.stdin.write(board.run(dueMs).takeSent());
  }, 2);
  void socat.ended.then(() => clearInterval(timer));
  return { unplug: () => socat.stop() };
}
