/** Aligns the channels of recorded WAV files. The files are streamed, so they need little memory. */
import { basename } from "node:path";
import { FIR_TAPS } from "../dsp/memory/records.js";
import { alignmentDelays, delayFir, filteredAt, LEAD_FRAMES } from "../estimator/correction.js";
import { Estimator } from "../estimator/estimator.js";
import { type Answer, isAnswer, type NoAnswer } from "../estimator/reading.js";
import { UserError } from "../util/errors.js";
import { Multitrack } from "../wav/multitrack.js";
import { refuseOverwriting, writeFloatWav } from "../wav/writer.js";

interface AlignJob {
  /** WAV files, or folders of them. */
  readonly inputs: readonly string[];
  /** The number of the reference channel, from 1. */
  readonly reference: number;
  readonly rangeMs: number;
  readonly output?: string;
  readonly warn: (message: string) => void;
}

export interface AlignedChannel {
  readonly name: string;
  readonly reading: Pick<Answer, "offsetFrames" | "inverted" | "confidence"> | NoAnswer;
  readonly method?: Answer["method"];
  readonly delayFrames: number;
}

const SPAN_FRAMES = 16_384;
const REFERENCE_READING = { offsetFrames: 0, inverted: false, confidence: 1 } as const;

/** Yields one array per channel, a span at a time, until `frames` have been read. NaN and infinity become silence. */
function* spansOf(source: Multitrack, frames: number): Generator<Float32Array[]> {
  const { channels } = source;
  const planar = new Float32Array(SPAN_FRAMES * channels);
  for (let start = 0; start < frames; start += SPAN_FRAMES) {
    source.readPlanar(planar);
    yield Array.from({ length: channels }, (_, channel) =>
      planar
        .subarray(channel * SPAN_FRAMES, channel * SPAN_FRAMES + Math.min(SPAN_FRAMES, frames - start))
        .map((sample) => (Number.isFinite(sample) ? sample : 0)),
    );
  }
}

function measure(source: Multitrack, { inputs, reference, rangeMs }: AlignJob): AlignedChannel[] {
  const { channels, rateHz } = source;
  if (channels < 2)
    throw new UserError(`${inputs[0]}: there is only one channel. Give two or more, in one file or several.`);
  if (reference > channels) throw new UserError(`--reference ${reference}: there are only ${channels} channels.`);
  const estimator = new Estimator({ rateHz, channels, reference: reference - 1, rangeMs });
  for (const span of spansOf(source, source.frames)) estimator.addSamples(span);
  estimator.finish();

  const names = source.readers.flatMap(({ path, header: { channels: count } }) =>
    Array.from({ length: count }, (_, index) => basename(path) + (count > 1 ? `:${index + 1}` : "")),
  );
  const found = names.map((name, index) => {
    if (index === reference - 1) return { name, reading: REFERENCE_READING };
    const { reading } = estimator.estimate(index);
    return { name, reading, method: isAnswer(reading) ? reading.method : undefined };
  });
  const delays = alignmentDelays(
    found.map(({ reading }) => (typeof reading === "string" ? undefined : reading.offsetFrames)),
  );
  return found.map((channel, index) => ({ ...channel, delayFrames: delays[index] ?? 0 }));
}

function* corrected(source: Multitrack, channels: readonly AlignedChannel[], frames: number): Generator<Float32Array> {
  const delayLines = channels.map(({ reading, delayFrames }) => {
    const pastFrames = Math.ceil(delayFrames) + FIR_TAPS;
    // The filters are delayed by the look-ahead that they need, and that many frames are cut from the output's start.
    const fir = delayFir(delayFrames + LEAD_FRAMES, typeof reading !== "string" && reading.inverted);
    return { fir, pastFrames, samples: new Float32Array(pastFrames + SPAN_FRAMES) };
  });
  let skippedFrames = LEAD_FRAMES;
  for (const span of spansOf(source, frames + LEAD_FRAMES)) {
    const length = span[0]?.length ?? 0;
    const output = new Float32Array(length * delayLines.length);
    for (const [channel, { fir, pastFrames, samples }] of delayLines.entries()) {
      samples.copyWithin(0, SPAN_FRAMES).set(span[channel] ?? [], pastFrames);
      for (let frame = 0; frame < length; frame++) {
        output[frame * delayLines.length + channel] = filteredAt(samples, pastFrames + frame, fir);
      }
    }
    yield output.subarray(skippedFrames * delayLines.length);
    skippedFrames = 0;
  }
}

export function alignRecording(job: AlignJob): { rateHz: number; channels: AlignedChannel[] } {
  const source = new Multitrack(...job.inputs);
  try {
    const { rateHz } = source;
    if (job.output !== undefined) refuseOverwriting(job.output, source.paths);
    for (const warning of source.warnings) job.warn(warning);
    const channels = measure(source, job);
    if (job.output !== undefined) {
      const frames = source.frames + Math.ceil(Math.max(...channels.map(({ delayFrames }) => delayFrames)));
      source.rewind();
      writeFloatWav(job.output, { channels: channels.length, rateHz, frames }, corrected(source, channels, frames));
    }
    return { rateHz, channels };
  } finally {
    source.close();
  }
}
