/** The CPU-heavy part of live alignment. It depends only on its requests, and so can run on any thread. */
import { Estimator, type EstimatorOptions } from "../estimator/estimator.js";
import { type Answer, isAnswer, offsetsAgree, type Reading } from "../estimator/reading.js";
import type { Captured } from "../mixer/align-capture.js";

/** `runId` identifies one run: the analysis of one group, from "start" to "stop". */
export type AnalysisRequest = { readonly runId: number } & (
  | { readonly type: "start"; readonly options: EstimatorOptions }
  | { readonly type: "audio"; readonly captured: Captured }
  | { readonly type: "stop" }
);

export interface ChannelResult {
  readonly runId: number;
  readonly channel: number;
  readonly reading: Reading;
  readonly levelDb: number;
  /** Whether the sound has stopped, so that this result is final until it starts again. */
  readonly hasPaused: boolean;
  /** For how many seconds of sound every estimate has given this answer, and for how many it has also been steady. */
  readonly lastedSeconds: number;
  readonly steadySeconds: number;
  /** The impulse response from the reference to the channel over the range, with zero offset in the middle. */
  readonly impulse?: Float32Array;
}

interface Streak {
  readonly answer: Answer;
  readonly sinceWindows: number;
  readonly steadySinceWindows?: number;
}

interface Channel {
  readonly index: number;
  estimatedAtWindows: number;
  estimatedAtHop: number;
  hasPaused?: boolean;
  streak?: Streak;
}

const ESTIMATE_INTERVAL_SECONDS = 0.5;
const PAUSE_SECONDS = 1;
/** Limits the CPU load: in a large group, each channel is estimated less often. */
const ESTIMATES_PER_HOP = 2;

class AnalysisRun {
  private readonly estimator: Estimator;
  private readonly channels: Channel[];
  private frames = 0;
  private hop = 0;

  constructor(
    private readonly runId: number,
    options: EstimatorOptions,
  ) {
    this.estimator = new Estimator(options);
    const indices = [...Array(options.channels).keys()].filter((index) => index !== options.reference);
    this.channels = indices.map((index) => ({ index, estimatedAtWindows: -1, estimatedAtHop: 0 }));
  }

  addSamples({ channels, followsGap }: Captured): ChannelResult[] {
    const { estimator } = this;
    const { hopFrames, rateHz } = estimator.framing;
    if (followsGap) estimator.restart();
    estimator.addSamples(channels);
    this.frames += channels[0]?.length ?? 0;
    const newHops = Math.floor(this.frames / hopFrames) - this.hop;
    this.hop += newHops;
    const isDue = ({ index, estimatedAtWindows, estimatedAtHop, hasPaused }: Channel): boolean => {
      const elapsedSeconds = ((this.hop - estimatedAtHop) * hopFrames) / rateHz;
      if (estimator.windowCount(index) > estimatedAtWindows) return elapsedSeconds >= ESTIMATE_INTERVAL_SECONDS;
      return !hasPaused && elapsedSeconds >= PAUSE_SECONDS;
    };
    return this.channels
      .filter(isDue)
      .sort((a, b) => a.estimatedAtHop - b.estimatedAtHop)
      .slice(0, newHops * ESTIMATES_PER_HOP)
      .map((channel) => this.estimate(channel));
  }

  private estimate(channel: Channel): ChannelResult {
    const { hopFrames, rangeFrames, rateHz } = this.estimator.framing;
    const { reading, impulse, levelDb = -Infinity } = this.estimator.estimate(channel.index);
    const windows = this.estimator.windowCount(channel.index);
    const streak = isAnswer(reading) ? extendStreak(channel.streak, reading, windows) : undefined;
    const hasPaused = windows === channel.estimatedAtWindows;
    Object.assign(channel, { estimatedAtWindows: windows, estimatedAtHop: this.hop, hasPaused, streak });
    const secondsSince = (since = windows): number => ((windows - since) * hopFrames) / rateHz;
    return {
      runId: this.runId,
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

function extendStreak(streak: Streak | undefined, answer: Answer, windows: number): Streak {
  const toleranceFrames = Math.max(streak?.answer.toleranceFrames ?? 0, answer.toleranceFrames);
  const isSame = streak && offsetsAgree(streak.answer, answer, toleranceFrames);
  const kept: Streak = isSame ? streak : { answer, sinceWindows: windows };
  return { ...kept, steadySinceWindows: answer.isSteady ? (kept.steadySinceWindows ?? windows) : undefined };
}

export class Analysis {
  private readonly runs = new Map<number, AnalysisRun>();

  handle(request: AnalysisRequest): ChannelResult[] {
    const { runId } = request;
    if (request.type === "audio") return this.runs.get(runId)?.addSamples(request.captured) ?? [];
    if (request.type === "start") this.runs.set(runId, new AnalysisRun(runId, request.options));
    else this.runs.delete(runId);
    return [];
  }
}
