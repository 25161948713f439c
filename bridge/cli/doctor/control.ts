/** Checks that surfaces and browsers can reach the console. */
import { once } from "node:events";
import { accessSync, constants } from "node:fs";
import { createServer } from "node:net";
import { causeOf, forThisSystem, ignoreErrors, listFolder } from "../../../engine/remote.js";
import { listSerialPorts } from "../../transports/serial.js";
import { describeMidiPorts } from "../commands/devices.js";
import { DEFAULT_HTTP_PORT } from "../common/options.js";
import { type Check, failed, failedWith, passed } from "./check.js";

const joinGroup = (group: string): string => `Run "sudo usermod -aG ${group} $USER", and log in again.`;
const orNone = (ports: readonly string[]): readonly string[] => (ports.length > 0 ? ports : ["no port is plugged in."]);

export function checkMidi(): Check {
  try {
    return passed("MIDI", ...orNone(describeMidiPorts()));
  } catch (error) {
    return /permission/i.test(causeOf(error))
      ? failed("MIDI", joinGroup("audio"), causeOf(error))
      : failedWith("MIDI", causeOf(error));
  }
}

const canReadAndWrite = (path: string): boolean =>
  ignoreErrors(() => {
    accessSync(path, constants.R_OK | constants.W_OK);
    return true;
  }) ?? false;

export async function checkSerial(): Promise<Check> {
  const name = "serial ports";
  const usbPorts = listFolder("/dev").flatMap((file) => (/^tty(ACM|USB)\d/.test(file) ? `/dev/${file}` : []));
  const forbidden = usbPorts.filter((path) => !canReadAndWrite(path));
  if (forbidden.length > 0)
    return failed(name, joinGroup("dialout"), ...forbidden.map((path) => `${path}: permission denied.`));
  return listSerialPorts().then(
    (ports) => passed(name, ...orNone(ports)),
    (error) => failedWith(name, causeOf(error)),
  );
}

export async function checkWebPort(port = DEFAULT_HTTP_PORT): Promise<Check> {
  const [name, server] = ["network port", createServer()];
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
    return passed(name, `${port} is free for the web UI.`);
  } catch {
    const finder = forThisSystem({
      linux: `ss -ltnp sport = ${port}`,
      darwin: `lsof -i :${port}`,
      win32: "netstat -ab",
    });
    const cure = `"${finder}" shows what has it. Stop that, or choose a port with --http.`;
    return failed(name, cure, `${port} is in use, so the web UI would get another port, and saved links would fail.`);
  } finally {
    server.close();
  }
}
