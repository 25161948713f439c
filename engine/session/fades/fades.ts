/** Values on their way to a scene's. */

import type { Value } from "../../params/parameter.js";
import { travelOf, valueAt } from "../../params/taper.js";
import type { Unit } from "../../params/units.js";
import { SEND, TRACK } from "../../show/schema/declarations.js";
import { currentValue, type Parameter } from "../addresses/listing.js";
import { Clock } from "./clock.js";
import { MuteFades } from "./mute-fades.js";
import type { Opposed } from "./opposed-gains.js";

/** Shorter than the mixer's ramp, which joins the steps into one line. */
const STEP_SECONDS = 0.008;
const OPPOSED_SECONDS_PER_DB = 0.004;

/** A moving time would bend the pitch. */
const FADING_UNITS: readonly Unit[] = ["dB", "Hz", ":1", ""];

interface Fade {
  readonly end: Value;
  readonly clock: Clock;
  /** Its value at a share of the way, short of the end. */
  valueAt(share: number): Value;
}

type Silences = ReadonlyMap<string, boolean>;

const canFade = ({ spec, movesPlan }: Parameter): boolean =>
  spec.kind === "number" && !spec.step && !movesPlan && FADING_UNITS.includes(spec.unit);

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

  /** A hand has taken this value over. */
  release({ address, spec }: Parameter): void {
    this.fades.delete(address);
    if (spec === TRACK.mute || spec === SEND.on) this.muteFades.release(parentOf(address));
  }

  /** Has these arrive at once, and returns those that were on their way. */
  finish(addresses: readonly string[]): Parameter[] {
    const parameters = addresses.flatMap((address) => this.write(address, this.fades.get(address)?.end));
    this.cancel(addresses);
    return parameters;
  }

  /** Runs `read` on the show as it will be once every fade has arrived. That is the mix to keep, and to go back to. */
  atEnd<T>(read: () => T): T {
    const passing = [...this.fades].map(([address, { end }]) => {
      const parameter = this.parameters.get(address);
      const value = parameter && currentValue(parameter);
      this.write(address, end);
      return [address, value] as const;
    });
    try {
      return read();
    } finally {
      for (const [address, value] of passing) this.write(address, value);
    }
  }

  /**
   * Turns values that have just been set back to what they were `before`, to reach them again in `seconds`. What was not
   * being heard needs no fade, and what is being muted waits until it is silent.
   */
  start(
    touched: readonly Parameter[],
    before: ReadonlyMap<string, Value>,
    [was, is]: [Silences, Silences],
    seconds: number,
  ): void {
    const clock = new Clock(seconds);
    this.muteFades.follow(was, is, clock);
    // The old values of a section that has been switched, or a band of another type, are not what was heard.
    const switched = new Set(touched.filter(({ spec }) => spec.kind !== "number").map(({ holder }) => holder));
    for (const parameter of touched.filter(canFade)) {
      const { address, spec, holder, track } = parameter;
      const [from, end] = [before.get(address), currentValue(parameter)];
      const places = [`/tracks/${track}`, parentOf(address)];
      const isSwitched = switched.has(holder) && !("mute" in holder) && spec !== SEND.level;
      if (from === undefined || isSwitched || places.some((place) => was.get(place))) continue;
      const [start, stop] = [travelOf(spec, from), travelOf(spec, end)];
      const moving = (share: number): Value => (share === 0 ? from : valueAt(spec, start + (stop - start) * share));
      this.add(address, { end, clock, valueAt: places.some((place) => is.get(place)) ? () => from : moving });
    }
  }

  /** Takes gains that have just been set there together, evenly in dB. The first step is in the block that starts it. */
  startOpposed(moves: readonly Opposed[]): void {
    const seconds = OPPOSED_SECONDS_PER_DB * Math.max(...moves.map(({ db }) => Math.abs(db)));
    for (const { parameter, db, lagSeconds } of moves) {
      const end = Number(currentValue(parameter));
      const clock = new Clock(seconds, lagSeconds - STEP_SECONDS);
      this.add(parameter.address, { end, clock, valueAt: (share) => end - db * (1 - share) });
    }
  }

  /** `seconds` is the time of the sound. Returns the parameters that have moved, with the fader of each hushed track. */
  advance(seconds: number): Parameter[] {
    if (seconds - this.lastSeconds < STEP_SECONDS) return [];
    this.lastSeconds = seconds;
    const moved = [...this.fades].flatMap(([address, fade]) => {
      const share = fade.clock.shareAt(seconds);
      return share === 1 ? this.finish([address]) : this.write(address, fade.valueAt(share));
    });
    const hushed = this.muteFades.advance(seconds).map((address) => `${address.split("/", 3).join("/")}/fader`);
    return [...moved, ...hushed.flatMap((address) => this.parameters.get(address) ?? [])];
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
