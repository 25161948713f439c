/** Simulates a source at a second microphone. Only `estimate` uses the estimator that these signals test. */
import FFT from "fft.js";
import { Estimator } from "../../../engine/estimator/estimator.js";
import { seededNoise } from "../../../engine/util/noise.js";
import { gain, RATE, rmsDb, seededRandom } from "./signals.js";

/** Multiplies the spectrum by `[real, imaginary]` at each frequency, given in radians a frame. */
function filtered(samples, extraFrames, responseFor) {
  const size = 2 ** Math.ceil(Math.log2(samples.length + extraFrames));
  const fft = new FFT(size);
  const spectrumOf = (signal) => {
    const [padded, spectrum] = [new Float64Array(size), new Float64Array(2 * size)];
    padded.set(signal);
    fft.realTransform(spectrum, padded);
    return spectrum;
  };
  const spectrum = spectrumOf(samples);
  const responseAt = responseFor(spectrumOf);
  for (let bin = 0; bin <= size / 2; bin++) {
    const [a, b] = [spectrum[2 * bin], spectrum[2 * bin + 1]];
    const [c, d] = responseAt((2 * Math.PI * bin) / size, bin);
    spectrum[2 * bin] = a * c - b * d;
    spectrum[2 * bin + 1] = a * d + b * c;
  }
  fft.completeSpectrum(spectrum);
  const output = new Float64Array(2 * size);
  fft.inverseTransform(output, spectrum);
  return samples.map((_, frame) => output[2 * frame]);
}

/** Delays by any number of frames, which may be fractional or negative. */
export const delayed = (samples, frames) =>
  filtered(samples, Math.abs(frames) + 1000, () => (radians) => [
    Math.cos(radians * frames),
    -Math.sin(radians * frames),
  ]);

export const convolved = (samples, response) =>
  filtered(samples, response.length, (spectrumOf) => {
    const spectrum = spectrumOf(response);
    return (_, bin) => [spectrum[2 * bin], spectrum[2 * bin + 1]];
  });

const whiteNoise = (seed, length) => Float32Array.from({ length }, seededNoise(seed));

/** Pink noise with nothing below 20 Hz. */
export const pinkNoise = (seed, length, rate = RATE) =>
  filtered(whiteNoise(seed, length), 0, () => (radians) => [
    radians < (2 * Math.PI * 20) / rate ? 0 : 0.1 / Math.sqrt(radians),
    0,
  ]);

/** Removes everything above `hz`. */
export const bandLimited = (samples, hz) =>
  filtered(samples, 0, () => (radians) => [Number(radians < (2 * Math.PI * hz) / RATE), 0]);

export const scaled = (samples, factor) => samples.map((sample) => sample * factor);
export const summed = (...parts) =>
  parts.reduce((sum, part) => sum.map((sample, frame) => sample + (part[frame] ?? 0)));

/** Adds `other`, with its RMS level `aboveDb` over that of the samples. */
export const withAdded = (samples, other, aboveDb) =>
  summed(samples, scaled(other, gain(rmsDb(samples) + aboveDb - rmsDb(other))));

/** A tanh curve, driven so that the RMS level is 20 dB over where it bends. */
export function saturated(samples) {
  const drive = gain(20 - rmsDb(samples));
  return samples.map((sample) => 0.5 * Math.tanh(drive * sample));
}

/** The reflections of a room, without the direct sound: noise that starts after 4 ms and dies away in half a second. */
export const reverbTail = (seed) =>
  whiteNoise(seed, RATE / 2).map((sample, frame) => (frame < 0.004 * RATE ? 0 : sample * gain((-120 * frame) / RATE)));

/** Plucked notes, four a second, each with twelve partials and the scrape of a pick. */
export function melody(seed, seconds, keyHz = 110) {
  const { pick, fraction } = seededRandom(seed);
  const samples = new Float32Array(Math.round(seconds * RATE));
  for (let start = 0; start < samples.length; start += RATE / 4) {
    const radians = (2 * Math.PI * keyHz * 2 ** (pick([0, 3, 5, 7, 10, 12, 15, 17]) / 12)) / RATE;
    for (let frame = 0; frame < RATE / 2 && start + frame < samples.length; frame++) {
      let sample = 0.05 * (fraction() - 0.5);
      for (let partial = 1; partial <= 12; partial++) sample += Math.sin(partial * radians * frame) / partial;
      samples[start + frame] += 0.1 * sample * Math.min(frame / 500, 1) * (1 - (2 * frame) / RATE) ** 2;
    }
  }
  return samples;
}

/**
 * A drum as one microphone hears it: a hit every 0.4 s, whose first motion is upwards and `lateFrames` late. What
 * follows that motion is the microphone's own: a louder mode at `ringHz`, and a rattle.
 */
export function drum(seed, seconds, { lateFrames = 0, ringHz = 190 } = {}) {
  const [force, rattle] = [seededRandom(1).fraction, seededNoise(seed)];
  const samples = scaled(whiteNoise(seed + 100, Math.round(seconds * RATE)), gain(-66));
  for (let start = RATE / 10 + lateFrames; start < samples.length; start += 0.4 * RATE) {
    const level = 0.15 + 0.15 * force();
    for (let frame = 0; frame < 0.3 * RATE && start + frame < samples.length; frame++) {
      const ms = (1000 * frame) / RATE;
      const strike = Math.sin(Math.PI * ms * 1.5) * Math.exp(-ms);
      const ring = Math.sin((2 * Math.PI * ringHz * ms) / 1000 + seed) * 1.5 + 0.5 * rattle();
      samples[start + frame] += level * (strike + ring * (1 - Math.exp(-((ms / 2) ** 2))) * Math.exp(-ms / 35));
    }
  }
  return samples;
}

/** Runs the estimator on one channel and its reference, and returns the reading. */
export function estimate(reference, channel, options = {}) {
  const estimator = new Estimator({ rateHz: RATE, channels: 2, reference: 0, rangeMs: 50, ...options });
  estimator.addSamples([reference, channel]);
  estimator.finish();
  return estimator.estimate(1).reading;
}
