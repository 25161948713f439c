/** What the engine and its clients say to each other: one JSON object a line, over a local socket. */
import { mkdirSync, statSync } from "node:fs";
import type { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { DriverName } from "../audio/drivers/names.js";
import { at } from "../files/errors.js";
import type { MeterReading } from "../mixer/readings.js";
import type { Spec, Value } from "../show/parameter.js";

export interface TrackLabel {
  readonly id: string;
  readonly name: string;
  readonly color?: string;
}

export interface Status {
  readonly driver: DriverName;
  readonly rate: number;
  readonly block: number;
  readonly xruns: number;
  readonly load: number;
  /** Whether the audio thread has real-time priority. */
  readonly isRealTime: boolean;
}

/** The whole tree, sent first and whenever addresses come or go. Many parameters share a spec, so each names its own by index. */
export interface Hello {
  readonly type: "hello";
  /** As in `Changed`. */
  readonly handled: number;
  readonly name: string;
  readonly tracks: readonly TrackLabel[];
  readonly dcas: readonly TrackLabel[];
  readonly muteGroups: readonly TrackLabel[];
  /** Their names, in order. */
  readonly scenes: readonly string[];
  readonly specs: readonly Spec[];
  readonly parameters: readonly (readonly [address: string, spec: number, value: Value])[];
  readonly status: Status;
}

export interface Changed {
  readonly type: "changed";
  /** The serial of this client's latest `set` that the values take into account. Every `set` is answered so. */
  readonly handled: number;
  readonly values: readonly (readonly [address: string, value: Value])[];
}

export interface Meters {
  readonly type: "meters";
  /** In the order of `Hello.tracks`. */
  readonly tracks: readonly MeterReading[];
  /** The engine's `Date.now()`. Every change up to then has been sent. */
  readonly atMs: number;
  readonly status: Status;
}

export interface Refused {
  readonly type: "refused";
  readonly serial: number;
  readonly reason: string;
}

/** Points from -1 to 1, `stepMs` apart. The middle one is in step with the reference, and the later ones later. */
export interface ImpulsePicture {
  readonly stepMs: number;
  readonly before: readonly number[];
  /** With the stored correction, whether it is applied or not. */
  readonly after: readonly number[];
}

/** The response from a group's reference to one of its tracks. Sent after `Hello`, and whenever it changes. */
export interface Impulses {
  readonly type: "impulses";
  readonly group: string;
  readonly track: string;
  /** Missing until the track has been heard. */
  readonly picture?: ImpulsePicture;
}

export type EngineMessage = Hello | Changed | Meters | Refused | Impulses;

export interface SetRequest {
  readonly type: "set";
  readonly serial: number;
  readonly address: string;
  readonly value: Value;
  /** What it goes back to if the client is lost before it sets this address again: for a button that is being held. */
  readonly restore?: Value;
}

export const METER_PERIOD_MS = 50;

export const lineOf = (message: EngineMessage | SetRequest): string => `${JSON.stringify(message)}\n`;

export function send(socket: Socket, message: EngineMessage | SetRequest): void {
  socket.write(lineOf(message));
}

/** JSON has no -Infinity, and writes it as null. No message has any other null. */
const parse = (line: string): unknown =>
  JSON.parse(line, line.includes("null") ? (_, value) => value ?? -Infinity : undefined);

/** Hands over each message. A peer that sends anything else, or too much on one line, is cut off. */
export function receive(socket: Socket, maxLineLength: number, onMessage: (message: unknown) => void): void {
  let pending = "";
  socket.setEncoding("utf8").on("data", (text: string) => {
    const lines = text.split("\n");
    lines[0] = pending + lines[0];
    pending = lines.pop() ?? "";
    if (pending.length > maxLineLength) socket.destroy();
    for (const line of lines) {
      let message: unknown;
      try {
        message = parse(line);
      } catch {
        socket.destroy();
      }
      if (!socket.destroyed) onMessage(message);
    }
  });
}

/** The path of a socket that only this user can reach. */
export function socketPath(name = "engine"): string {
  if (process.platform === "win32") return `\\\\.\\pipe\\lockstep-${name}`;
  const uid = process.getuid?.();
  const folder = join(tmpdir(), `lockstep-${uid}`);
  at(folder, () => {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (statSync(folder).uid !== uid) throw new Error("the folder belongs to another user. Remove it, or set TMPDIR.");
  });
  return join(folder, `${name}.sock`);
}
