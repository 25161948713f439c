/** Times a show's blocks, with noise on every input and the meters being read. */
import { laneChoice } from "../dsp/lane-count.js";
import type { Mixer } from "../mixer/mixer.js";
import { msToFrames } from "../params/units.js";
import { METER_PERIOD_MS } from "../protocol/messages.js";
import type { ParameterTree } from "../session/tree/parameter-tree.js";
import { channelCount } from "../show/routing/channels.js";
import { seededNoise } from "../util/noise.js";
import { OfflineMixer } from "./offline-mixer.js";

export interface BlockTimes {
  readonly block: number;
  readonly rate: number;
  /** The channels in a lane group. */
  readonly lanes: number;
  readonly medianUs: number;
  readonly p999Us: number;
  readonly worstUs: number;
  /** The duration of one block, which is the time available to process it. */
  readonly budgetUs: number;
}

const NOISE_PEAK = 0.5;
const MAX_BLOCKS = 20_000;
const MIN_BLOCKS = 20;
const MAX_TIME_MS = 3000;
const WARM_UP_MS = 100;

/** `beforeBlock` may change parameters. Its time is not counted, because live it would not run on the audio thread. */
export function timeBlocks(
  tree: ParameterTree,
  blockFrames: number,
  beforeBlock?: (mixer: Mixer, block: number) => void,
): BlockTimes {
  const { mixer, input, process } = new OfflineMixer(tree, channelCount(tree.show, "input"), blockFrames);
  const noise = seededNoise(1);
  input.set(input.map(() => NOISE_PEAK * noise()));
  for (const end = performance.now() + WARM_UP_MS; performance.now() < end; ) process(blockFrames);

  const meterBlocks = Math.ceil(msToFrames(METER_PERIOD_MS, tree.rateHz) / blockFrames);
  const timesUs = new Float64Array(MAX_BLOCKS);
  const end = performance.now() + MAX_TIME_MS;
  let count = 0;
  for (; count < MAX_BLOCKS && (count < MIN_BLOCKS || performance.now() < end); count++) {
    beforeBlock?.(mixer, count);
    if (count % meterBlocks === 0) mixer.takeMeters();
    const start = performance.now();
    process(blockFrames);
    timesUs[count] = (performance.now() - start) * 1000;
  }
  const sorted = timesUs.subarray(0, count).sort();
  const rounded = (us = 0): number => Math.round(us * 100) / 100;
  const quantile = (share: number): number => rounded(sorted[Math.ceil(share * count) - 1]);
  return {
    block: blockFrames,
    rate: tree.rateHz,
    lanes: laneChoice().lanes,
    medianUs: quantile(0.5),
    p999Us: quantile(0.999),
    worstUs: quantile(1),
    budgetUs: rounded((blockFrames / tree.rateHz) * 1e6),
  };
}
