// Plays a tape back, any fraction of a frame late. It glides to a delay that is near, and crossfades to one that is far.
import { CHUNK_BYTES, Head, Ring, Tape } from "shared";
import { copy, recalled } from "./buffer.as";
import { advance, crossfade, startRamp } from "./ramp.as";
import { root } from "./root.as";
import { reachOf, reelOf } from "./tape.as";
import { add, choose, mad, mul, splat, sub } from "./vector.as";

/** Frames are weighed by Lagrange's polynomial through eight of them. It never amplifies, so a loop cannot gain from it. */
const POINTS: i32 = 8;
const OLDER_POINTS: i32 = POINTS / 2;
const NEWER_POINTS: i32 = POINTS / 2 - 1;
/** A glide bends the pitch by at most one part in this many: half a semitone. */
const GLIDE_SLOWNESS: f64 = 32;

const WEIGHTS: usize = memory.data(POINTS * 4, 32);
const WEIGHED_POSITION: usize = memory.data(4, 4);
const LEAVING: usize = memory.data(CHUNK_BYTES, 64);

/** The weights of the four `points`, for a position counted from the oldest of all eight. */
function weigh(points: v128, divisors: v128, position: f32): v128 {
  let product = splat(1);
  for (let other: f32 = 0; other < f32(POINTS); other += 1) {
    product = mul(product, choose(f32x4.eq(points, splat(other)), splat(1), sub(splat(position), splat(other))));
  }
  return f32x4.div(product, divisors);
}

/** Fills `WEIGHTS`, and returns the address of the oldest frame that they apply to. */
function prepare(ring: Ring, agoFrames: f64): usize {
  const whole = floor(agoFrames);
  const position = f32(OLDER_POINTS) - f32(agoFrames - whole);
  if (position !== load<f32>(WEIGHED_POSITION)) {
    v128.store(WEIGHTS, weigh(f32x4(0, 1, 2, 3), f32x4(-5040, 720, -240, 144), position));
    v128.store(WEIGHTS, weigh(f32x4(4, 5, 6, 7), f32x4(-144, 240, -720, 5040), position), 16);
    store<f32>(WEIGHED_POSITION, position);
  }
  return recalled(ring, i32(whole) + OLDER_POINTS);
}

function playSteady(ring: Ring, agoFrames: f64, output: usize, frames: i32): void {
  const whole = i32(agoFrames);
  if (f64(whole) === agoFrames) {
    copy(output, recalled(ring, whole), frames);
    return;
  }
  const oldest = prepare(ring, agoFrames);
  for (let at = 0; at < frames * 4; at += 16) {
    let sum = splat(0);
    for (let point = 0; point < POINTS * 4; point += 4) {
      sum = mad(v128.load32_splat(WEIGHTS + point), v128.load(oldest + at + point), sum);
    }
    v128.store(output + at, sum);
  }
}

/** Where a glide has got to, this many frames into the chunk. */
function glided(head: Head, frames: i32): f64 {
  const distance = head.aimFrames - head.nowFrames;
  const covered = head.glideSpeed * f64(frames);
  return covered < abs(distance) ? head.nowFrames + copysign(covered, distance) : head.aimFrames;
}

function playGliding(head: Head, ring: Ring, output: usize, frames: i32, leadFrames: i32): void {
  for (let frame = 0; frame < frames; frame++) {
    const oldest = prepare(ring, glided(head, frame + 1) + f64(leadFrames - frame));
    const quarters = mad(v128.load(WEIGHTS), v128.load(oldest), mul(v128.load(WEIGHTS, 16), v128.load(oldest, 16)));
    const halves = add(quarters, f32x4.shuffle(quarters, quarters, 2, 3, 0, 1));
    store<f32>(output + frame * 4, f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1));
  }
}

/** For a head that nobody hears: it takes its next delay at once. */
export function lift(head: Head): void {
  head.aimFrames = 0;
  head.fade.remainingFrames = 0;
}

/** Sets out for the wanted delay, once any crossfade has ended and the tape is long enough. */
export function steer(head: Head, tape: Tape): void {
  const target = f64(head.targetFrames) + f64(head.targetFraction);
  if (target === head.aimFrames || head.fade.remainingFrames > 0) return;
  if (head.aimFrames === 0) {
    head.aimFrames = min(target, f64(reachOf(tape)));
    head.nowFrames = head.aimFrames;
  } else if (target <= f64(reachOf(tape))) {
    const distance = abs(target - head.nowFrames);
    head.aimFrames = target;
    head.glideSpeed = min(distance / f64(root().rampFrames), 1 / GLIDE_SLOWNESS);
    if (distance <= f64(head.glideFrames)) return;
    head.fromFrames = head.nowFrames;
    head.nowFrames = target;
    startRamp(head.fade, 0, 1);
  }
}

/** How many frames it can play before more must be recorded. That is at least one. */
export function framesAhead(head: Head): i32 {
  const nearest = min(head.nowFrames, head.fade.remainingFrames > 0 ? head.fromFrames : head.aimFrames);
  return i32(nearest) - NEWER_POINTS;
}

/** Writes a chunk for each channel. `leadFrames` of that chunk are on the tape already: all of them, or none. */
export function playTape(head: Head, tape: Tape, output: usize, channels: i32, frames: i32, leadFrames: i32): void {
  const isFading = head.fade.remainingFrames > 0;
  const start = head.fade.value;
  const slope = advance(head.fade, frames);
  for (let channel = 0; channel < channels; channel++) {
    const ring = reelOf(tape, channel).ring;
    const to = output + channel * CHUNK_BYTES;
    if (head.nowFrames === head.aimFrames) playSteady(ring, head.nowFrames + f64(leadFrames), to, frames);
    else playGliding(head, ring, to, frames, leadFrames);
    if (!isFading) continue;
    playSteady(ring, head.fromFrames + f64(leadFrames), LEAVING, frames);
    crossfade(to, LEAVING, to, start, slope, frames);
  }
  head.nowFrames = glided(head, frames);
}
