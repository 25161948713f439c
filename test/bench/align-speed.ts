import { Analysis } from "../../engine/align/analysis.js";
import { timeBlocks } from "../../engine/offline/bench.js";
import { delayed, drum, melody } from "../rigs/audio/microphones.js";
import { RATE } from "../rigs/audio/signals.js";
import { referenceRig } from "../rigs/engine/shows.js";
import { treeOf } from "../rigs/engine/test-mixer.js";
import { paperEstimate } from "./paper-alignment.js";
import { median, printTable } from "./tools.js";

const SECONDS = 10;
const ALIGNED_TRACKS = 16;
const PIECE_FRAMES = 2400;
const ROUNDS = 3;

function shareOfCore(work) {
  const times = Array.from({ length: ROUNDS }, () => {
    const startMs = performance.now();
    work();
    return performance.now() - startMs;
  });
  return `${(median(times) / (10 * SECONDS)).toFixed(1)}% of a core`;
}

function follow(channels) {
  const analysis = new Analysis();
  const options = { rateHz: RATE, channels: channels.length, reference: 0, rangeMs: 50, memorySeconds: 6 };
  analysis.handle({ type: "start", runId: 1, options });
  for (let start = 0; start < SECONDS * RATE; start += PIECE_FRAMES) {
    const captured = { channels: channels.map((samples) => samples.subarray(start, start + PIECE_FRAMES)) };
    analysis.handle({ type: "audio", runId: 1, captured });
  }
}

function blockCost() {
  const tracks = Array.from({ length: ALIGNED_TRACKS }, (_, index) => [`ch${index + 1}`, { offset: 0.37 * index }]);
  const shows = [
    referenceRig(),
    { ...referenceRig(), align: { kit: { on: true, tracks: Object.fromEntries(tracks) } } },
  ];
  const rounds = Array.from({ length: ROUNDS }, () => shows.map((show) => timeBlocks(treeOf(show), 64).medianUs));
  return `${(median(rounds.map(([bare, aligned]) => aligned - bare)) / ALIGNED_TRACKS).toFixed(2)} µs a block of 64`;
}

export function printSpeed() {
  const source = melody(1, SECONDS);
  const pair = [source, delayed(source, 100)];
  const kit = Array.from({ length: 8 }, (_, index) => drum(index + 1, SECONDS, { lateFrames: 40 * index }));
  const rows = [
    ["Correcting one track", blockCost()],
    ["Following a pair", shareOfCore(() => follow(pair))],
    ["Following eight microphones on a drum", shareOfCore(() => follow(kit))],
    ["The paper's method on a pair", shareOfCore(() => paperEstimate(...pair))],
  ];
  printTable([["Cost at 48 kHz", ""], ...rows]);
}
