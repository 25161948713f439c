/** The show that is soaked, and the sound that is played into it. */
import { writeFileSync } from "node:fs";
import { writeFloatWav } from "../../engine/wav/writer.js";
import { frames, noise, RATE } from "../rigs/audio/signals.js";
import { referenceRig } from "../rigs/engine/shows.js";

export const [CHANNELS, SCENES] = [64, 4];
/** How much later the second microphone hears the first one's source. */
export const LATE_FRAMES = 37;
const LOOP_SECONDS = 8;

const EFFECTS = {
  hall: { type: "reverb", mix: 1 },
  echoes: { type: "echo", sync: true, bars: 0.25, mix: 1 },
  tape: { type: "hostdelay", preset: "tape" },
  lines: { type: "replicator" },
  grit: { type: "bitmangler", drive: 6, shape: "tanh", bits: 12 },
};

function scene(number, ids) {
  const settings = (index) => ({
    fader: -((3 * number + index) % 12),
    pan: ((number + index) % 3) / 2 - 0.5,
    eq: [200, 400, 600, 800].map((freq) => ({ type: "bell", freq: freq + 20 * number, gain: number, q: 1 })),
  });
  const tracks = Object.fromEntries(ids.map((id, index) => [id, settings(index)]));
  return { name: `Song ${number}`, fade: number % 2 ? "2 s" : 0, tempo: 100 + 10 * number, tracks };
}

export function writeShow(path) {
  const show = referenceRig(CHANNELS);
  const ids = Object.keys(show.tracks).slice(0, CHANNELS);
  for (const [id, insert] of Object.entries(EFFECTS)) {
    show.tracks[id] = { stereo: true, inserts: [insert], to: ["main"] };
    for (const source of ids.slice(0, 16)) show.tracks[source].to[id] = -30;
  }
  show.tracks.ch3.inserts = [{ type: "ladspa", plugin: "fastLookaheadLimiter" }];
  show.tracks.main.inserts = [{ type: "linear-eq", bands: [{ freq: 1000, gain: 2 }] }, { type: "limiter" }];
  show.align = { pair: { on: true, follow: true, tracks: ["ch1", "ch2"] } };
  show.scenes = Array.from({ length: SCENES }, (_, index) => scene(index + 1, ids));
  writeFileSync(path, JSON.stringify(show));
  return path;
}

/** Noise. Past the aligned pair it swells and dies away, so that gates and meters keep moving. */
export function writeBand(path) {
  const samples = noise(1, -12, CHANNELS * LOOP_SECONDS);
  const length = frames(LOOP_SECONDS);
  for (let frame = 0; frame < length; frame++) {
    samples[frame * CHANNELS + 1] = samples[((frame + length - LATE_FRAMES) % length) * CHANNELS];
    for (let channel = 2; channel < CHANNELS; channel++)
      samples[frame * CHANNELS + channel] *= 0.0001 ** (((2 * frame) / RATE + channel / 7) % 1);
  }
  writeFloatWav(path, { channels: CHANNELS, rateHz: RATE, frames: length }, [samples]);
  return path;
}
