import { existsSync } from "node:fs";
import { hex, MackieUnit } from "./mackie.js";
import { launch, until } from "./processes.js";

/** A Mackie unit at the far end of a real pseudo-terminal, which appears at `path`. */
export async function serialUnit(path) {
  const socat = launch("socat", [`pty,raw,echo=0,link=${path}`, "stdio"]);
  const unit = new MackieUnit();
  socat.child.stdout.setEncoding("latin1").on("data", (text) => unit.receive(Buffer.from(text, "latin1")));
  await until(() => existsSync(path));
  return Object.assign(unit, { send: (bytes) => socat.child.stdin.write(hex(bytes)), unplug: () => socat.stop() });
}
