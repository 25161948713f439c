/** Checks that surfaces and browsers can reach the console. */
import { once } from "node:events";
import { accessSync, constants } from "node:fs";
import { createServer } from "node:net";
import { causeOf, forThisSystem, namesIn } from "../../../engine/remote.js";
import { listSerialPorts } from "../../transports/serial.js";
import { midiPorts } from "../commands/devices.js";
import { DEFAULT_HTTP_PORT } from "../common/options.js";
import { type Check, failed, has, lacks } from "./check.js";

const joinGroup = (group: string): string => `Run "sudo usermod -aG ${group} $USER", and log in again.`;
const orNone = (ports: readonly string[]): readonly string[] => (ports.length > 0 ? ports : ["no port is plugged in."]);

export function checkMidi(): Check {
  try {
    return has("MIDI", ...orNone(midiPorts()));
  } catch (error) {
    return /permission/i.test(causeOf(error))
      ? lacks("MIDI", joinGroup("audio"), causeOf(error))
      : failed("MIDI", causeOf(error));
  }
}

function canReadAndWrite(path: string): boolean {
  try {
    accessSync(path, constants.R_OK | constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

export async function checkSerial(): Promise<Check> {
  const name = "serial ports";
  const usbPorts = namesIn("/dev").flatMap((file) => (/^tty(ACM|USB)\d/.test(file) ? `/dev/${file}` : []));
  const forbidden = usbPorts.filter((path) => !canReadAndWrite(path));
  if (forbidden.length > 0)
    return lacks(name, joinGroup("dialout"), ...forbidden.map((path) => `${path}: permission denied.`));
  return listSerialPorts().then(
    (ports) => has(name, ...orNone(ports)),
    (error) => failed(name, causeOf(error)),
  );
}

export async function checkWebPort(port = DEFAULT_HTTP_PORT): Promise<Check> {
  const [name, server] = ["network port", createServer()];
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
    return has(name, `${port} is free for the web UI.`);
  } catch {
    const finder = forThisSystem({
      linux: `ss -ltnp sport = ${port}`,
      darwin: `lsof -i :${port}`,
      win32: "netstat -ab",
    });
    const cure = `"${finder}" shows what has it. Stop that, or choose a port with --http.`;
    return lacks(name, cure, `${port} is in use, so the web UI would get another port, and saved links would fail.`);
  } finally {
    server.close();
  }
}
