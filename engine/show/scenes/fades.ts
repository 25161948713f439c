/** Values on their way to a scene's. */
import { DCA, MUTE_GROUP, SEND, TRACK } from "../declarations.js";
import { currentValue, type Parameter } from "../listing.js";
import type { Spec, Value } from "../parameter.js";
import { travelOf, valueAt } from "../taper.js";
import type { Unit } from "../units.js";

/** Shorter than the mixer's ramp, which joins the steps into one line. */
const STEP_SECONDS = 0.008;
const RETURN_SECONDS = 0.5;
const BRIEF_SECONDS_PER_DB = 0.004;

/** A moving time would bend the pitch. */
const FADING_UNITS: readonly Unit[] = ["dB", "Hz", ":1", ""];

/** The switches that silence something: at which value, and the key of the level beside them. */
const SILENCERS = new Map<Spec, { isSilentAt: boolean; level?: string }>([
  [TRACK.mute, { isSilentAt: true, level: "fader" }],
  [DCA.mute, { isSilentAt: true, level: "fader" }],
  [SEND.on, { isSilentAt: false, level: "level" }],
  [MUTE_GROUP.on, { isSilentAt: true }],
]);

interface Fade {
  /** What it was before the recall. */
  readonly start: Value;
  readonly from: Value;
  readonly to: Value;
  /** What it is left at. */
  readonly end: Value;
  /** With `isBrief` it moves evenly in dB, and takes its first step in the block that starts it. */
  readonly clock: { readonly seconds: number; readonly isBrief?: boolean; startSeconds?: number };
}

const canFade = ({ spec, movesPlan }: Parameter): boolean =>
  spec.kind === "number" && !spec.step && !movesPlan && FADING_UNITS.includes(spec.unit);

export class Fades {
  private readonly fades = new Map<string, Fade>();
  private lastSeconds = -Infinity;

  constructor(private readonly parameters: ReadonlyMap<string, Parameter>) {}

  get isActive(): boolean {
    return this.fades.size > 0;
  }

  cancel(addresses: Iterable<string>): void {
    for (const address of addresses) this.fades.delete(address);
  }

  /** A hand has taken this value over. If that is a mute, the level that was sinking towards it comes back. */
  release(address: string): void {
    if (!this.isActive) return;
    this.fades.delete(address);
    const { level = "" } = SILENCERS.get(this.parameters.get(address)?.spec as Spec) ?? {};
    const [beside, parameter] = [address.replace(/[^/]+$/, level), this.parameters.get(address)];
    const fade = this.fades.get(beside);
    if (!fade || !parameter || fade.to === fade.end) return;
    const from = currentValue(this.parameters.get(beside) as Parameter);
    this.fades.set(beside, { ...fade, from, to: fade.end, clock: { seconds: RETURN_SECONDS } });
  }

  /** Puts back what the fades at these addresses have moved, and returns those parameters. */
  abandon(addresses: readonly string[]): Parameter[] {
    return addresses.flatMap((address) => {
      const [fade, parameter] = [this.fades.get(address), this.parameters.get(address)];
      this.fades.delete(address);
      if (!fade || !parameter) return [];
      parameter.holder[parameter.key] = fade.start;
      return [parameter];
    });
  }

  /**
   * Turns values that have just been set back to those `before`, to reach them again in `seconds`. What the scene
   * unmutes rises from silence, and what it mutes sinks into silence first. Returns the parameters that it turned back.
   */
  start(before: ReadonlyMap<string, Value>, seconds: number): Parameter[] {
    const clock = { seconds };
    const started = new Map<Parameter, Fade>();
    const silencers: Parameter[] = [];
    for (const [address, from] of before) {
      const parameter = this.parameters.get(address);
      const end = parameter && currentValue(parameter);
      if (!parameter || end === undefined || end === from) continue;
      if (SILENCERS.has(parameter.spec)) silencers.push(parameter);
      else if (canFade(parameter)) started.set(parameter, { start: from, from, to: end, end, clock });
    }
    for (const parameter of silencers) {
      const { isSilentAt, level: key = "" } = SILENCERS.get(parameter.spec) ?? {};
      const end = currentValue(parameter);
      if (end === isSilentAt) started.set(parameter, { start: !end, from: !end, to: !end, end, clock });
      const level = this.parameters.get(parameter.address.replace(/[^/]+$/, key));
      const from = level && before.get(level.address);
      if (!level || from === undefined) continue;
      const to = currentValue(level);
      started.set(level, {
        start: from,
        from,
        to,
        end: to,
        clock,
        ...(end === isSilentAt ? { to: -Infinity } : { from: -Infinity }),
      });
    }
    for (const [{ address, holder, key }, fade] of started) {
      holder[key] = fade.from;
      this.fades.set(address, fade);
    }
    return [...started.keys()];
  }

  /** Takes gains that have just moved by these amounts there together, in steps too small to swell. */
  startBrief(movesDb: ReadonlyMap<Parameter, number>): void {
    const clock = { seconds: BRIEF_SECONDS_PER_DB * Math.max(...[...movesDb.values()].map(Math.abs)), isBrief: true };
    for (const [parameter, db] of movesDb) {
      const end = Number(currentValue(parameter));
      parameter.holder[parameter.key] = end - db;
      this.fades.set(parameter.address, { start: end - db, from: end - db, to: end, end, clock });
      this.lastSeconds = -Infinity;
    }
  }

  /** `seconds` is the time of the sound. Returns the parameters that have moved. */
  advance(seconds: number): Parameter[] {
    if (seconds - this.lastSeconds < STEP_SECONDS) return [];
    this.lastSeconds = seconds;
    return [...this.fades].flatMap(([address, { from, to, end, clock }]) => {
      clock.startSeconds ??= clock.isBrief ? seconds - STEP_SECONDS : seconds;
      const share = (seconds - clock.startSeconds) / clock.seconds;
      const parameter = this.parameters.get(address);
      if (!parameter || share >= 1) this.fades.delete(address);
      if (!parameter || (from === to && share < 1)) return [];
      const { spec, holder, key } = parameter;
      const between = (a: number, b: number): number => a * (1 - share) + b * share;
      if (share >= 1) holder[key] = end;
      else if (clock.isBrief) holder[key] = between(Number(from), Number(to));
      else holder[key] = valueAt(spec, between(travelOf(spec, from), travelOf(spec, to)));
      return [parameter];
    });
  }
}
