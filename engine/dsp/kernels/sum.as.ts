// Adds up inputs, each with its own gain. Trim, polarity, fader, pan, mute and send level are all in those gains.
// The sum of (gain + slope·t)·x is that of gain·x, plus t times that of slope·x, so one loop serves for both.
import { CHUNK_BYTES, LANES, Sum, SumInput, VECTOR_BYTES } from "shared";
import { copy } from "../primitives/buffer.as";
import { advanceRamp } from "../primitives/ramp.as";
import { add, laneNumbers, mad, splat } from "../primitives/vector.as";

/** A term is the address of a source, and its weight. */
const TERM_BYTES: i32 = 8;
const BATCH_TERMS: i32 = 256;
const GAINS: usize = memory.data(BATCH_TERMS * TERM_BYTES, 64);
const SLOPES: usize = memory.data(BATCH_TERMS * TERM_BYTES, 64);
const SLOPE_SUM: usize = memory.data(CHUNK_BYTES, 64);
const SILENCE: usize = memory.data(CHUNK_BYTES, 64);

function append(list: usize, source: usize, weight: f32): usize {
  store<usize>(list, source);
  store<f32>(list, weight, 4);
  return list + TERM_BYTES;
}

/** One vector of the sum: that at `from`, plus those at `a` to `d` times the weights `w` to `z`. */
function addWeighted(
  vector: i32,
  to: usize,
  from: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  w: v128,
  x: v128,
  y: v128,
  z: v128,
): void {
  const at = vector * VECTOR_BYTES;
  const half = mad(x, v128.load(b + at), mad(w, v128.load(a + at), v128.load(from + at)));
  v128.store(to + at, mad(z, v128.load(d + at), mad(y, v128.load(c + at), half)));
}

/** The running sum is kept in memory and the weights in registers. The other way round, V8 shuffles and spills. */
function addFour(terms: usize, before: usize, output: usize, frames: i32): void {
  const w = v128.load32_splat(terms, 4);
  const x = v128.load32_splat(terms, 12);
  const y = v128.load32_splat(terms, 20);
  const z = v128.load32_splat(terms, 28);
  for (let at = 0; at < frames * 4; at += 8 * VECTOR_BYTES) {
    const a = load<usize>(terms) + at;
    const b = load<usize>(terms, 8) + at;
    const c = load<usize>(terms, 16) + at;
    const d = load<usize>(terms, 24) + at;
    const from = before + at;
    const to = output + at;
    addWeighted(0, to, from, a, b, c, d, w, x, y, z);
    addWeighted(1, to, from, a, b, c, d, w, x, y, z);
    addWeighted(2, to, from, a, b, c, d, w, x, y, z);
    addWeighted(3, to, from, a, b, c, d, w, x, y, z);
    if (at + 4 * VECTOR_BYTES >= frames * 4) break;
    addWeighted(4, to, from, a, b, c, d, w, x, y, z);
    addWeighted(5, to, from, a, b, c, d, w, x, y, z);
    addWeighted(6, to, from, a, b, c, d, w, x, y, z);
    addWeighted(7, to, from, a, b, c, d, w, x, y, z);
  }
}

function addOne(term: usize, before: usize, output: usize, frames: i32): void {
  const weight = v128.load32_splat(term, 4);
  const source = load<usize>(term);
  for (let at = 0; at < frames * 4; at += 4 * VECTOR_BYTES) {
    const from = source + at;
    const sum = before + at;
    const to = output + at;
    v128.store(to, mad(weight, v128.load(from), v128.load(sum)));
    v128.store(to, mad(weight, v128.load(from, VECTOR_BYTES), v128.load(sum, VECTOR_BYTES)), VECTOR_BYTES);
    v128.store(to, mad(weight, v128.load(from, 2 * VECTOR_BYTES), v128.load(sum, 2 * VECTOR_BYTES)), 2 * VECTOR_BYTES);
    v128.store(to, mad(weight, v128.load(from, 3 * VECTOR_BYTES), v128.load(sum, 3 * VECTOR_BYTES)), 3 * VECTOR_BYTES);
  }
}

/** Returns where the sum now is: at `before` if there are no terms, and otherwise at `output`. */
function addTerms(terms: usize, end: usize, before: usize, output: usize, frames: i32): usize {
  for (; terms + 4 * TERM_BYTES <= end; terms += 4 * TERM_BYTES, before = output)
    addFour(terms, before, output, frames);
  for (; terms < end; terms += TERM_BYTES, before = output) addOne(terms, before, output, frames);
  return before;
}

export function process(sum: Sum, frames: i32): void {
  const output = sum.output;
  let gainSum = sum.addsToOutput ? output : SILENCE;
  let slopeSum = SILENCE;
  for (let at = sum.inputs, end = at + sum.count * SumInput.BYTES; at < end; ) {
    let gains = GAINS;
    let slopes = SLOPES;
    for (const batchEnd = min(at + BATCH_TERMS * SumInput.BYTES, end); at < batchEnd; at += SumInput.BYTES) {
      const input = SumInput.at(at);
      const source = input.source;
      if (input.isDelayed) {
        gains = append(gains, source, 1);
        continue;
      }
      if (load<i32>(input.gain.valueAddress)) gains = append(gains, source, input.gain.value);
      if (input.gain.remainingFrames) slopes = append(slopes, source, advanceRamp(input.gain, frames));
    }
    gainSum = addTerms(GAINS, gains, gainSum, output, frames);
    slopeSum = addTerms(SLOPES, slopes, slopeSum, SLOPE_SUM, frames);
  }
  if (gainSum === SILENCE) copy(output, SILENCE, frames);
  if (slopeSum === SILENCE) return;
  let time = laneNumbers();
  for (let at = 0; at < frames * 4; at += VECTOR_BYTES, time = add(time, splat(f32(LANES)))) {
    v128.store(output + at, mad(time, v128.load(SLOPE_SUM + at), v128.load(output + at)));
  }
}
