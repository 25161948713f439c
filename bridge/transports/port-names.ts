/** Identifies MIDI ports, whose names can change each time that they are plugged in. */
import { quoted, suggestion, UserError } from "../../engine/remote.js";

/** A port's name without the numbers that Windows puts before it and ALSA after it. */
export const stableName = (name: string): string => name.replace(/(?<=^|\()\d+- | \d+:\d+$/g, "");

/** Under ALSA, each output that has been opened is itself listed as an input. */
export const isOwnPort = (name: string): boolean => name.startsWith("RtMidi Output Client:RtMidi Output");

const normalised = (name: string): string => stableName(name).toLowerCase();

/** Every name that a port answers to. ALSA writes "device:port 20:0"; port 0 also has its device's name. */
function aliasesOf(name: string): string[] {
  const [, device = "", port, number] = /^(.*?):(.*) \d+:(\d+)$/s.exec(name.toLowerCase()) ?? [];
  return [normalised(name), ...(port === undefined ? [] : [port]), ...(number === "0" ? [device] : [])];
}

/** In `pattern`, `*` stands for any text. */
export function matchesPortPattern(name: string, pattern: string): boolean {
  const [start = "", ...rest] = normalised(pattern).split("*");
  const end = rest.pop();
  return aliasesOf(name).some((alias) => {
    if (end === undefined) return alias === start;
    let from = alias.startsWith(start) ? start.length : Infinity;
    for (const part of rest)
      from = from <= alias.length && alias.includes(part, from) ? alias.indexOf(part, from) + part.length : Infinity;
    return alias.endsWith(end) && from <= alias.length - end.length;
  });
}

/** The ports whose name is `wanted`; failing that, whose alias is; failing that, whose name contains it. */
function matchesOf(wanted: string, names: readonly string[]): string[] {
  const tests = [
    (name: string) => name === wanted,
    (name: string) => aliasesOf(name).includes(normalised(wanted)),
    (name: string) => normalised(name).includes(normalised(wanted)),
  ];
  return tests.map((test) => names.filter(test)).find(({ length }) => length > 0) ?? [];
}

/** The output that belongs with an input. Outside Linux the two may have only their first word in common. */
export function matchingOutput(input: string, outputs: readonly string[]): string | undefined {
  const firstWord = (name: string): string | undefined => normalised(name).split(" ", 1)[0];
  const tests = [
    (name: string) => name === input || name === input.replace(/^MIDIIN/, "MIDIOUT"),
    (name: string) => normalised(name) === normalised(input) || aliasesOf(name)[1] === (aliasesOf(input)[1] ?? null),
    (name: string) => aliasesOf(name).length === 1 && firstWord(name) === firstWord(input),
  ];
  return tests.map((test) => outputs.filter(test)).find(({ length }) => length === 1)?.[0];
}

/** One surface's claim on a MIDI port. It never takes another claim's port, and stays with the first device it gets. */
export class PortClaim {
  /** The name of the port that is open. */
  held?: string;
  private last?: string;

  /** Adds itself to `allClaims`. `isExplicit`: the user named the port. Otherwise it was detected as `wanted`. */
  constructor(
    private readonly wanted: string,
    private readonly allClaims: PortClaim[] = [],
    private readonly isExplicit = true,
  ) {
    allClaims.push(this);
    if (!isExplicit) this.last = wanted;
  }

  /** The port that this claim holds, or else the ports that it could take. */
  candidates(names: readonly string[]): string[] {
    if (this.held !== undefined && names.includes(this.held)) return [this.held];
    const { last } = this;
    const free = names.filter((name) => !this.allClaims.some((other) => other.reserves(name, this)));
    if (last === undefined) return matchesOf(this.wanted, free);
    return free.includes(last) ? [last] : free.filter((name) => normalised(name) === normalised(last));
  }

  take(names: readonly string[]): string {
    const matches = this.candidates(names);
    const [match] = matches;
    if (match === undefined) {
      const hint = this.last === undefined ? suggestion(this.wanted, names) : "";
      const advice = 'Plug it in; "lockstep devices" lists the ports.';
      throw new UserError(`there is no MIDI port ${quoted(stableName(this.wanted))}.${hint} ${advice}`);
    }
    // After a replug, the first of several identical units is taken: the user could not name it any better.
    if (matches.length > 1 && this.last === undefined)
      throw new UserError(`several MIDI ports match: ${matches.map(quoted).join(", ")}. Name one in full.`);
    this.held = match;
    this.last = match;
    return match;
  }

  /** Whether another port is of the same model as the held one. */
  hasDuplicate(names: readonly string[]): boolean {
    return names.some((name) => name !== this.held && normalised(name) === normalised(this.held ?? ""));
  }

  /** Whether this claim keeps a port from `other`. Two profiles may share a port that the user named for both. */
  private reserves(name: string, other: PortClaim): boolean {
    if (this === other || (this.isExplicit && other.isExplicit && this.wanted === other.wanted)) return false;
    return this.held === name || (this.held === undefined && (this.last ?? this.wanted) === name);
  }
}

/** ALSA's loopback port, which has no device behind it. */
export const isThroughPort = (name: string): boolean => name.startsWith("Midi Through");
