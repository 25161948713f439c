// Converts sample formats for WASAPI, and queues the input so that it can run on a clock of its own. The queue passes
// samples unchanged until it sees the clocks drift, and from then on resamples to keep its length.

const TAPS = 64;
const PHASES = 256;
/** How long the queue takes to correct its length, and over how long that length is averaged. */
const CORRECTION_SECONDS: f64 = 15;
const AVERAGE_SECONDS: f64 = 1;
/** The largest change of rate: far beyond any crystal's error, and only 3.5 cents of pitch. */
const MAX_DRIFT: f64 = 0.002;
const FADE_SECONDS: f64 = 0.005;
const MAX_TARGET_PACKETS = 8;

let channels = 0;
let rateHz: f64 = 0;
let packetFrames = 0;
/** The ring has `mask + 1` frames. `written` and `position` only increase, and are masked on use. */
let ring: usize = 0;
let mask = 0;
let written = 0;
let position = 0;
let fraction: f64 = 0;
/** How many frames should be left after each read, and the average difference from that. */
let targetFrames = 0;
let errorFrames: f64 = 0;
let isDrifting = false;
let isFlowing = false;
let table: usize = 0;
let weights: usize = 0;
/** The last frame that was read, and the frame that is faded out after a break in the input. */
let last: usize = 0;
let held: usize = 0;
let gain: f32 = 0;

export function allocate(bytes: i32): usize {
  return heap.alloc(bytes);
}

/** A sinc under a Blackman-Harris window. */
function weightAt(frames: f64): f32 {
  if (frames === Math.floor(frames)) return frames === 0 ? 1 : 0;
  const angle = (2 * Math.PI * frames) / TAPS;
  const window = 0.35875 + 0.48829 * Math.cos(angle) + 0.14128 * Math.cos(2 * angle) + 0.01168 * Math.cos(3 * angle);
  return f32((window * Math.sin(Math.PI * frames)) / (Math.PI * frames));
}

export function openQueue(channelCount: i32, rate: i32, packet: i32): void {
  channels = channelCount;
  rateHz = rate;
  packetFrames = packet;
  // A packet may come just before a read or just after it, and either may be late.
  targetFrames = packet + packet / 2;
  mask = (1 << (32 - clz(max(rate, 4 * MAX_TARGET_PACKETS * packet)))) - 1;
  ring = allocate((mask + 1) * channels * 4);
  last = allocate(channels * 4);
  held = allocate(channels * 4);
  weights = allocate(TAPS * 4);
  table = allocate((PHASES + 1) * TAPS * 4);
  memory.fill(ring, 0, (mask + 1) * channels * 4);
  for (let phase = 0; phase <= PHASES; phase++) {
    for (let tap = 0; tap < TAPS; tap++)
      store<f32>(table + (phase * TAPS + tap) * 4, weightAt(f64(tap - (TAPS / 2 - 1)) - f64(phase) / PHASES));
  }
}

function frameAt(frame: i32): usize {
  return ring + (frame & mask) * channels * 4;
}

function decode(from: usize, bytes: i32, isFloat: bool): f32 {
  if (isFloat) return load<f32>(from);
  return f32(load<i32>(from) << (32 - 8 * bytes)) / f32(2147483648);
}

/** Queues frames. There must be room to read four bytes at the last sample of `from`. */
export function write(from: usize, frames: i32, bytes: i32, isFloat: bool): void {
  for (let frame = 0; frame < frames; frame++) {
    const to = frameAt(written++);
    for (let channel = 0; channel < channels; channel++, from += bytes)
      store<f32>(to + channel * 4, decode(from, bytes, isFloat));
  }
}

/** Converts floats in place to integers of `bytes` bytes each. */
export function encode(samples: usize, count: i32, bytes: i32): void {
  const full = f64(u32(1) << (8 * bytes - 1));
  for (let index = 0; index < count; index++) {
    const value = i32(max(-full, min(full - 1, nearest(f64(load<f32>(samples + index * 4)) * full))));
    for (let byte = 0; byte < bytes; byte++) store<u8>(samples + index * bytes + byte, value >> (8 * byte));
  }
}

function fadeFromLast(): void {
  memory.copy(held, last, channels * 4);
  gain = 0;
}

function interpolate(to: usize): void {
  const phase = i32(fraction * PHASES);
  const share = f32(fraction * PHASES - phase);
  const row = table + phase * TAPS * 4;
  for (let at = 0; at < TAPS * 4; at += 4)
    store<f32>(weights + at, load<f32>(row + at) + share * (load<f32>(row + at, TAPS * 4) - load<f32>(row + at)));
  for (let at = 0; at < channels * 4; at += 4) {
    let sum: f32 = 0;
    for (let tap = 0; tap < TAPS; tap++)
      sum += load<f32>(weights + tap * 4) * load<f32>(frameAt(position + tap - (TAPS / 2 - 1)) + at);
    store<f32>(to + at, sum);
  }
}

/** Starts, stops or shortens the queue according to its length. Returns whether that made a break in the input. */
function regulate(frames: i32): bool {
  const spareFrames = written - position - frames - i32(frames * MAX_DRIFT) - TAPS / 2 - 1;
  const wasFlowing = isFlowing;
  errorFrames += (f64(spareFrames - targetFrames) - errorFrames) * min(1, frames / (rateHz * AVERAGE_SECONDS));
  if (wasFlowing && spareFrames < 0) {
    isFlowing = false;
    targetFrames = min(targetFrames + packetFrames / 2, MAX_TARGET_PACKETS * packetFrames);
  } else if (wasFlowing ? errorFrames > 3 * packetFrames || spareFrames > mask / 2 : spareFrames >= targetFrames) {
    // Skip the backlog, which would otherwise stay as latency for minutes.
    position += max(0, spareFrames - targetFrames);
    isFlowing = true;
    errorFrames = 0;
  } else {
    // A length that only wavers by a packet is no sign of drift.
    isDrifting = isDrifting || (wasFlowing && abs(errorFrames) > 0.6 * packetFrames);
    return false;
  }
  fadeFromLast();
  return wasFlowing;
}

/** Takes frames from the queue. Returns whether the input had a break. */
export function read(to: usize, frames: i32): bool {
  const isBroken = regulate(frames);
  const drift = max(-MAX_DRIFT, min(MAX_DRIFT, errorFrames / (rateHz * CORRECTION_SECONDS)));
  const gainStep = f32(1 / (rateHz * FADE_SECONDS));
  for (let frame = 0; frame < frames; frame++, to += channels * 4) {
    if (!isFlowing) memory.fill(to, 0, channels * 4);
    else if (isDrifting) interpolate(to);
    else memory.copy(to, frameAt(position), channels * 4);
    if (isFlowing) {
      fraction += isDrifting ? 1 + drift : 1;
      position += i32(fraction);
      fraction -= Math.floor(fraction);
    }
    gain = min(gain + gainStep, 1);
    for (let at = 0; gain < 1 && at < channels * 4; at += 4)
      store<f32>(to + at, gain * load<f32>(to + at) + (1 - gain) * load<f32>(held + at));
  }
  memory.copy(last, to - channels * 4, channels * 4);
  return isBroken;
}

/** How long a sample waits in the queue, beyond the block that it is read in. */
export function delayFrames(): i32 {
  return targetFrames + (isFlowing ? i32(errorFrames) : 0) + TAPS / 2;
}
