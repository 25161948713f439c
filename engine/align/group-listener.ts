/** Live alignment of one group, on the control thread: sends its audio to the analyser, and applies the results. */
import { type Answer, isAnswer, NO_ANSWERS, type Offset, offsetsAgree } from "../estimator/reading.js";
import type { GroupCapture } from "../mixer/align-capture.js";
import type { Value } from "../params/parameter.js";
import { framesToMs, msToExactFrames } from "../params/units.js";
import type { Impulses } from "../protocol/messages.js";
import {
  type AlignGroup,
  type AlignMember,
  hasOffset,
  isGroupListening,
  progressOf,
  referenceOf,
} from "../show/schema/align.js";
import type { Analyser } from "./analyser.js";
import type { ChannelResult } from "./analysis.js";
import { Follower, isSure } from "./follower.js";
import { impulsePicture } from "./impulse-picture.js";

export interface ListenerContext {
  readonly rateHz: number;
  readonly analyser: Analyser;
  set(address: string, value: Value): void;
  note(message: string): void;
}

/** A reference below this level is picking up only the room. */
const GATE_DB = -50;
const MEMORY_SECONDS = { measure: 24, follow: 6 } as const;
/** A measurement that has no answer after this long logs the reason. */
const OVERDUE_SECONDS = 10;

let lastRunId = 0;

export class GroupListener {
  /** The id of the current run of the analysis. Undefined while the group is not listening. */
  runId?: number;
  private settingsKey?: string;
  private round = 0;
  private capturedFrames = 0;
  private hasGap = false;
  private hasExplained = false;
  /** The tracks that this measurement has not yet found an offset for. */
  private readonly pendingTracks = new Set<string>();
  private readonly followers: Follower[];
  private readonly impulses = new Map<string, { samples: Float32Array; offsetKey?: string; message?: Impulses }>();

  constructor(
    private readonly id: string,
    readonly group: AlignGroup,
    readonly capture: GroupCapture,
    private readonly context: ListenerContext,
  ) {
    this.followers = Array.from(group.tracks, () => new Follower());
  }

  /** Starts or stops the analysis as the group's settings say, and sends it the audio captured since the last call. */
  poll(): void {
    const { isMeasuring, round } = progressOf(this.group);
    if (round !== this.round) this.impulses.clear();
    this.round = round;
    const settingsKey = isGroupListening(this.group) ? [this.group.follow, round, this.group.range].join() : undefined;
    if (settingsKey !== this.settingsKey) this.restart(settingsKey);
    const { runId, context } = this;
    if (runId === undefined) return;
    const taken = this.capture.take();
    if (!taken) return;
    this.capturedFrames += taken.channels[0]?.length ?? 0;
    const captured = { ...taken, followsGap: taken.followsGap || this.hasGap };
    this.hasGap = context.analyser.isBehind;
    if (!this.hasGap) context.analyser.send({ type: "audio", runId, captured });
    if (isMeasuring && !this.hasExplained && this.capturedFrames > OVERDUE_SECONDS * context.rateHz) this.logReasons();
  }

  close(): void {
    this.restart(undefined);
  }

  applyResult(result: ChannelResult): void {
    const { channel, reading, impulse } = result;
    const progress = progressOf(this.group);
    const [track, member] = [...this.group.tracks][channel] as [string, AlignMember];
    const isPending = progress.isMeasuring && this.pendingTracks.has(track);
    if (!isPending && !this.group.follow) return;
    if (impulse) this.impulses.set(track, { samples: impulse });
    progress.statuses.set(track, isSure(result) ? "sure" : isAnswer(reading) ? "listening" : reading);
    if (!isAnswer(reading) || !isSure(result)) return;

    const follower = this.followers[channel] as Follower;
    const stored = this.offsetOf(member);
    const isNewMeasurement = isPending || !hasOffset(member);
    if (!isNewMeasurement && !follower.shouldMove(reading, result, stored)) return;
    if (isNewMeasurement || !offsetsAgree(reading, stored, reading.toleranceFrames)) this.logOffset(track, reading);
    follower.accept(result, isNewMeasurement);
    this.store(track, reading);
    this.pendingTracks.delete(track);
    if (this.pendingTracks.size === 0) progress.isMeasuring = false;
  }

  /** One message for each track. It stays the same object until it changes, so callers can compare by identity. */
  get pictures(): Impulses[] {
    return [...this.group.tracks].map(([track, member]) => {
      const impulse = this.impulses.get(track) ?? { samples: new Float32Array(0) };
      this.impulses.set(track, impulse);
      const offset = this.offsetOf(member);
      const offsetKey = impulse.samples.length > 0 ? JSON.stringify(offset) : undefined;
      if (!impulse.message || impulse.offsetKey !== offsetKey) {
        const picture =
          offsetKey === undefined ? undefined : impulsePicture(impulse.samples, offset, this.context.rateHz);
        Object.assign(impulse, { offsetKey, message: { type: "impulses", group: this.id, track, picture } });
      }
      return impulse.message as Impulses;
    });
  }

  private get reference(): AlignMember {
    return this.group.tracks.get(referenceOf(this.group)) as AlignMember;
  }

  /** A track's offset from the reference. The reference may have its own, if another track had that role before. */
  private offsetOf({ offset, inverted }: AlignMember): Offset {
    const offsetFrames = msToExactFrames(offset - this.reference.offset, this.context.rateHz);
    return { offsetFrames, inverted: inverted !== this.reference.inverted };
  }

  private store(track: string, { offsetFrames, inverted, confidence }: Answer): void {
    const { reference, context } = this;
    const prefix = `/align/${this.id}/tracks`;
    const offsetMs = reference.offset + framesToMs(offsetFrames, context.rateHz);
    context.set(`${prefix}/${track}/offset`, Number(offsetMs.toFixed(5)));
    context.set(`${prefix}/${track}/inverted`, inverted !== reference.inverted);
    context.set(`${prefix}/${track}/confidence`, Number(confidence.toFixed(2)));
    context.set(`${prefix}/${referenceOf(this.group)}/confidence`, 1);
  }

  private logOffset(track: string, { offsetFrames, inverted }: Answer): void {
    const ms = framesToMs(Math.abs(offsetFrames), this.context.rateHz).toFixed(3);
    const description = `${ms} ms ${offsetFrames < 0 ? "before" : "after"} ${referenceOf(this.group)}${inverted ? ", and inverted" : ""}`;
    const hint = this.group.on ? "" : ` Switch /align/${this.id}/on to apply it.`;
    this.context.note(`align ${this.id}: ${track} is ${description}.${hint}`);
  }

  private logReasons(): void {
    this.hasExplained = true;
    for (const track of this.pendingTracks) {
      const status = progressOf(this.group).statuses.get(track) ?? "";
      const reason = new Map(Object.entries(NO_ANSWERS)).get(status) ?? NO_ANSWERS.short;
      this.context.note(`align ${this.id}: no answer yet for ${track}: ${reason}. Still listening.`);
    }
  }

  private restart(settingsKey: string | undefined): void {
    const { group, context } = this;
    const { statuses } = progressOf(group);
    if (this.runId !== undefined) context.analyser.send({ type: "stop", runId: this.runId });
    Object.assign(this, { settingsKey, runId: undefined, capturedFrames: 0, hasGap: false, hasExplained: false });
    for (const [track, status] of statuses) if (status === "listening") statuses.delete(track);
    if (settingsKey === undefined) return;

    const tracks = [...group.tracks.keys()];
    const reference = tracks.indexOf(referenceOf(group));
    this.pendingTracks.clear();
    for (const track of tracks.toSpliced(reference, 1)) {
      this.pendingTracks.add(track);
      statuses.set(track, "listening");
    }
    const memorySeconds = MEMORY_SECONDS[group.follow ? "follow" : "measure"];
    const { rateHz } = context;
    const channels = tracks.length;
    const options = { rateHz, channels, reference, rangeMs: group.range, memorySeconds, gateDb: GATE_DB };
    this.runId = ++lastRunId;
    this.capture.skip();
    context.analyser.send({ type: "start", runId: this.runId, options });
  }
}
