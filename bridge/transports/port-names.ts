/** Which MIDI port is which, when their names change from one plugging to the next. */
import { quoted, suggestion, UserError } from "../../engine/remote.js";

/** Without the numbers that Windows puts before a name and ALSA after it. */
export const steadyName = (name: string): string => name.replace(/(?<=^|\()\d+- | \d+:\d+$/g, "");

/** Under ALSA, each output that has been opened is itself listed as an input. */
export const isOwnPort = (name: string): boolean => name.startsWith("RtMidi Output Client:RtMidi Output");

const folded = (name: string): string => steadyName(name).toLowerCase();

/** All that a port may be called. ALSA writes "device:port 20:0", and a device's first port stands for it. */
function aliasesOf(name: string): string[] {
  const [, device = "", port, number] = /^(.*?):(.*) \d+:(\d+)$/s.exec(name.toLowerCase()) ?? [];
  return [folded(name), ...(port === undefined ? [] : [port]), ...(number === "0" ? [device] : [])];
}

/** `*` stands for any text. */
export function fitsPattern(name: string, pattern: string): boolean {
  const [start = "", ...rest] = folded(pattern).split("*");
  const end = rest.pop();
  return aliasesOf(name).some((alias) => {
    if (end === undefined) return alias === start;
    let from = alias.startsWith(start) ? start.length : Infinity;
    for (const part of rest)
      from = from <= alias.length && alias.includes(part, from) ? alias.indexOf(part, from) + part.length : Infinity;
    return alias.endsWith(end) && from <= alias.length - end.length;
  });
}

/** The ports that have `wanted` as their name, or else as an alias, or else as a part. */
function matchesOf(wanted: string, names: readonly string[]): string[] {
  const tests = [
    (name: string) => name === wanted,
    (name: string) => aliasesOf(name).includes(folded(wanted)),
    (name: string) => folded(name).includes(folded(wanted)),
  ];
  return tests.map((test) => names.filter(test)).find(({ length }) => length > 0) ?? [];
}

/** The output that belongs with an input. Outside Linux the two may have only their first word in common. */
export function outputFor(input: string, outputs: readonly string[]): string | undefined {
  const firstWord = (name: string): string | undefined => folded(name).split(" ", 1)[0];
  const tests = [
    (name: string) => name === input || name === input.replace(/^MIDIIN/, "MIDIOUT"),
    (name: string) => folded(name) === folded(input) || aliasesOf(name)[1] === (aliasesOf(input)[1] ?? null),
    (name: string) => aliasesOf(name).length === 1 && firstWord(name) === firstWord(input),
  ];
  return tests.map((test) => outputs.filter(test)).find(({ length }) => length === 1)?.[0];
}

/** One surface's hold on a port. It never takes another's, and once it has had one it wants the same device again. */
export class PortClaim {
  /** The port that it has open. */
  held?: string;
  private last?: string;

  /** `all` is every claim, and gets this one. A claim that the user did not make has been found at `wanted`. */
  constructor(
    private readonly wanted: string,
    private readonly all: PortClaim[] = [],
    private readonly isUsers = true,
  ) {
    all.push(this);
    if (!isUsers) this.last = wanted;
  }

  /** The ports that it has, or might take. */
  candidates(names: readonly string[]): string[] {
    if (this.held !== undefined && names.includes(this.held)) return [this.held];
    const { last } = this;
    const free = names.filter((name) => !this.all.some((other) => other.keeps(name, this)));
    if (last === undefined) return matchesOf(this.wanted, free);
    return free.includes(last) ? [last] : free.filter((name) => folded(name) === folded(last));
  }

  take(names: readonly string[]): string {
    const matches = this.candidates(names);
    const [match] = matches;
    if (match === undefined) {
      const hint = this.last === undefined ? suggestion(this.wanted, names) : "";
      throw new UserError(
        `there is no MIDI port ${quoted(steadyName(this.wanted))}.${hint} Plug it in; "lockstep devices" lists the ports.`,
      );
    }
    // Having had one of them, it cannot be named any better.
    if (matches.length > 1 && this.last === undefined)
      throw new UserError(`several MIDI ports match: ${matches.map(quoted).join(", ")}. Name one in full.`);
    this.held = match;
    this.last = match;
    return match;
  }

  /** Whether another of the ports is the same model as the one that it has. */
  hasTwin(names: readonly string[]): boolean {
    return names.some((name) => name !== this.held && folded(name) === folded(this.held ?? ""));
  }

  /** Two profiles may share a port that the user named alike for both. */
  private keeps(name: string, from: PortClaim): boolean {
    if (this === from || (this.isUsers && from.isUsers && this.wanted === from.wanted)) return false;
    return this.held === name || (this.held === undefined && (this.last ?? this.wanted) === name);
  }
}

/** ALSA's own loop, behind which there is no device. */
export const isThroughPort = (name: string): boolean => name.startsWith("Midi Through");
