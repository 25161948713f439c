/** One group, on the control thread: it hands the group's sound to the analyst, and decides what to believe. */

import { type Answer, agree, DOUBTS, isAnswer, type Offset } from "../estimator/reading.js";
import type { GroupCapture } from "../mixer/align-capture.js";
import type { Value } from "../params/parameter.js";
import { framesToMs, msToExactFrames } from "../params/units.js";
import type { Impulses } from "../protocol/messages.js";
import { type AlignGroup, isListening, isPlaced, type Member, progressOf, referenceOf } from "../show/schema/align.js";
import type { Finding } from "./analysis.js";
import type { Analyst } from "./analyst.js";
import { Follower, isSure } from "./follower.js";
import { pictureOf } from "./impulse-picture.js";

export interface ListenerContext {
  readonly rateHz: number;
  readonly analyst: Analyst;
  set(address: string, value: Value): void;
  note(message: string): void;
}

/** A quieter reference is only hearing the room. */
const GATE_DB = -50;
const MEMORY_SECONDS = { measure: 24, follow: 6 } as const;
/** A measurement that takes longer says why. */
const PATIENCE_SECONDS = 10;

let hearings = 0;

export class Listener {
  /** Undefined while it does not listen. */
  hearing?: number;
  private brief?: string;
  private round = 0;
  private heardFrames = 0;
  private hasGap = false;
  private hasExplained = false;
  /** The tracks that this measurement has not placed yet. */
  private readonly awaited = new Set<string>();
  private readonly followers: Follower[];
  private readonly impulses = new Map<string, { samples: Float32Array; drawnAt?: string; message?: Impulses }>();

  constructor(
    private readonly id: string,
    readonly group: AlignGroup,
    readonly capture: GroupCapture,
    private readonly context: ListenerContext,
  ) {
    this.followers = Array.from(group.tracks, () => new Follower());
  }

  /** Starts or stops as the group's settings say, and passes on the sound since the last call. */
  poll(): void {
    const { isMeasuring, round } = progressOf(this.group);
    if (round !== this.round) this.impulses.clear();
    this.round = round;
    const brief = isListening(this.group) ? [this.group.follow, round, this.group.range].join() : undefined;
    if (brief !== this.brief) this.restart(brief);
    const { hearing, context } = this;
    if (hearing === undefined) return;
    const taken = this.capture.take();
    if (!taken) return;
    this.heardFrames += taken.channels[0]?.length ?? 0;
    const captured = { ...taken, followsGap: taken.followsGap || this.hasGap };
    this.hasGap = context.analyst.isBehind;
    if (!this.hasGap) context.analyst.send({ type: "hear", hearing, captured });
    if (isMeasuring && !this.hasExplained && this.heardFrames > PATIENCE_SECONDS * context.rateHz) this.explain();
  }

  close(): void {
    this.restart(undefined);
  }

  heed(finding: Finding): void {
    const { channel, reading, impulse } = finding;
    const progress = progressOf(this.group);
    const [track, member] = [...this.group.tracks][channel] as [string, Member];
    const isAwaited = progress.isMeasuring && this.awaited.has(track);
    if (!isAwaited && !this.group.follow) return;
    if (impulse) this.impulses.set(track, { samples: impulse });
    progress.statuses.set(track, isSure(finding) ? "sure" : isAnswer(reading) ? "listening" : reading);
    if (!isAnswer(reading) || !isSure(finding)) return;

    const follower = this.followers[channel] as Follower;
    const stored = this.offsetOf(member);
    const isFresh = isAwaited || !isPlaced(member);
    if (!isFresh && !follower.wantsMove(reading, finding, stored)) return;
    if (isFresh || !agree(reading, stored, reading.slackFrames)) this.announce(track, reading);
    follower.settleOn(finding, isFresh);
    this.store(track, reading);
    this.awaited.delete(track);
    if (this.awaited.size === 0) progress.isMeasuring = false;
  }

  /** One for each track. A message stays the same object for as long as it is true. */
  get pictures(): Impulses[] {
    return [...this.group.tracks].map(([track, member]) => {
      const impulse = this.impulses.get(track) ?? { samples: new Float32Array(0) };
      this.impulses.set(track, impulse);
      const offset = this.offsetOf(member);
      const drawnAt = impulse.samples.length > 0 ? JSON.stringify(offset) : undefined;
      if (!impulse.message || impulse.drawnAt !== drawnAt) {
        const picture = drawnAt === undefined ? undefined : pictureOf(impulse.samples, offset, this.context.rateHz);
        Object.assign(impulse, { drawnAt, message: { type: "impulses", group: this.id, track, picture } });
      }
      return impulse.message as Impulses;
    });
  }

  private get reference(): Member {
    return this.group.tracks.get(referenceOf(this.group)) as Member;
  }

  /** Against the reference, which may have an offset of its own from when another track was. */
  private offsetOf({ offset, inverted }: Member): Offset {
    const { reference, context } = this;
    return {
      offsetFrames: msToExactFrames(offset - reference.offset, context.rateHz),
      inverted: inverted !== reference.inverted,
    };
  }

  private store(track: string, { offsetFrames, inverted, confidence }: Answer): void {
    const { reference, context } = this;
    const prefix = `/align/${this.id}/tracks`;
    context.set(
      `${prefix}/${track}/offset`,
      Number((reference.offset + framesToMs(offsetFrames, context.rateHz)).toFixed(5)),
    );
    context.set(`${prefix}/${track}/inverted`, inverted !== reference.inverted);
    context.set(`${prefix}/${track}/confidence`, Number(confidence.toFixed(2)));
    context.set(`${prefix}/${referenceOf(this.group)}/confidence`, 1);
  }

  private announce(track: string, { offsetFrames, inverted }: Answer): void {
    const ms = framesToMs(Math.abs(offsetFrames), this.context.rateHz).toFixed(3);
    const place = `${ms} ms ${offsetFrames < 0 ? "before" : "after"} ${referenceOf(this.group)}${inverted ? ", and inverted" : ""}`;
    const hint = this.group.on ? "" : ` Switch /align/${this.id}/on to apply it.`;
    this.context.note(`align ${this.id}: ${track} is ${place}.${hint}`);
  }

  private explain(): void {
    this.hasExplained = true;
    for (const track of this.awaited) {
      const doubt =
        new Map(Object.entries(DOUBTS)).get(progressOf(this.group).statuses.get(track) ?? "") ?? DOUBTS.short;
      this.context.note(`align ${this.id}: no answer yet for ${track}: ${doubt}. Still listening.`);
    }
  }

  private restart(brief: string | undefined): void {
    const { group, context } = this;
    const { statuses } = progressOf(group);
    if (this.hearing !== undefined) context.analyst.send({ type: "stop", hearing: this.hearing });
    Object.assign(this, { brief, hearing: undefined, heardFrames: 0, hasGap: false, hasExplained: false });
    for (const [track, status] of statuses) if (status === "listening") statuses.delete(track);
    if (brief === undefined) return;

    const tracks = [...group.tracks.keys()];
    const reference = tracks.indexOf(referenceOf(group));
    this.awaited.clear();
    for (const track of tracks.toSpliced(reference, 1)) {
      this.awaited.add(track);
      statuses.set(track, "listening");
    }
    const memorySeconds = MEMORY_SECONDS[group.follow ? "follow" : "measure"];
    const options = {
      rateHz: context.rateHz,
      channels: tracks.length,
      reference,
      rangeMs: group.range,
      memorySeconds,
      gateDb: GATE_DB,
    };
    this.hearing = ++hearings;
    this.capture.skip();
    context.analyst.send({ type: "start", hearing: this.hearing, options });
  }
}
