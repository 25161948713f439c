/** Moves parameters gradually to new values, as in a scene recall with a fade time. */
import type { Value } from "../../params/parameter.js";
import { travelOf, valueAt } from "../../params/taper.js";
import type { Unit } from "../../params/units.js";
import { clamp } from "../../params/value.js";
import { SEND, TRACK } from "../../show/schema/declarations.js";
import { currentValue, type Parameter } from "../addresses/parameters.js";
import { FadeTimer } from "./fade-timer.js";
import { MuteFades } from "./mute-fades.js";
import type { OpposedGain, ValuesBefore } from "./opposed-gains.js";

/** A step is shorter than the mixer's gain ramp, so the ramp joins the steps into one line. */
const STEP_SECONDS = 0.008;
/** A large fade takes fewer steps. One of 30 dB then moves by under half a decibel at a time, each on a ramp. */
const LARGE_FADE = { stepCount: 64, minStepSeconds: 0.016, maxStepSeconds: 0.05 } as const;
/** The pace of opposed gains: those in series that move in opposite directions. */
const OPPOSED_SECONDS_PER_DB = 0.004;

/** Times do not fade, because a moving delay time would bend the pitch. */
const FADING_UNITS: readonly Unit[] = ["dB", "Hz", ":1", ""];

interface Fade {
  readonly parameter: Parameter;
  readonly end: Value;
  readonly timer: FadeTimer;
  /** The value at a progress from 0 up to, but not including, 1. */
  valueAt(progress: number): Value;
}

type MuteStates = ReadonlyMap<string, boolean>;

const canFade = ({ spec, affectsLatency }: Parameter): boolean =>
  spec.kind === "number" && !spec.step && !affectsLatency && FADING_UNITS.includes(spec.unit);

const parentOf = (address: string): string => address.slice(0, address.lastIndexOf("/"));

function write({ holder, key }: Parameter, value: Value): void {
  holder[key] = value;
}

export class Fades {
  readonly muteFades = new MuteFades();
  private readonly fades = new Map<string, Fade>();
  private lastSeconds = -Infinity;
  /** The length of the shortest fade since there was none. */
  private shortestSeconds = Infinity;
  /** The fades that the present step has yet to move. */
  private unmoved: Parameter[] = [];

  constructor(private readonly parameters: ReadonlyMap<string, Parameter>) {}

  get isActive(): boolean {
    return this.fades.size > 0 || this.muteFades.isActive;
  }

  /** Whether `advance` has made only a part of a step, and should be called again at once. */
  get isMidStep(): boolean {
    return this.unmoved.length > 0 && this.fades.size > 0;
  }

  /** The value that a parameter is fading to, if it is fading. */
  endOf({ address }: Parameter): Value | undefined {
    return this.fades.get(address)?.end;
  }

  cancel(parameters: readonly Parameter[]): void {
    if (this.fades.size > 0) for (const { address } of parameters) this.fades.delete(address);
  }

  /** Keeps each fade with its value after an edit, as when a band gets another number. */
  follow(former: readonly Parameter[], successorOf: (old: Parameter) => Parameter | undefined): void {
    const fades = former.flatMap(({ address }) => this.fades.get(address) ?? []);
    this.cancel(former);
    for (const fade of fades) {
      const parameter = successorOf(fade.parameter);
      if (parameter) this.fades.set(parameter.address, { ...fade, parameter });
    }
  }

  /** Cancels a parameter's fade, because a user has set the parameter. */
  release({ address, spec }: Parameter): void {
    this.fades.delete(address);
    if (spec === TRACK.mute || spec === SEND.on) this.muteFades.release(parentOf(address));
  }

  /**
   * Runs `read` while every fading parameter has its final value. That is the mix to save, and to undo to.
   * With `owners`, the other tracks and groups are left as they are, which is quicker.
   */
  withEndValues<T>(read: () => T, owners?: { has(owner: string): boolean }): T {
    const current: [Parameter, Value][] = [];
    for (const { parameter, end } of this.fades.values()) {
      if (owners && parameter.owner && !owners.has(parameter.owner)) continue;
      current.push([parameter, currentValue(parameter)]);
      write(parameter, end);
    }
    try {
      return read();
    } finally {
      for (const [parameter, value] of current) write(parameter, value);
    }
  }

  /**
   * Sets parameters that have just changed back to their values `before`, and fades them to the new ones.
   * A track or send that was muted needs no fade. One that is being muted keeps its old values until it is silent.
   */
  start(before: ValuesBefore, [wasMuted, isMuted]: readonly [MuteStates, MuteStates], seconds: number): void {
    const touched = [...before.keys()];
    const timer = new FadeTimer(seconds);
    this.muteFades.update(wasMuted, isMuted, timer);
    // If a section was switched, or a band changed its type, its old values were not what was heard.
    const switched = new Set(touched.filter(({ spec }) => spec.kind !== "number").map(({ holder }) => holder));
    for (const parameter of touched.filter(canFade)) {
      const { address, spec, holder, owner = "" } = parameter;
      const [from, end] = [before.get(parameter), currentValue(parameter)];
      const isIn = (states: MuteStates): boolean =>
        !!(states.get(owner) || (spec === SEND.level && states.get(parentOf(address))));
      const isSwitched = switched.has(holder) && !("mute" in holder) && spec !== SEND.level;
      if (from === undefined || isSwitched || isIn(wasMuted)) continue;
      const [start, stop] = [travelOf(spec, from), travelOf(spec, end)];
      const at = (progress: number): Value =>
        progress === 0 ? from : valueAt(spec, start + (stop - start) * progress);
      this.add({ parameter, end, timer, valueAt: isIn(isMuted) ? () => from : at });
    }
  }

  /** Fades gains that have just been set, together and evenly in dB. The first step is in the current block. */
  startOpposed(moves: readonly OpposedGain[]): void {
    const seconds = OPPOSED_SECONDS_PER_DB * moves.reduce((most, { db }) => Math.max(most, Math.abs(db)), 0);
    for (const { parameter, db, lagSeconds } of moves) {
      const end = Number(currentValue(parameter));
      const timer = new FadeTimer(seconds, lagSeconds - STEP_SECONDS);
      this.add({ parameter, end, timer, valueAt: (progress) => end - db * (1 - progress) });
    }
  }

  /**
   * `seconds` is audio time. Returns the parameters that moved, and the fader of each track with a mute fade.
   * A step of more than `maxCount` values is made in parts, and is longer, to leave time for other work.
   */
  advance(seconds: number, maxCount = Infinity): Parameter[] {
    const moved: Parameter[] = [];
    if (!this.isMidStep) {
      if (seconds - this.lastSeconds < (this.fades.size > maxCount ? this.largeStepSeconds : STEP_SECONDS)) return [];
      this.lastSeconds = seconds;
      this.unmoved = Array.from(this.fades.values(), ({ parameter }) => parameter);
      const faders = this.muteFades.advance(seconds).map((address) => `${address.split("/", 3).join("/")}/fader`);
      for (const parameter of faders.flatMap((address) => this.parameters.get(address) ?? [])) moved.push(parameter);
    }
    for (const { address } of this.unmoved.splice(0, maxCount)) {
      const fade = this.fades.get(address);
      if (!fade) continue;
      const progress = fade.timer.progressAt(this.lastSeconds);
      write(fade.parameter, progress === 1 ? fade.end : fade.valueAt(progress));
      if (progress === 1) this.fades.delete(address);
      moved.push(fade.parameter);
    }
    return moved;
  }

  private get largeStepSeconds(): number {
    const { stepCount, minStepSeconds, maxStepSeconds } = LARGE_FADE;
    return clamp(this.shortestSeconds / stepCount, minStepSeconds, maxStepSeconds);
  }

  private add(fade: Fade): void {
    this.shortestSeconds = Math.min(this.fades.size > 0 ? this.shortestSeconds : Infinity, fade.timer.lengthSeconds);
    this.fades.set(fade.parameter.address, fade);
    write(fade.parameter, fade.valueAt(0));
    this.lastSeconds = -Infinity;
    this.unmoved.length = 0;
  }
}
