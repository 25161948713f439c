/** The flags that several commands share, and how their values are read. */
import { isIP } from "node:net";
import { InvalidArgumentError, Option } from "commander";
import {
  causeOf,
  DEFAULT_RATE_HZ,
  DRIVER_NAMES,
  type DriverName,
  LIMITS,
  parseQuantity,
  type Unit,
} from "../../engine/remote.js";
import type { SurfaceRequest } from "../surfaces.js";
import type { PortPlace } from "../transports/place.js";

export function numberIn(min: number, max: number, unit: Unit = "", isWhole = true): (text: string) => number {
  return (text) => {
    let value: number;
    try {
      value = parseQuantity(text, unit);
    } catch (error) {
      throw new InvalidArgumentError(causeOf(error));
    }
    if (value >= min && value <= max && (!isWhole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`It must be a ${isWhole ? "whole " : ""}number from ${min} to ${max}.`);
  };
}

/** Without `midi:` or `serial:` it is the name of a MIDI port. */
export function parsePlace(text: string): PortPlace {
  const [, kind = "midi", place = text] = /^(midi|serial):(.+)$/is.exec(text) ?? [];
  if (kind.toLowerCase() === "midi") return { kind: "midi", name: place };
  const [, path = place, baud] = /^(.+):(\d+)$/s.exec(place) ?? [];
  return { kind: "serial", path, baud: baud ? numberIn(300, 12_000_000)(baud) : undefined };
}

export function parseSurface(label: string): SurfaceRequest {
  const [, profile, place] = /^(.+?)@((?:midi|serial):.+)$/is.exec(label) ?? [];
  if (!profile || !place) throw new InvalidArgumentError("Write PROFILE@midi:NAME or PROFILE@serial:PATH[:BAUD].");
  return { label, profile, port: parsePlace(place) };
}

export const blockOption = (): Option =>
  new Option("--block <frames>", "frames in a block").argParser(numberIn(LIMITS.minBlockFrames, LIMITS.maxBlockFrames));

export const rateOption = (): Option =>
  new Option("--rate <hz>", "sample rate")
    .argParser(numberIn(LIMITS.minRateHz, LIMITS.maxRateHz, "Hz"))
    .default(DEFAULT_RATE_HZ);

export const jsonOption = (): Option => new Option("--json", "print only JSON");

export const monitorOption = (): Option => new Option("--monitor", "print each MIDI message, and what it is mapped to");

/** For both halves. */
export const linkOptions = (): Option[] => [
  new Option("--socket <path>", "where the engine and the bridge meet"),
  new Option("--patience <factor>", "on a slow machine, wait this many times longer before calling it a hang")
    .argParser(numberIn(1, 1000))
    .default(1),
];

export interface EngineFlags {
  readonly driver: DriverName | "auto";
  readonly device?: string;
  readonly block?: number;
  readonly connect: boolean;
  readonly state?: string;
  readonly fresh?: boolean;
  readonly record?: string;
  readonly play?: string;
  readonly patience: number;
  readonly socket?: string;
}

export const engineOptions = (): Option[] => [
  new Option("--driver <name>", "audio driver").choices(["auto", ...DRIVER_NAMES]).default("auto"),
  new Option("--device <name>", "PortAudio device, or the JACK client to wire to"),
  blockOption(),
  new Option("--no-connect", "leave JACK ports unwired"),
  new Option("--state <dir>", "where the mix is saved; by default a folder for each show"),
  new Option("--fresh", "start from the show's file, and not from the saved mix"),
  new Option("--record <dir>", "record every input to a new take in this folder"),
  new Option("--play <path>", "play a take, a folder of stems or a WAV file into the inputs"),
];

export const USUAL_HTTP_PORT = 8420;
const LOOPBACK = "127.0.0.1";

function hostName(text: string): string {
  if (isIP(text) || /^[\w.-]+$/.test(text)) return text;
  throw new InvalidArgumentError("Write a name or an address alone, such as desk.example, with no port.");
}

export interface BridgeFlags {
  readonly surface?: readonly SurfaceRequest[];
  readonly detect: boolean;
  readonly monitor?: boolean;
  readonly osc?: number;
  readonly oscHost: string;
  /** False for no page. */
  readonly http?: number | false;
  readonly httpHost: string;
  readonly httpName?: string;
  readonly patience: number;
  readonly socket?: string;
}

export const bridgeOptions = (): Option[] => [
  new Option("--surface <spec>", "PROFILE@midi:NAME or PROFILE@serial:PATH[:BAUD]; may be repeated").argParser(
    (text, earlier: SurfaceRequest[] = []) => [...earlier, parseSurface(text)],
  ),
  new Option("--no-detect", "attach no MIDI device that was not asked for"),
  monitorOption(),
  new Option("--osc <port>", "listen for OSC on this UDP port; 0 picks a free one").argParser(numberIn(0, 65_535)),
  new Option("--osc-host <address>", "address to listen on; OSC has no password").default(LOOPBACK),
  new Option(
    "--http <port>",
    `serve the page on this port; 0 picks a free one (default: ${USUAL_HTTP_PORT})`,
  ).argParser(numberIn(0, 65_535)),
  new Option("--no-http", "serve no page"),
  new Option("--http-host <address>", "address to serve it on; 0.0.0.0 opens it to the network, with a token").default(
    LOOPBACK,
  ),
  new Option("--http-name <name>", "a further name or address that the page is reached by").argParser(hostName),
];
