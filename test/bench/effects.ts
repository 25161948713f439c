import { EFFECTS } from "../../engine/effects/index.js";
import { noise, RATE } from "../rigs/audio/signals.js";
import { stereoTrack, TestMixer } from "../rigs/engine/test-mixer.js";
import { missingPackages } from "../rigs/runner/system-packages.js";
import { buildFaust, median, printTable } from "./tools.js";

const BLOCK_FRAMES = 64;
const BLOCK_US = (BLOCK_FRAMES / RATE) * 1e6;
const ROUNDS = 15;
/** Blocks are timed in stretches, as one is too short for the clock. */
const STRETCH_BLOCKS = 150;
/** Four loud seconds, and then twenty silent ones: enough for these tails to fall below -300 dBFS. */
const LOUD_STRETCHES = 20;
const TAIL_STRETCHES = 100;
const FAUST_PEERS = ["limiter", "reverb", "hostdelay"];

const bands = [200, 400, 600, 800].map((freq) => ({ freq, gain: 3 }));
/** Defaults, except where those would leave an effect with nothing to do. */
const WORK = {
  eq: { bands },
  "linear-eq": { bands },
  bitmangler: { shape: "tanh", drive: 12, bits: 12, error: 0.1, hpf: 100, lpf: 8000 },
  hostdelay: { time: 375.01 },
};
const CASES = [
  ["no insert"],
  ...EFFECTS.filter(({ isThirdParty }) => !isThirdParty).map(({ type }) => [type, { type, ...WORK[type] }]),
  ["hostdelay at 1 ms", { type: "hostdelay", time: 1 }],
  ["hostdelay at 0.1 ms", { type: "hostdelay", time: 0.1 }],
  ["hostdelay, preset tape", { type: "hostdelay", preset: "tape" }],
  ...(missingPackages(["swh"]).length > 0
    ? []
    : ["amp", "fastLookaheadLimiter"].map((plugin) => [`ladspa ${plugin}`, { type: "ladspa", plugin }])),
];

/** Microseconds a block in each stretch: the loud ones, and then those of the tail. */
function stretchesUs(...inserts) {
  const { input, process } = new TestMixer(stereoTrack(...inserts), 2, { block: BLOCK_FRAMES });
  input.set(noise(1, -6, input.length / RATE));
  return Array.from({ length: LOUD_STRETCHES + TAIL_STRETCHES }, (_, stretch) => {
    if (stretch === LOUD_STRETCHES) input.fill(0);
    const startMs = performance.now();
    for (let block = 0; block < STRETCH_BLOCKS; block++) process(BLOCK_FRAMES);
    return ((performance.now() - startMs) * 1000) / STRETCH_BLOCKS;
  });
}

/** Takes each stretch's fastest round: a denormal slows it in every round, and a busy machine does not. */
function costsUs(rounds) {
  const fastest = rounds[0].map((_, stretch) => Math.min(...rounds.map((round) => round[stretch])));
  const [loud, tail] = [fastest.slice(0, LOUD_STRETCHES), fastest.slice(LOUD_STRETCHES)];
  return [median(loud), median(tail), Math.max(...tail)];
}

export function compareEffects(folder) {
  const rounds = Array.from({ length: ROUNDS }, () => CASES.map(([, ...inserts]) => stretchesUs(...inserts)));
  const rows = CASES.map(([name], index) => {
    const [loud, ...tail] = costsUs(rounds.map((round) => round[index]));
    const peer = FAUST_PEERS.includes(name) && buildFaust(folder, "Effect", "effects.dsp", "faust-effect.cpp", name);
    const figures = [loud, (100 * loud) / BLOCK_US, ...tail].map((figure) => figure.toFixed(2));
    return [name, ...figures, peer ? Math.min(...Array.from({ length: ROUNDS }, peer)).toFixed(2) : ""];
  });
  const headings = ["A stereo track with", "Loud, µs", "% of real time", "Tail, µs", "Its slowest 0.2 s", "Faust, µs"];
  printTable([headings, ...rows]);
}
