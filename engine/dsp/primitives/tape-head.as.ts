// Reads a tape at a fractional delay. A small change of delay glides, and a large one is crossfaded.
import { CHUNK_BYTES, Ring, Tape, TapeHead } from "shared";
import { copy, ringAddress } from "./buffer.as";
import { advanceRamp, crossfade, startRamp } from "./ramp.as";
import { root } from "./root.as";
import { channelOf, longestDelayFrames } from "./tape.as";
import { add, ifElse, mad, mul, splat, sub } from "./vector.as";

/** The points of the Lagrange interpolation. Its gain is never above 1, so it cannot make a feedback loop grow. */
const POINTS: i32 = 8;
const OLDER_POINTS: i32 = POINTS / 2;
const NEWER_POINTS: i32 = POINTS / 2 - 1;
/** A glide bends the pitch by at most one part in this many: half a semitone. */
const GLIDE_SLOWNESS: f64 = 32;

const WEIGHTS: usize = memory.data(POINTS * 4, 32);
const WEIGHTS_POSITION: usize = memory.data(4, 4);
const FADING_OUT: usize = memory.data(CHUNK_BYTES, 64);

/** The weights of the four `points`, for a position counted from the oldest of all eight. */
function lagrangeWeights(points: v128, divisors: v128, position: f32): v128 {
  let product = splat(1);
  for (let other: f32 = 0; other < f32(POINTS); other += 1) {
    product = mul(product, ifElse(f32x4.eq(points, splat(other)), splat(1), sub(splat(position), splat(other))));
  }
  return f32x4.div(product, divisors);
}

/** Fills `WEIGHTS`, and returns the address of the oldest frame that they apply to. */
function prepareWeights(ring: Ring, agoFrames: f64): usize {
  const whole = floor(agoFrames);
  const position = f32(OLDER_POINTS) - f32(agoFrames - whole);
  if (position !== load<f32>(WEIGHTS_POSITION)) {
    v128.store(WEIGHTS, lagrangeWeights(f32x4(0, 1, 2, 3), f32x4(-5040, 720, -240, 144), position));
    v128.store(WEIGHTS, lagrangeWeights(f32x4(4, 5, 6, 7), f32x4(-144, 240, -720, 5040), position), 16);
    store<f32>(WEIGHTS_POSITION, position);
  }
  return ringAddress(ring, i32(whole) + OLDER_POINTS);
}

function playSteady(ring: Ring, agoFrames: f64, output: usize, frames: i32): void {
  const whole = i32(agoFrames);
  if (f64(whole) === agoFrames) {
    copy(output, ringAddress(ring, whole), frames);
    return;
  }
  const oldest = prepareWeights(ring, agoFrames);
  for (let at = 0; at < frames * 4; at += 16) {
    let sum = splat(0);
    for (let point = 0; point < POINTS * 4; point += 4) {
      sum = mad(v128.load32_splat(WEIGHTS + point), v128.load(oldest + at + point), sum);
    }
    v128.store(output + at, sum);
  }
}

/** The delay that a glide has reached, `frames` into the chunk. */
function glideDelayAt(head: TapeHead, frames: i32): f64 {
  const distance = head.goalFrames - head.currentFrames;
  const covered = head.glideSpeed * f64(frames);
  return covered < abs(distance) ? head.currentFrames + copysign(covered, distance) : head.goalFrames;
}

function playGliding(head: TapeHead, ring: Ring, output: usize, frames: i32, leadFrames: i32): void {
  for (let frame = 0; frame < frames; frame++) {
    const oldest = prepareWeights(ring, glideDelayAt(head, frame + 1) + f64(leadFrames - frame));
    const quarters = mad(v128.load(WEIGHTS), v128.load(oldest), mul(v128.load(WEIGHTS, 16), v128.load(oldest, 16)));
    const halves = add(quarters, f32x4.shuffle(quarters, quarters, 2, 3, 0, 1));
    store<f32>(output + frame * 4, f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1));
  }
}

/** Makes the head jump to its next delay. Call only while the head is not heard. */
export function resetHead(head: TapeHead): void {
  head.goalFrames = 0;
  head.fade.remainingFrames = 0;
}

/** Starts the move to the target delay, once any crossfade has ended and the tape is long enough. */
export function updateHead(head: TapeHead, tape: Tape): void {
  const target = f64(head.targetFrames) + f64(head.targetFraction);
  if (target === head.goalFrames || head.fade.remainingFrames > 0) return;
  if (head.goalFrames === 0) {
    head.goalFrames = min(target, f64(longestDelayFrames(tape)));
    head.currentFrames = head.goalFrames;
  } else if (target <= f64(longestDelayFrames(tape))) {
    const distance = abs(target - head.currentFrames);
    head.goalFrames = target;
    head.glideSpeed = min(distance / f64(root().rampFrames), 1 / GLIDE_SLOWNESS);
    if (distance <= f64(head.glideFrames)) return;
    head.fromFrames = head.currentFrames;
    head.currentFrames = target;
    startRamp(head.fade, 0, 1);
  }
}

/** How many frames the head can play before more must be recorded; at least one. */
export function playableFrames(head: TapeHead): i32 {
  const nearest = min(head.currentFrames, head.fade.remainingFrames > 0 ? head.fromFrames : head.goalFrames);
  return i32(nearest) - NEWER_POINTS;
}

/** Writes a chunk for each channel. `leadFrames` of that chunk are on the tape already: all of them, or none. */
export function playTape(head: TapeHead, tape: Tape, output: usize, channels: i32, frames: i32, leadFrames: i32): void {
  const isFading = head.fade.remainingFrames > 0;
  const start = head.fade.value;
  const slope = advanceRamp(head.fade, frames);
  for (let channel = 0; channel < channels; channel++) {
    const ring = channelOf(tape, channel).ring;
    const to = output + channel * CHUNK_BYTES;
    if (head.currentFrames === head.goalFrames) playSteady(ring, head.currentFrames + f64(leadFrames), to, frames);
    else playGliding(head, ring, to, frames, leadFrames);
    if (!isFading) continue;
    playSteady(ring, head.fromFrames + f64(leadFrames), FADING_OUT, frames);
    crossfade(to, FADING_OUT, to, start, slope, frames);
  }
  head.currentFrames = glideDelayAt(head, frames);
}
