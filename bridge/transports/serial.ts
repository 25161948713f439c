/** Bytes over a serial port. */
import { readSync, writeSync } from "node:fs";
import { fromEvent, Observable } from "rxjs";
import type * as Serial from "serialport";
import { causeOf, loadNative, UserError } from "../../engine/remote.js";
import { encode } from "../protocols/midi.js";
import type { PortOpener } from "./port.js";

/** A start bit, eight data bits and a stop bit. */
const BITS_PER_BYTE = 10;
const MAX_UNWRITTEN_BYTES = 256;

const serialPortClass = (): typeof Serial.SerialPort => loadNative<typeof Serial>("serialport").SerialPort;

function explain(error: Error): UserError {
  if (/no such file|not found/i.test(error.message)) {
    return new UserError('there is no such serial port. Plug it in; "lockstep devices" lists the ports.');
  }
  if (/permission denied/i.test(error.message)) {
    return new UserError('permission denied. On Linux, join the port\'s group: "sudo usermod -aG dialout $USER".');
  }
  if (/lock|busy|access denied/i.test(error.message)) return new UserError("another program has the port. Close it.");
  return new UserError(`${error.message.replace(/^Error: /, "")}. Check the path and the baud rate.`);
}

/**
 * On Unix, serialport tries each read in Node's thread pool, and then again there once the port is ready. Those threads
 * have no priority, so a fader would wait behind any other program. Its port never blocks, so this reads it in place.
 */
function readInPlace(binding: Serial.SerialPort["port"]): void {
  if (!binding || !("poller" in binding)) return;
  const readInPool = binding.read.bind(binding);
  binding.read = async (buffer, offset, length) => {
    await new Promise<void>((resolve, reject) =>
      binding.poller.once("readable", (error) => (error ? reject(error) : resolve())),
    );
    try {
      const bytesRead = readSync(binding.fd ?? -1, buffer, offset, length, null);
      if (bytesRead > 0) return { buffer, bytesRead };
    } catch {
      // The library's own read tells a lost port from one that had nothing after all.
    }
    return readInPool(buffer, offset, length);
  };
}

/** In place, because the process may be about to end. Windows has no way to. */
function writeInPlace(binding: Serial.SerialPort["port"], bytes: readonly number[]): void {
  try {
    if (binding && "poller" in binding && bytes.length > 0) writeSync(binding.fd ?? -1, Buffer.from(bytes));
  } catch {
    // The port has gone already.
  }
}

/** `farewell` is sent just before the port closes. */
export function openSerial(path: string, baudRate: number, farewell: readonly number[] = []): PortOpener {
  return new Observable((subscriber) => {
    const port = new (serialPortClass())({ path, baudRate });
    const close = (): void => {
      if (!port.isOpen) return;
      writeInPlace(port.port, farewell);
      port.close(() => {});
    };
    port.on("error", (error) => subscriber.error(explain(error)));
    port.on("close", () => subscriber.error(new UserError("the port has gone. Check its cable.")));
    port.on("open", () => {
      if (subscriber.closed) close();
      readInPlace(port.port);
      subscriber.next({
        bytes$: fromEvent(port, "data", (bytes: Buffer) => bytes),
        bytesPerSecond: baudRate / BITS_PER_BYTE,
        isBlocked: () => port.writableLength > MAX_UNWRITTEN_BYTES,
        send: (message) => port.write(Buffer.from(encode(message))),
      });
    });
    return close;
  });
}

export async function listSerialPorts(): Promise<string[]> {
  const ports = await serialPortClass()
    .list()
    .catch((error) => {
      const cure =
        process.platform === "linux"
          ? ' Listing needs udevadm: "sudo apt install udev". A port can still be named by its path.'
          : "";
      throw new UserError(`the ports could not be listed (${causeOf(error)}).${cure}`);
    });
  return ports.map(({ path, manufacturer }) => (manufacturer ? `${path} (${manufacturer})` : path));
}
