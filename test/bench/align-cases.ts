/** The pairs of signals that `npm run bench:align` tries. docs/alignment.md describes them. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { convolved, delayed, pinkNoise, saturated, scaled, summed, withAdded } from "../rigs/audio/microphones.js";
import { SAMPLE_DATA } from "../rigs/audio/sample-data.js";
import { gain, peakDb, rmsDb, seededRandom } from "../rigs/audio/signals.js";
import { readInterleaved, readWav } from "../rigs/files.js";

const SOURCE_RATE = 44_100;
const SECONDS = 5;
/** A room's response is its direct sound for this long after its peak. */
const DIRECT_FRAMES = 120;

const filesIn = (folder, prefix = "") =>
  readdirSync(join(SAMPLE_DATA, folder))
    .filter((name) => name.startsWith(prefix) && name.endsWith(".wav"))
    .sort()
    .map((name) => ({ name: name.slice(0, -4), samples: readWav(join(SAMPLE_DATA, folder, name))[0] }));

const peakFrame = (samples) =>
  samples.reduce((best, sample, frame) => (Math.abs(sample) > Math.abs(samples[best]) ? frame : best), 0);

const sources = filesIn("dry").map(({ name, samples }) => ({
  name,
  samples: samples.slice(0, SECONDS * SOURCE_RATE),
}));
const rooms = filesIn("rooms", "room-").map(({ samples }) => samples);
const tails = rooms.map((room) => room.slice(peakFrame(room)).fill(0, 0, DIRECT_FRAMES));

/** One channel of Jezar's Freeverb, wet only, with the paper's room size of 0.84 and damping of 50%. */
function freeverb(samples) {
  const combs = [1116, 1188, 1277, 1356, 1422, 1491, 1557, 1617].map((frames) => {
    const [line, output] = [new Float32Array(frames), new Float32Array(samples.length)];
    for (let frame = 0, damped = 0; frame < samples.length; frame++) {
      output[frame] = line[frame % frames];
      damped = 0.8 * output[frame] + 0.2 * damped;
      line[frame % frames] = samples[frame] + (0.7 + 0.28 * 0.84) * damped;
    }
    return output;
  });
  const diffuse = (input, frames) => {
    const line = new Float32Array(frames);
    return input.map((sample, frame) => {
      const late = line[frame % frames];
      line[frame % frames] = sample + late / 2;
      return late - sample;
    });
  };
  return [556, 441, 341, 225].reduce(diffuse, summed(...combs));
}

const inNoise = (db) => (direct, seed) => withAdded(direct, pinkNoise(seed, direct.length, SOURCE_RATE), db);
const inRoom = (db) => (direct, seed) => withAdded(direct, convolved(direct, tails[seed % tails.length]), db);
const inFreeverb = (db) => (direct) => withAdded(direct, freeverb(direct), db);

/** `capture` makes the second microphone's signal from the direct sound. The paper's limits have no target. */
export const CONDITIONS = [
  { name: "clean, within 0.25 sample", target: 11, tolerance: 0.25, capture: (direct) => direct },
  { name: "heavily saturated", target: 11, capture: saturated },
  { name: "pink noise 6 dB above the signal", target: 10, capture: inNoise(6) },
  { name: "pink noise 12 dB above", target: 8, capture: inNoise(12) },
  { name: "a room, 10 dB above the direct sound", target: 10, capture: inRoom(10) },
  { name: "the same, 20 dB above", target: 9, capture: inRoom(20) },
  { name: "an unrelated source: no answer", target: 10, isUnrelated: true, capture: (direct) => direct },
  { name: "dry at -26 dB in a room", capture: inRoom(26) },
  { name: "dry at -30 dB in a room", capture: inRoom(30) },
  { name: "dry at -26 dB in Freeverb", capture: inFreeverb(26) },
  { name: "dry at -30 dB in Freeverb, within 2", tolerance: 2, capture: inFreeverb(30) },
];

/** A pair of signals, with their true offset and polarity in `truth`. */
function pairOf(name, reference, source, seed, rangeMs, capture) {
  const { fraction } = seededRandom(seed);
  for (let warmUp = 0; warmUp < 4; warmUp++) fraction();
  const truth = { offsetFrames: ((2 * fraction() - 1) * rangeMs * SOURCE_RATE) / 1000, inverted: fraction() < 0.5 };
  const channel = capture(scaled(delayed(source, truth.offsetFrames), truth.inverted ? -1 : 1), seed);
  const length = Math.min(reference.length, channel.length);
  return {
    name,
    rate: SOURCE_RATE,
    reference: reference.subarray(0, length),
    channel: channel.subarray(0, length),
    truth,
  };
}

export const sourcePairs = ({ capture, isUnrelated, tolerance = 1 }, seed, rangeMs) =>
  sources.map(({ name, samples }, index) => {
    const other = sources[(index + 1 + (seed % (sources.length - 1))) % sources.length].samples;
    const pair = pairOf(name, samples, isUnrelated ? other : samples, 100 * seed + index, rangeMs, capture);
    return { ...pair, tolerance, truth: isUnrelated ? undefined : pair.truth };
  });

/** A cabinet has a delay and a polarity of its own, which are taken to be those of its response's peak. */
export function cabinetPairs(seed, rangeMs) {
  const { samples } = sources.find(({ name }) => name === "guitar-di");
  return filesIn("rooms", "cab-").map(({ name, samples: cabinet }, index) => {
    const capture = (direct) => convolved(saturated(direct), cabinet);
    const { truth, ...pair } = pairOf(name, samples, samples, 100 * seed + index, rangeMs, capture);
    const peak = peakFrame(cabinet);
    const inverted = truth.inverted !== cabinet[peak] < 0;
    return { ...pair, tolerance: 2, truth: { offsetFrames: truth.offsetFrames + peak, inverted } };
  });
}

/** Levels are RMS, against the channel's own peak. The bleed is a guitar, a bass and a singer, each from its own place. */
export function realPairs(seed, isDrum, noiseDb, bleedDb) {
  const { sets } = JSON.parse(readFileSync(join(SAMPLE_DATA, "multimic/offsets.json"), "utf8"));
  const band = sources.filter(({ name }) => /guitar|bass|singing/.test(name));
  const { fraction } = seededRandom(seed);
  return Object.entries(sets)
    .filter(([set]) => /speech/.test(set) !== isDrum)
    .flatMap(([set, { channels: names, pairs }]) => {
      const path = join(SAMPLE_DATA, `multimic/${set}.wav`);
      const rate = readInterleaved(path).rateHz;
      const channels = readWav(path).map((samples, index) => {
        const at = (other, db) => scaled(other, gain(peakDb(samples) + db - rmsDb(other)));
        const bleed = summed(...band.map((player) => delayed(player.samples, 400 * fraction())));
        return summed(samples, at(pinkNoise(100 * seed + index, samples.length, rate), noiseDb), at(bleed, bleedDb));
      });
      return pairs.map(({ reference, channel, offset, inverted, tolerance }) => ({
        name: `${set} ${names[reference - 1]} to ${names[channel - 1]}`,
        rate,
        reference: channels[reference - 1],
        channel: channels[channel - 1],
        tolerance,
        truth: { offsetFrames: offset, inverted },
      }));
    });
}
