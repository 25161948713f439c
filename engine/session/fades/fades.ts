/** Moves parameters gradually to new values, as in a scene recall with a fade time. */
import type { Value } from "../../params/parameter.js";
import { travelOf, valueAt } from "../../params/taper.js";
import type { Unit } from "../../params/units.js";
import { SEND, TRACK } from "../../show/schema/declarations.js";
import { currentValue, type Parameter } from "../addresses/parameters.js";
import { FadeTimer } from "./fade-timer.js";
import { MuteFades } from "./mute-fades.js";
import type { OpposedGain } from "./opposed-gains.js";

/** A step is shorter than the mixer's gain ramp, so the ramp joins the steps into one line. */
const STEP_SECONDS = 0.008;
/** The pace of opposed gains: those in series that move in opposite directions. */
const OPPOSED_SECONDS_PER_DB = 0.004;

/** Times do not fade, because a moving delay time would bend the pitch. */
const FADING_UNITS: readonly Unit[] = ["dB", "Hz", ":1", ""];

interface Fade {
  readonly end: Value;
  readonly timer: FadeTimer;
  /** The value at a progress from 0 up to, but not including, 1. */
  valueAt(progress: number): Value;
}

type MuteStates = ReadonlyMap<string, boolean>;

const canFade = ({ spec, affectsLatency }: Parameter): boolean =>
  spec.kind === "number" && !spec.step && !affectsLatency && FADING_UNITS.includes(spec.unit);

const parentOf = (address: string): string => address.slice(0, address.lastIndexOf("/"));

export class Fades {
  readonly muteFades = new MuteFades();
  private readonly fades = new Map<string, Fade>();
  private lastSeconds = -Infinity;

  constructor(private readonly parameters: ReadonlyMap<string, Parameter>) {}

  get isActive(): boolean {
    return this.fades.size > 0 || this.muteFades.isActive;
  }

  cancel(addresses: Iterable<string>): void {
    for (const address of addresses) this.fades.delete(address);
  }

  /** Cancels a parameter's fade, because a user has set the parameter. */
  release({ address, spec }: Parameter): void {
    this.fades.delete(address);
    if (spec === TRACK.mute || spec === SEND.on) this.muteFades.release(parentOf(address));
  }

  /** Ends the fades of these addresses at their final values. Returns the parameters that were fading. */
  finish(addresses: readonly string[]): Parameter[] {
    const parameters = addresses.flatMap((address) => this.write(address, this.fades.get(address)?.end));
    this.cancel(addresses);
    return parameters;
  }

  /** Runs `read` while every fading parameter has its final value. That is the mix to save, and to undo to. */
  withEndValues<T>(read: () => T): T {
    const current = [...this.fades].map(([address, { end }]) => {
      const parameter = this.parameters.get(address);
      const value = parameter && currentValue(parameter);
      this.write(address, end);
      return [address, value] as const;
    });
    try {
      return read();
    } finally {
      for (const [address, value] of current) this.write(address, value);
    }
  }

  /**
   * Sets parameters that have just changed back to their values `before`, and fades them to the new ones.
   * A track or send that was muted needs no fade. One that is being muted keeps its old values until it is silent.
   */
  start(
    touched: readonly Parameter[],
    before: ReadonlyMap<string, Value>,
    [wasMuted, isMuted]: [MuteStates, MuteStates],
    seconds: number,
  ): void {
    const timer = new FadeTimer(seconds);
    this.muteFades.update(wasMuted, isMuted, timer);
    // If a section was switched, or a band changed its type, its old values were not what was heard.
    const switched = new Set(touched.filter(({ spec }) => spec.kind !== "number").map(({ holder }) => holder));
    for (const parameter of touched.filter(canFade)) {
      const { address, spec, holder, track } = parameter;
      const [from, end] = [before.get(address), currentValue(parameter)];
      const owners = [`/tracks/${track}`, parentOf(address)];
      const isSwitched = switched.has(holder) && !("mute" in holder) && spec !== SEND.level;
      if (from === undefined || isSwitched || owners.some((owner) => wasMuted.get(owner))) continue;
      const [start, stop] = [travelOf(spec, from), travelOf(spec, end)];
      const at = (progress: number): Value =>
        progress === 0 ? from : valueAt(spec, start + (stop - start) * progress);
      this.add(address, { end, timer, valueAt: owners.some((owner) => isMuted.get(owner)) ? () => from : at });
    }
  }

  /** Fades gains that have just been set, together and evenly in dB. The first step is in the current block. */
  startOpposed(moves: readonly OpposedGain[]): void {
    const seconds = OPPOSED_SECONDS_PER_DB * Math.max(...moves.map(({ db }) => Math.abs(db)));
    for (const { parameter, db, lagSeconds } of moves) {
      const end = Number(currentValue(parameter));
      const timer = new FadeTimer(seconds, lagSeconds - STEP_SECONDS);
      this.add(parameter.address, { end, timer, valueAt: (progress) => end - db * (1 - progress) });
    }
  }

  /** `seconds` is audio time. Returns the parameters that moved, and the fader of each track with a mute fade. */
  advance(seconds: number): Parameter[] {
    if (seconds - this.lastSeconds < STEP_SECONDS) return [];
    this.lastSeconds = seconds;
    const moved = [...this.fades].flatMap(([address, fade]) => {
      const progress = fade.timer.progressAt(seconds);
      return progress === 1 ? this.finish([address]) : this.write(address, fade.valueAt(progress));
    });
    const faders = this.muteFades.advance(seconds).map((address) => `${address.split("/", 3).join("/")}/fader`);
    return [...moved, ...faders.flatMap((address) => this.parameters.get(address) ?? [])];
  }

  private add(address: string, fade: Fade): void {
    this.fades.set(address, fade);
    this.write(address, fade.valueAt(0));
    this.lastSeconds = -Infinity;
  }

  private write(address: string, value: Value | undefined): Parameter[] {
    const parameter = this.parameters.get(address);
    if (!parameter || value === undefined) return [];
    parameter.holder[parameter.key] = value;
    return [parameter];
  }
}
