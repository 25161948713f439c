import { type AlignedChannel, alignRecording } from "../../../engine/index.js";
import { framesToMs, NO_ANSWERS, printable } from "../../../engine/remote.js";
import { formatTable, note, warn } from "../common/output.js";

interface AlignFlags {
  readonly reference: number;
  readonly range: number;
  readonly out?: string;
  readonly json?: boolean;
}

/** The speed of sound in air at 20 °C. */
const SOUND_CM_PER_MS = 34.3;

const rounded = (value: number, digits: number): number => Number(value.toFixed(digits)) || 0;
const fixed = (value: number, digits: number): string => rounded(value, digits).toFixed(digits);

function toJson({ name, reading, method, delayFrames }: AlignedChannel): object {
  const delay = rounded(delayFrames, 3);
  if (typeof reading === "string")
    return { offset: null, inverted: false, delay, confidence: 0, name, reason: reading };
  const { offsetFrames, inverted, confidence } = reading;
  return { offset: rounded(offsetFrames, 3), inverted, delay, confidence: rounded(confidence, 3), name, method };
}

function toRow({ name, reading, method, delayFrames }: AlignedChannel, index: number, rateHz: number): string[] {
  const label = [String(index + 1), printable(name)];
  if (typeof reading === "string") return [...label, "-", "-", "-", "-", "-", "-", `no answer: ${NO_ANSWERS[reading]}`];
  const ms = framesToMs(reading.offsetFrames, rateHz);
  return [
    ...label,
    fixed(reading.offsetFrames, 2),
    fixed(ms, 3),
    fixed(ms * SOUND_CM_PER_MS, 1),
    reading.inverted ? "inverted" : "normal",
    fixed(reading.confidence, 2),
    fixed(delayFrames, 2),
    method ? `by ${method}` : "the reference",
  ];
}

export function printAlignment(inputs: readonly string[], { reference, range, out, json }: AlignFlags): void {
  const { rateHz, channels } = alignRecording({ inputs, reference, rangeMs: range, output: out, warn });
  if (json) return void note(JSON.stringify({ rate: rateHz, channels: channels.map(toJson) }, null, 2));
  const heading = ["Channel", "File", "Samples", "ms", "cm", "Polarity", "Confidence", "Delay", ""];
  note(formatTable([heading, ...channels.map((channel, index) => toRow(channel, index, rateHz))]));
  note(`\nA positive offset is later than the reference. Delay is the samples to add, at ${rateHz} Hz.`);
}
