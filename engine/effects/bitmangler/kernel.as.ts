// `io.history` holds the last sample of each side, for `holdAtRandom`.
import { Bitmangler, CHUNK_BYTES, SHAPE_HARD, SHAPE_NONE } from "shared";
import { advanceRamp, amplifyChannels, rampValues } from "../../dsp/primitives/ramp.as";
import { add, clamp, mad, mul, pmax, splat } from "../../dsp/primitives/vector.as";
import { filterPair } from "../common/lanes.as";

/** From here on, tanh is 1 in a 32-bit float. */
const SATURATED: f32 = 9;
/** The square of anything smaller is too small to matter, and may be denormal. */
const NEGLIGIBLE: f32 = 1e-6;

/** tanh(2x), from tanh(x). */
function tanhOfDouble(t: v128): v128 {
  const size = pmax(f32x4.abs(t), splat(NEGLIGIBLE));
  return f32x4.div(add(t, t), mad(size, size, splat(1)));
}

/** Lambert's continued fraction, which is accurate near zero, on a quarter of the argument. */
function tanh(x: v128): v128 {
  const quarter = mul(clamp(x, splat(SATURATED)), splat(0.25));
  const size = pmax(f32x4.abs(quarter), splat(NEGLIGIBLE));
  const square = mul(size, size);
  const numerator = mad(mad(add(square, splat(378)), square, splat(17325)), square, splat(135135));
  const denominator = mad(mad(mad(square, splat(28), splat(3150)), square, splat(62370)), square, splat(135135));
  return tanhOfDouble(tanhOfDouble(f32x4.div(mul(quarter, numerator), denominator)));
}

function clip(mangler: Bitmangler, frames: i32): void {
  const start = mangler.ceiling.value;
  const slope = advanceRamp(mangler.ceiling, frames);
  // Rounding errors in a long downward ramp must not take the ceiling to zero.
  const lowest = splat(min(start, mangler.ceiling.value));
  for (let channel = 0; channel < mangler.io.channels; channel++) {
    let ramp = rampValues(start, slope);
    for (let at = mangler.io.audio + channel * CHUNK_BYTES, end = at + frames * 4; at < end; at += 16) {
      const x = v128.load(at);
      const ceiling = pmax(ramp, lowest);
      v128.store(at, mangler.shape === SHAPE_HARD ? clamp(x, ceiling) : mul(ceiling, tanh(f32x4.div(x, ceiling))));
      ramp = add(ramp, splat(4 * slope));
    }
  }
}

function reduceBits(audio: usize, steps: f32, frames: i32): void {
  for (let at = audio; at < audio + frames * 4; at += 16) {
    v128.store(at, mul(f32x4.floor(mad(v128.load(at), splat(steps), splat(0.5))), splat(1 / steps)));
  }
}

/** Repeats samples at random. `seed` is the address of the state of Marsaglia's xorshift generator. */
function holdAtRandom(audio: usize, held: usize, seed: usize, start: f32, slope: f32, frames: i32): void {
  let state = load<u32>(seed);
  let last = load<f32>(held);
  for (let frame = 0; frame < frames; frame++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    const isHeld = f32(state >>> 8) < (start + slope * f32(frame + 1)) * f32(1 << 24);
    last = reinterpret<f32>(select<i32>(reinterpret<i32>(last), load<i32>(audio + frame * 4), isHeld));
    store<f32>(audio + frame * 4, last);
  }
  store<u32>(seed, state);
  store<f32>(held, last);
}

export function process(mangler: Bitmangler, frames: i32): void {
  const io = mangler.io;
  amplifyChannels(io.audio, io.channels, mangler.input, frames);
  if (mangler.shape !== SHAPE_NONE) clip(mangler, frames);
  const error = mangler.error.value;
  const errorSlope = advanceRamp(mangler.error, frames);
  for (let channel = 0; channel < io.channels; channel++) {
    const audio = io.audio + channel * CHUNK_BYTES;
    if (mangler.steps > 0) reduceBits(audio, mangler.steps, frames);
    holdAtRandom(audio, io.history + channel * 4, mangler.random.address + channel * 4, error, errorSlope, frames);
  }
  filterPair(mangler.filters, io.audio, io.channels, frames);
  amplifyChannels(io.audio, io.channels, mangler.output, frames);
}
