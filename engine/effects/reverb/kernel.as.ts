// A feedback delay network. Its matrix is a Hadamard transform followed by rotations that LFOs modulate. Both keep
// energy, so the gains alone set the decay. The modulation blurs resonances, without the treble loss of a moving delay.
// `io.history` holds the state of each line's low-pass filter.
import { CHUNK_BYTES, DIFFUSERS, Diffuser, REVERB_LINES, Reverb, ReverbLfo, ReverbLine } from "shared";
import { copy, ringAddress, writeRing } from "../../dsp/primitives/buffer.as";
import { sanitize } from "../../dsp/primitives/guard.as";
import { deinterleave, interleave, LANE_BUFFER } from "../../dsp/primitives/lane-group.as";
import { advanceRamp, mixIn, rampValues } from "../../dsp/primitives/ramp.as";
import { recordTape } from "../../dsp/primitives/tape.as";
import { playTape, updateHead } from "../../dsp/primitives/tape-head.as";
import { add, mad, mul, splat, sub } from "../../dsp/primitives/vector.as";

const DIFFUSION: f32 = 0.62;
/** The tangent of half the largest angle of a rotation. */
const LFO_DEPTH: f32 = 0.6;
/** The transform multiplies by the square root of the number of lines. */
const UNDO_TRANSFORM: f32 = 0.25;
/** The two rows of the transform that are the output. They are orthogonal, so left and right are uncorrelated. */
const LEFT_ROW: i32 = 5;
const RIGHT_ROW: i32 = 10;

const INPUT: usize = memory.data(2 * CHUNK_BYTES, 64);
const WET: usize = memory.data(2 * CHUNK_BYTES, 64);
const RING_INPUT: usize = memory.data(CHUNK_BYTES, 64);
const ROWS: usize = memory.data(REVERB_LINES * CHUNK_BYTES, 64);
const POLES: usize = memory.data(32, 16);

function lineOf(reverb: Reverb, index: i32): ReverbLine {
  return ReverbLine.at(reverb.lines + index * ReverbLine.BYTES);
}

function row(index: i32): usize {
  return ROWS + index * CHUNK_BYTES;
}

/** Schroeder's all-pass filter. */
function diffuse(diffuser: Diffuser, audio: usize, frames: i32): void {
  const delayed = ringAddress(diffuser.ring, diffuser.delayFrames);
  for (let at = 0; at < frames * 4; at += 16) {
    const late = v128.load(delayed + at);
    const ringInput = sanitize(mad(late, splat(DIFFUSION), v128.load(audio + at)));
    v128.store(RING_INPUT + at, ringInput);
    v128.store(audio + at, mad(ringInput, splat(-DIFFUSION), late));
  }
  writeRing(diffuser.ring, RING_INPUT, frames);
}

function lineOutput(reverb: Reverb, index: i32): usize {
  return ringAddress(lineOf(reverb, index).ring, lineOf(reverb, index).delayFrames);
}

/** Reads four lines into their rows, each through its low-pass filter. */
function readLines(reverb: Reverb, first: i32, frames: i32): void {
  for (let lane = 0; lane < 4; lane++) {
    const line = lineOf(reverb, first + lane);
    store<f32>(POLES + lane * 4, line.pole.value);
    store<f32>(POLES + lane * 4, advanceRamp(line.pole, frames), 16);
  }
  interleave(
    LANE_BUFFER,
    frames,
    lineOutput(reverb, first),
    lineOutput(reverb, first + 1),
    lineOutput(reverb, first + 2),
    lineOutput(reverb, first + 3),
  );
  let pole = v128.load(POLES);
  let state = v128.load(reverb.io.history + first * 4);
  for (let at = LANE_BUFFER, end = LANE_BUFFER + frames * 16; at < end; at += 16) {
    pole = add(pole, v128.load(POLES, 16));
    state = mad(state, pole, mul(v128.load(at), sub(splat(1), pole)));
    v128.store(at, state);
  }
  v128.store(reverb.io.history + first * 4, sanitize(state));
  deinterleave(frames, row(first), row(first + 1), row(first + 2), row(first + 3));
}

/** Half of the transform: four rows that lie `stride` bytes apart become their sums and differences. */
function butterfly(first: usize, stride: i32, frames: i32): void {
  for (let at = first; at < first + frames * 4; at += 16) {
    const upperSum = add(v128.load(at), v128.load(at + stride));
    const upperDifference = sub(v128.load(at), v128.load(at + stride));
    const lowerSum = add(v128.load(at + 2 * stride), v128.load(at + 3 * stride));
    const lowerDifference = sub(v128.load(at + 2 * stride), v128.load(at + 3 * stride));
    v128.store(at, add(upperSum, lowerSum));
    v128.store(at + stride, add(upperDifference, lowerDifference));
    v128.store(at + 2 * stride, sub(upperSum, lowerSum));
    v128.store(at + 3 * stride, sub(upperDifference, lowerDifference));
  }
}

/** Rotates a pair of rows into each other, by the angle of their LFO. */
function rotate(reverb: Reverb, pair: i32, frames: i32): void {
  const lfo = ReverbLfo.at(reverb.lfos + pair * ReverbLfo.BYTES);
  const even = row(2 * pair);
  const odd = even + CHUNK_BYTES;
  let phase = i32x4.add(i32x4.splat(lfo.phase), i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(lfo.step)));
  for (let at = 0; at < frames * 4; at += 16) {
    const turn = mul(f32x4.convert_i32x4_s(phase), splat(1 / f32(2147483648)));
    const tangent = mul(mul(turn, sub(splat(1), f32x4.abs(turn))), splat(4 * LFO_DEPTH));
    const share = f32x4.div(splat(2 * UNDO_TRANSFORM), mad(tangent, tangent, splat(1)));
    const cos = sub(share, splat(UNDO_TRANSFORM));
    const sin = mul(share, tangent);
    const a = v128.load(even + at);
    const b = v128.load(odd + at);
    v128.store(even + at, mad(a, cos, mul(b, sin)));
    v128.store(odd + at, sub(mul(b, cos), mul(a, sin)));
    phase = i32x4.add(phase, i32x4.splat(4 * lfo.step));
  }
  lfo.phase += frames * lfo.step;
}

/** Writes a row into its line, with the loss of the next pass applied and one side of the input added. */
function writeLine(reverb: Reverb, index: i32, frames: i32): void {
  const line = lineOf(reverb, index);
  const source = INPUT + (index & 1) * CHUNK_BYTES;
  const gainStart = line.gain.value;
  const gainSlope = advanceRamp(line.gain, frames);
  const inputStart = line.input.value;
  const inputSlope = advanceRamp(line.input, frames);
  let gain = rampValues(gainStart, gainSlope);
  let input = rampValues(inputStart, inputSlope);
  for (let at = 0; at < frames * 4; at += 16) {
    v128.store(RING_INPUT + at, sanitize(mad(v128.load(row(index) + at), gain, mul(v128.load(source + at), input))));
    gain = add(gain, splat(4 * gainSlope));
    input = add(input, splat(4 * inputSlope));
  }
  writeRing(line.ring, RING_INPUT, frames);
}

export function process(reverb: Reverb, frames: i32): void {
  const io = reverb.io;
  recordTape(reverb.tape, io.audio, io.channels, frames);
  updateHead(reverb.head, reverb.tape);
  playTape(reverb.head, reverb.tape, INPUT, io.channels, frames, frames);
  if (io.channels === 1) copy(INPUT + CHUNK_BYTES, INPUT, frames);
  for (let index = 0; index < 2 * DIFFUSERS; index++) {
    diffuse(Diffuser.at(reverb.diffusers + index * Diffuser.BYTES), INPUT + (index / DIFFUSERS) * CHUNK_BYTES, frames);
  }

  for (let first = 0; first < REVERB_LINES; first += 4) readLines(reverb, first, frames);
  for (let index = 0; index < 4; index++) butterfly(row(4 * index), CHUNK_BYTES, frames);
  for (let index = 0; index < 4; index++) butterfly(row(index), 4 * CHUNK_BYTES, frames);
  copy(WET, row(LEFT_ROW), frames);
  copy(WET + CHUNK_BYTES, row(RIGHT_ROW), frames);
  for (let pair = 0; pair < REVERB_LINES / 2; pair++) rotate(reverb, pair, frames);
  for (let index = 0; index < REVERB_LINES; index++) writeLine(reverb, index, frames);
  mixIn(io.audio, WET, io.channels, reverb.mix, frames);
}
