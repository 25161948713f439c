/** The flags that several commands share, and how their values are read. */
import { isIP } from "node:net";
import { InvalidArgumentError, Option } from "commander";
import type { DeviceChoice } from "../../../engine/index.js";
import {
  causeOf,
  DRIVER_NAMES,
  type DriverName,
  type Endpoint,
  LIMITS,
  parseQuantity,
  type Unit,
} from "../../../engine/remote.js";
import type { SurfaceRequest } from "../../surfaces/surfaces.js";
import type { PortPlace } from "../../transports/place.js";

const LOOPBACK = "127.0.0.1";
const MAX_PORT = 65_535;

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

export function parseLoop(text: string): { output: number; input: number } {
  const [output, input, ...rest] = text.split(":");
  if (!output || !input || rest.length > 0) throw new InvalidArgumentError("Write OUTPUT:INPUT, such as 1:1.");
  const channel = numberIn(1, LIMITS.channels);
  return { output: channel(output), input: channel(input) };
}

/** Only a listener may leave out the host, or have a free port picked. */
function endpointFor(role: "listener" | "caller"): (text: string) => Endpoint {
  const isListener = role === "listener";
  return (text) => {
    const [, ipv6, name, port] = /^(?:(?:\[([^\]]+)\]|([\w.-]+)):)?(\d+)$/.exec(text) ?? [];
    const host = ipv6 ?? name ?? (isListener ? LOOPBACK : undefined);
    if (host && port) return { host, port: numberIn(isListener ? 0 : 1, MAX_PORT)(port) };
    const example = isListener ? "PORT or HOST:PORT, such as 0.0.0.0:8421" : "HOST:PORT, such as 192.168.1.20:8421";
    throw new InvalidArgumentError(`Write ${example}. An IPv6 address goes in brackets.`);
  };
}

export const blockOption = (): Option =>
  new Option("--block <frames>", "frames in a block").argParser(numberIn(LIMITS.minBlockFrames, LIMITS.maxBlockFrames));

export const rateOption = (about = "sample rate"): Option =>
  new Option("--rate <hz>", about).argParser(numberIn(LIMITS.minRateHz, LIMITS.maxRateHz, "Hz"));

export const jsonOption = (): Option => new Option("--json", "print only JSON");

export const monitorOption = (): Option => new Option("--monitor", "print each MIDI message, and what it is mapped to");

/** For both halves. */
export const linkOptions = (): Option[] => [
  new Option("--socket <path>", "where the engine and the bridge meet"),
  new Option("--patience <factor>", "on a slow machine, wait this many times longer before calling it a hang")
    .argParser(numberIn(1, 1000))
    .default(1),
];

export interface AudioFlags {
  readonly driver: DriverName | "auto";
  readonly device?: string;
  readonly inputDevice?: string;
  readonly outputDevice?: string;
  readonly rate?: number;
  readonly block?: number;
  readonly connect: boolean;
}

export const audioOptions = (): Option[] => [
  new Option("--driver <name>", "audio driver").choices(["auto", ...DRIVER_NAMES]).default("auto"),
  new Option("--device <name>", "the interface, or the JACK client to wire to; part of its name will do"),
  new Option("--input-device <name>", "the same, for the inputs alone"),
  new Option("--output-device <name>", "the same, for the outputs alone"),
  rateOption("sample rate; by default, the one that the device is running at"),
  blockOption(),
  new Option("--no-connect", "leave JACK ports unwired"),
];

export const deviceChoiceOf = (flags: AudioFlags): DeviceChoice => ({
  ...flags,
  rateHz: flags.rate,
  blockFrames: flags.block,
});

export interface EngineFlags extends AudioFlags {
  readonly state?: string;
  readonly fresh?: boolean;
  readonly record?: string;
  readonly play?: string;
  readonly listen?: Endpoint;
  readonly newToken?: boolean;
  readonly patience: number;
  readonly socket?: string;
}

export const engineOptions = (): Option[] => [
  ...audioOptions(),
  new Option("--state <dir>", "where the mix is saved; by default a folder for each show"),
  new Option("--fresh", "start from the show's file, and not from the saved mix"),
  new Option("--record <dir>", "record every input to a new take in this folder"),
  new Option("--play <path>", "play a take, a folder of stems or a WAV file into the inputs"),
  new Option(
    "--listen <[host:]port>",
    "let bridges in over TCP, with a token; the host 0.0.0.0 opens it to the network",
  ).argParser(endpointFor("listener")),
  new Option("--new-token", "make the bridges' token invalid, and under start every earlier link to the page"),
];

export const TOKEN_VARIABLE = "LOCKSTEP_TOKEN";

export interface RemoteFlags {
  readonly engine?: Endpoint;
  readonly token?: string;
}

export const remoteOptions = (): Option[] => [
  new Option("--engine <host:port>", "an engine on another machine")
    .argParser(endpointFor("caller"))
    .conflicts("socket"),
  new Option("--token <token>", `the token that it printed; or set ${TOKEN_VARIABLE}`),
];

export const USUAL_HTTP_PORT = 8420;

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
  new Option("--osc <port>", "listen for OSC on this UDP port; 0 picks a free one").argParser(numberIn(0, MAX_PORT)),
  new Option("--osc-host <address>", "address to listen on; OSC has no password").default(LOOPBACK),
  new Option(
    "--http <port>",
    `serve the page on this port; 0 picks a free one (default: ${USUAL_HTTP_PORT})`,
  ).argParser(numberIn(0, MAX_PORT)),
  new Option("--no-http", "serve no page"),
  new Option("--http-host <address>", "address to serve it on; 0.0.0.0 opens it to the network, with a token").default(
    LOOPBACK,
  ),
  new Option("--http-name <name>", "a further name or address that the page is reached by").argParser(hostName),
];
