/** The method of Perez Gonzalez and Reiss (AES 125, 2008), by its equation numbers. It always gives an answer. */
import FFT from "fft.js";

const POINTS = 1024;
const K = 2;
const RESET_FACTOR = 100;

const fft = new FFT(POINTS);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function spectrumAt(samples, start) {
  const spectrum = fft.createComplexArray();
  const windowed = Array.from({ length: POINTS }, (_, n) => samples[start + n] * Math.sin((Math.PI * n) / POINTS) ** 2);
  fft.realTransform(spectrum, windowed);
  fft.completeSpectrum(spectrum);
  return spectrum;
}

/** Equations 5 to 7: the place and signed height of the largest sample of one frame's phase transform. */
function peakAt(reference, channel, start) {
  const [x, y] = [spectrumAt(reference, start), spectrumAt(channel, start)];
  const [phases, impulse] = [fft.createComplexArray(), fft.createComplexArray()];
  for (let at = 0; at < 2 * POINTS; at += 2) {
    const real = x[at] * y[at] + x[at + 1] * y[at + 1];
    const imaginary = x[at] * y[at + 1] - x[at + 1] * y[at];
    const size = Math.hypot(real, imaginary) || 1;
    [phases[at], phases[at + 1]] = [real / size, imaginary / size];
  }
  fft.inverseTransform(impulse, phases);
  let lag = 0;
  for (let n = 0; n < POINTS; n++) if (Math.abs(impulse[2 * n]) > Math.abs(impulse[2 * lag])) lag = n;
  return { lag: lag < POINTS / 2 ? lag : lag - POINTS, height: impulse[2 * lag] };
}

export function paperEstimate(reference, channel) {
  const [heights, valid] = [[], []];
  let [lags, accumulated] = [[], 0];
  for (let start = 0; start + POINTS <= Math.min(reference.length, channel.length); start += POINTS) {
    const { lag, height } = peakAt(reference, channel, start);
    if (height === 0) continue;
    heights.push(height);
    const before = accumulated;
    accumulated = mean(heights); // 8
    if (Math.abs(Math.log(Math.abs(accumulated / before))) >= Math.log(RESET_FACTOR)) lags = [];
    lags.push(lag);
    if (lags.length >= Math.trunc(K / Math.abs(accumulated))) valid.push(mean(lags.splice(0))); // 9 and 10
  }
  return { offsetFrames: mean(valid.length > 0 ? valid : lags), inverted: accumulated < 0 }; // 11
}
