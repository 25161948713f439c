/** WASAPI's input queue, between two simulated clocks, and its sample formats. */
// Tier: slow
import { expect, test } from "vitest";
import { createConverter } from "../../../engine/drivers/wasapi/converter.js";
import { db, noise, RATE, seededRandom } from "../../rigs/audio/signals.js";
import { sox } from "../../rigs/files.js";
import { describeWith } from "../../rigs/runner/requirements.js";

const PACKET = 480;
const LEVEL = 0.5;

/** A tone is captured in packets by a clock that is `ppm` fast, and read in blocks. Each is up to `jitterMs` late. */
function run({ ppm = 0, seconds, hz = 1000, jitterMs = 2, isHeldUp = () => false, isLost = () => false }) {
  const converter = createConverter();
  converter.openQueue(1, RATE, PACKET);
  const address = converter.allocate(4 * PACKET + 4);
  const block = new Float32Array(converter.memory.buffer, address, PACKET);
  const { fraction } = seededRandom(5);
  const lateFrames = () => (fraction() * jitterMs * RATE) / 1000;
  const result = { output: new Float32Array(seconds * RATE), breaks: 0, delays: [] };
  let [captured, dueAt] = [0, PACKET / 3];
  for (let frame = 0; frame < seconds * RATE; frame += PACKET) {
    for (const now = frame + lateFrames(); dueAt <= now && !isHeldUp(frame / RATE); captured += PACKET) {
      block.set(block.map((_, at) => LEVEL * Math.sin((2 * Math.PI * hz * (captured + at)) / RATE)));
      if (!isLost(frame / RATE)) converter.write(address, PACKET, 4, 1);
      dueAt = PACKET / 3 + (captured + PACKET) / (1 + ppm / 1e6) + lateFrames();
    }
    result.breaks += converter.read(address, PACKET);
    result.output.set(block, frame);
    result.delays.push(converter.delayFrames());
  }
  return result;
}

/** Three successive samples of a sine satisfy x[n-1] + x[n+1] = 2 cos(w) x[n]. Returns the largest error. */
function sineErrorDb(samples, hz) {
  const factor = 2 * Math.cos((2 * Math.PI * hz) / RATE);
  let worst = 0;
  for (let at = 1; at < samples.length - 1; at++)
    worst = Math.max(worst, Math.abs(samples[at - 1] + samples[at + 1] - factor * samples[at]));
  return db(worst / LEVEL);
}

test("with one clock the samples pass unchanged", () => {
  const { output, breaks } = run({ seconds: 60 });
  const values = new Set(Array.from({ length: 48 }, (_, at) => (LEVEL * Math.sin((2 * Math.PI * at) / 48)).toFixed(6)));
  const strays = output.subarray(RATE).filter((sample) => Math.abs(sample) > 1e-6 && !values.has(sample.toFixed(6)));
  expect([breaks, strays.length]).toEqual([0, 0]);
});

test.each([-200, -30, 50, 200])("an input whose clock is %i ppm fast has no gaps, and a steady delay", (ppm) => {
  const { output, breaks, delays } = run({ ppm, seconds: 420 });
  expect([breaks, sineErrorDb(output.subarray(RATE), 1000) < -80]).toEqual([0, true]);
  expect(Math.max(...delays) - Math.min(...delays)).toBeLessThan(2 * PACKET);
});

test("resampling keeps the level at 20 kHz", () => {
  const tail = run({ ppm: 200, seconds: 90, hz: 20_000 }).output.slice(-RATE);
  const meanSquare = tail.reduce((sum, sample) => sum + sample ** 2, 0) / RATE;
  expect(db(Math.sqrt(2 * meanSquare) / LEVEL)).toBeCloseTo(0, 1);
});

test.each(["isHeldUp", "isLost"])("input that %s for a while fades out and in, and leaves no backlog", (fault) => {
  const { output, breaks, delays } = run({ seconds: 8, hz: 100, [fault]: (seconds) => seconds > 2 && seconds < 2.5 });
  const steepest = output.subarray(1).reduce((most, sample, at) => Math.max(most, Math.abs(sample - output[at])), 0);
  expect(steepest).toBeLessThan((2 * LEVEL * 2 * Math.PI * 100) / RATE);
  expect([breaks > 0, delays.at(-1) < 3 * PACKET, sineErrorDb(output.slice(-RATE), 100) < -80]).toEqual([
    true,
    true,
    true,
  ]);
});

describeWith(["sox"], "sample formats", () => {
  test.each([2, 3, 4])("samples of %i bytes are written and read as sox does", (bytes) => {
    const samples = noise(1, -1, 0.1).map((sample) => Math.round(sample * 2 ** 15) / 2 ** 15);
    const raw = (encoding, bits) => `-t raw -r ${RATE} -c 1 -e ${encoding} -b ${bits} -`.split(" ");
    const expected = sox(["-D", ...raw("float", 32), ...raw("signed", 8 * bytes)], Buffer.from(samples.buffer));
    const converter = createConverter();
    converter.openQueue(1, RATE, 16);
    const address = converter.allocate(4 * samples.length + 4);
    const floats = new Float32Array(converter.memory.buffer, address, samples.length);
    floats.set(samples);
    converter.encode(address, samples.length, bytes);
    expect(Buffer.from(converter.memory.buffer, address, bytes * samples.length).equals(expected)).toBe(true);

    converter.write(address, samples.length, bytes, 0);
    converter.read(address, 1000);
    // The queue starts at its newest samples, and fades them in.
    const heard = floats.slice(500, 1000);
    const from = samples.findIndex((sample, at) => sample === heard[0] && samples[at + 1] === heard[1]);
    expect(heard).toEqual(samples.slice(from, from + 500));
  });
});
