/** The heavy half of live alignment. It needs nothing but its requests, and so can run on any thread. */

import { Estimator, type EstimatorOptions } from "../estimator/estimator.js";
import { type Answer, agree, isAnswer, type Reading } from "../estimator/reading.js";
import type { Captured } from "../mixer/align-capture.js";

/** `hearing` numbers one spell of listening to one group. */
export type Request = { readonly hearing: number } & (
  | { readonly type: "start"; readonly options: EstimatorOptions }
  | { readonly type: "hear"; readonly captured: Captured }
  | { readonly type: "stop" }
);

export interface Finding {
  readonly hearing: number;
  readonly channel: number;
  readonly reading: Reading;
  readonly levelDb: number;
  /** Whether the sound has stopped, so that this is the last word on it. */
  readonly hasPaused: boolean;
  /** For how much sound every verdict has given this answer, and for how much of that a steady one. */
  readonly lastedSeconds: number;
  readonly steadySeconds: number;
  /** The response from the reference to the channel over the range, with no offset in the middle. */
  readonly impulse?: Float32Array;
}

interface Streak {
  readonly answer: Answer;
  readonly sinceWindows: number;
  readonly steadySinceWindows?: number;
}

interface Channel {
  readonly index: number;
  judgedAtWindows: number;
  judgedAtTurn: number;
  hasPaused?: boolean;
  streak?: Streak;
}

const VERDICT_SECONDS = 0.5;
const PAUSE_SECONDS = 1;
/** Bounds the work: in a large group each channel's turn comes less often. */
const VERDICTS_PER_WINDOW = 2;

class Hearing {
  private readonly estimator: Estimator;
  private readonly channels: Channel[];
  private frames = 0;
  private turn = 0;

  constructor(
    private readonly hearing: number,
    options: EstimatorOptions,
  ) {
    this.estimator = new Estimator(options);
    const all = Array.from({ length: options.channels }, (_, index) => ({
      index,
      judgedAtWindows: -1,
      judgedAtTurn: 0,
    }));
    this.channels = all.filter(({ index }) => index !== options.reference);
  }

  hear({ channels, followsGap }: Captured): Finding[] {
    const { estimator } = this;
    const { hopFrames, rateHz } = estimator.framing;
    if (followsGap) estimator.restart();
    estimator.hear(channels);
    this.frames += channels[0]?.length ?? 0;
    const turns = Math.floor(this.frames / hopFrames) - this.turn;
    this.turn += turns;
    const isDue = ({ index, judgedAtWindows, judgedAtTurn, hasPaused }: Channel): boolean => {
      const restedSeconds = ((this.turn - judgedAtTurn) * hopFrames) / rateHz;
      if (estimator.windowsOf(index) > judgedAtWindows) return restedSeconds >= VERDICT_SECONDS;
      return !hasPaused && restedSeconds >= PAUSE_SECONDS;
    };
    return this.channels
      .filter(isDue)
      .sort((a, b) => a.judgedAtTurn - b.judgedAtTurn)
      .slice(0, turns * VERDICTS_PER_WINDOW)
      .map((channel) => this.judge(channel));
  }

  private judge(channel: Channel): Finding {
    const { hopFrames, rangeFrames, rateHz } = this.estimator.framing;
    const { reading, impulse, levelDb = -Infinity } = this.estimator.judge(channel.index);
    const windows = this.estimator.windowsOf(channel.index);
    const streak = isAnswer(reading) ? extended(channel.streak, reading, windows) : undefined;
    const hasPaused = windows === channel.judgedAtWindows;
    Object.assign(channel, { judgedAtWindows: windows, judgedAtTurn: this.turn, hasPaused, streak });
    const secondsSince = (since = windows): number => ((windows - since) * hopFrames) / rateHz;
    return {
      hearing: this.hearing,
      channel: channel.index,
      reading,
      levelDb,
      hasPaused,
      lastedSeconds: secondsSince(streak?.sinceWindows),
      steadySeconds: secondsSince(streak?.steadySinceWindows),
      impulse: impulse && Float32Array.from(impulse.between(-rangeFrames, rangeFrames)),
    };
  }
}

function extended(streak: Streak | undefined, answer: Answer, windows: number): Streak {
  const isSame = streak && agree(streak.answer, answer, Math.max(streak.answer.slackFrames, answer.slackFrames));
  const kept: Streak = isSame ? streak : { answer, sinceWindows: windows };
  return { ...kept, steadySinceWindows: answer.isSteady ? (kept.steadySinceWindows ?? windows) : undefined };
}

export class Analysis {
  private readonly hearings = new Map<number, Hearing>();

  handle(request: Request): Finding[] {
    const { hearing } = request;
    if (request.type === "hear") return this.hearings.get(hearing)?.hear(request.captured) ?? [];
    if (request.type === "start") this.hearings.set(hearing, new Hearing(hearing, request.options));
    else this.hearings.delete(hearing);
    return [];
  }
}
