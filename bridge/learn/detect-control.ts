/** Works out what kind of control a user is moving, from what it sends. Anything that only jitters never qualifies. */
import { carriersOf, type Encoding, LSB_OFFSET, TOP_7_BIT, type Wire, wireName } from "../../surface-config/index.js";
import { type Reading, TICKS_OF } from "../protocols/wires.js";

/** A control, in the keys of a profile. */
export interface Found {
  readonly type: "absolute" | "encoder" | "button";
  readonly keys: Record<string, number | string | boolean>;
  readonly wires: readonly Wire[];
  /** What was down while it moved. Only the user can say whether that is a motor fader's touch. */
  readonly touch?: Wire;
}

interface Series {
  readonly wire: Wire;
  /** The newest, in 7 bits. */
  values: number[];
  readonly steps: Set<number>;
  /** Counted among all the readings. */
  readonly firstAt: number;
  lastAt: number;
  travelledAt?: number;
  count: number;
  /** How many came straight after the other half of a 14-bit pair. */
  afterPartner: number;
  hasLsb: boolean;
  wraps: boolean;
  readonly runs: readonly Run[];
}

const KEPT_VALUES = 64;
const TRAVEL = { least: 64, leastMessages: 5, largestStep: 48, largestSlip: 2 } as const;
/** More than an encoder's own acceleration sends, and less than a value in another encoding would mean. */
const MAX_TICKS = 31;

/** A stretch of values in one direction. */
class Run {
  private from = Number.NaN;
  private to = Number.NaN;
  private messages = 0;

  constructor(private readonly sign: 1 | -1) {}

  /** Returns whether it has gone half a control's way. */
  add(value: number): boolean {
    const step = this.sign * (value - this.to);
    if (!(step >= -TRAVEL.largestSlip && step <= TRAVEL.largestStep))
      Object.assign(this, { from: value, to: value, messages: 1 });
    else if (step > 0) Object.assign(this, { to: value, messages: this.messages + 1 });
    return Math.abs(this.to - this.from) >= TRAVEL.least && this.messages >= TRAVEL.leastMessages;
  }
}

/** One byte means three things, so it takes turns both ways. Unlike a jittering pot, an encoder repeats its single ticks. */
function encodingOf(values: readonly number[]): Encoding | undefined {
  if (values.includes(0) || values.includes(64)) return undefined;
  return (Object.keys(TICKS_OF) as Encoding[]).find((encoding) => {
    const ticks = values.map(TICKS_OF[encoding]);
    const repeats = (tick: number): boolean => ticks.some((each, index) => each === tick && ticks[index + 1] === tick);
    return ticks.every((tick) => Math.abs(tick) <= MAX_TICKS) && repeats(1) && repeats(-1);
  });
}

const keysOf = ({ kind, channel, number }: Wire): Found["keys"] =>
  kind === "pitchBend" ? { pitchBend: channel } : { channel, [kind]: number };

/** What has been heard since a question was asked. */
export class Evidence {
  private readonly series = new Map<string, Series>();
  private count = 0;

  /** `onValues` has the one value besides 0 that each control change has ever sent, or NaN if there were several. */
  constructor(private readonly onValues: Map<string, number>) {}

  add({ wire, part, value }: Reading): void {
    const name = wireName(wire);
    const at = ++this.count;
    const series = this.series.get(name) ?? {
      wire,
      values: [],
      steps: new Set(),
      firstAt: at,
      lastAt: at,
      count: 0,
      afterPartner: 0,
      hasLsb: false,
      wraps: false,
      runs: [new Run(1), new Run(-1)],
    };
    this.series.set(name, series);
    if (wire.kind === "cc" && value > 0)
      this.onValues.set(name, (this.onValues.get(name) ?? value) === value ? value : Number.NaN);
    if (this.partnerOf(series)?.lastAt === at - 1) series.afterPartner += 1;
    series.lastAt = at;
    series.count += 1;
    if (part === "step") series.steps.add(value);
    if (part === "lsb") series.hasLsb = true;
    if (part === "step" || part === "lsb") return;
    const coarse = wire.kind === "pitchBend" ? value >> 7 : value;
    series.wraps ||= Math.abs(coarse - (series.values.at(-1) ?? coarse)) > 64;
    series.values = [...series.values.slice(1 - KEPT_VALUES), coarse];
    for (const run of series.runs) if (run.add(coarse)) series.travelledAt ??= at;
  }

  /** A fader, knob or encoder. */
  moved(): Found | undefined {
    for (const series of this.series.values()) {
      const { wire, values, steps } = series;
      if (wire.kind === "note" || this.isLsb(series)) continue;
      if (series.travelledAt !== undefined) return this.absolute(series);
      const encoding = wire.kind === "pitchBend" ? undefined : encodingOf(values);
      if (encoding || steps.size === 2)
        return { type: "encoder", keys: { ...keysOf(wire), ...(encoding && { encoding }) }, wires: [wire] };
    }
    return undefined;
  }

  /** A button. One that has not been let go is taken to latch. */
  pressed(): Found | undefined {
    const button = this.switches()[0];
    if (!button) return undefined;
    const isDown = button.wire.kind !== "program" && button.values.at(-1) !== 0;
    return {
      type: "button",
      keys: { ...keysOf(button.wire), ...(isDown && { latching: true }) },
      wires: [button.wire],
    };
  }

  /** A control change of less than 127 is also what a knob sends when it is brushed, so that must have been let go. */
  private switches(): Series[] {
    return [...this.series.values()].filter(({ wire, values }) => {
      const on = this.onValues.get(wireName(wire)) ?? 0;
      const isSwitch =
        wire.kind === "cc"
          ? on === TOP_7_BIT || (on >= 64 && values.at(-1) === 0)
          : ["note", "program"].includes(wire.kind);
      return isSwitch && values.some(Boolean);
    });
  }

  private partnerOf({ wire }: Series): Series | undefined {
    if (wire.kind !== "cc" || wire.number >= 2 * LSB_OFFSET) return undefined;
    return this.series.get(wireName({ ...wire, number: wire.number ^ LSB_OFFSET }));
  }

  /** An LSB wraps round, or keeps step with its MSB. A control that merely has such a number does neither. */
  private isLsb(series: Series): boolean {
    const msb = series.wire.number >= LSB_OFFSET && this.partnerOf(series);
    return !!msb && (series.wraps || series.afterPartner >= 0.8 * series.count);
  }

  private absolute(series: Series): Found {
    const { wire, travelledAt = 0 } = series;
    const partner = this.partnerOf(series);
    const lsb = partner && this.isLsb(partner) && partner.count >= series.count / 2 ? partner : undefined;
    const keys = keysOf(lsb ? { ...wire, kind: "cc14" } : wire);
    if (lsb && lsb.firstAt < series.firstAt && lsb.lastAt < series.lastAt) keys.lsbFirst = true;
    if (wire.kind === "nrpn" && !series.hasLsb) keys.bits = 7;

    const carriers = carriersOf(wire);
    const touch = this.switches().findLast(
      (other) =>
        other !== lsb &&
        !carriers.some(({ number }) => other.wire.kind === "cc" && number === other.wire.number) &&
        other.wire.kind !== "program" &&
        (wire.kind === "pitchBend" || other.wire.channel === wire.channel) &&
        (other.values.at(-1) !== 0 || other.lastAt > travelledAt),
    )?.wire;
    return { type: "absolute", keys, wires: [wire, ...(lsb ? [lsb.wire] : carriers)], touch };
  }
}
