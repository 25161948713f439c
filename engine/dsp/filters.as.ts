// A cascade of trapezoidal state-variable filters over the bank. Unlike a biquad, this form stays accurate in 32 bits
// at low frequencies, and stable while it is being moved.
import { Filters, Section } from "shared";
import { BANK } from "./bank.as";
import { cleaned, countLaneFaults, isSound } from "./guard.as";
import { add, choose, exp2, greatest, isPositive, least, log2, mad, mul, splat, sub } from "./vector.as";

/** Two sets of six state-space coefficients, too many to keep in registers. */
const FIRST: usize = memory.data(6 * 16, 64);
const SECOND: usize = memory.data(6 * 16, 64);

function feedbackGain(tuning: v128, damping: v128): v128 {
  return f32x4.div(splat(1), mad(tuning, add(tuning, damping), splat(1)));
}

/** Multiplies the filter out, so that each state takes three dependent operations a frame instead of six. */
function prepare(section: Section, to: usize): void {
  const now = section.now;
  const a1 = feedbackGain(now.tuning, now.damping);
  const a2 = mul(now.tuning, a1);
  const a3 = mul(now.tuning, a2);
  const band = mul(now.band, now.damping);
  const direct = mad(band, a2, mul(now.low, a3));
  // Kept as its distance from 1, where a float has the precision that a narrow, low band needs.
  v128.store(to, mul(mul(splat(-2), a2), add(now.tuning, now.damping)));
  v128.store(to, add(a2, a2), 16);
  v128.store(to, add(a3, a3), 32);
  v128.store(to, add(now.dry, direct), 48);
  v128.store(to, mad(band, a1, mul(now.low, a2)), 64);
  v128.store(to, sub(now.low, direct), 80);
}

function outputOf(set: usize, x: v128, band: v128, low: v128): v128 {
  return mad(v128.load(set, 48), x, mad(v128.load(set, 64), band, mul(v128.load(set, 80), low)));
}

function nextBand(set: usize, high: v128, band: v128): v128 {
  return mad(v128.load(set, 16), high, mad(v128.load(set), band, band));
}

function nextLow(set: usize, high: v128, band: v128, low: v128): v128 {
  return mad(v128.load(set, 32), high, mad(v128.load(set, 16), band, low));
}

function keep(section: Section, band: v128, low: v128): void {
  const sound = v128.and(isSound(band), isSound(low));
  countLaneFaults(section.faultsAddress, sound);
  section.bandState = v128.and(cleaned(band), sound);
  section.lowState = v128.and(cleaned(low), sound);
}

/** Two sections in one loop fill each other's waits. With `paired` false, `second` is ignored. */
function runSteady(first: Section, second: Section, paired: bool, frames: i32): void {
  prepare(first, FIRST);
  if (paired) prepare(second, SECOND);
  let band1 = first.bandState;
  let low1 = first.lowState;
  let band2 = second.bandState;
  let low2 = second.lowState;
  for (let at = BANK, end = BANK + frames * 16; at < end; at += 16) {
    const x = v128.load(at);
    const high1 = sub(x, low1);
    const y = outputOf(FIRST, x, band1, low1);
    low1 = nextLow(FIRST, high1, band1, low1);
    band1 = nextBand(FIRST, high1, band1);
    if (paired) {
      const high2 = sub(y, low2);
      v128.store(at, outputOf(SECOND, y, band2, low2));
      low2 = nextLow(SECOND, high2, band2, low2);
      band2 = nextBand(SECOND, high2, band2);
    } else {
      v128.store(at, y);
    }
  }
  keep(first, band1, low1);
  if (paired) keep(second, band2, low2);
}

/** Frequency and damping move by equal ratios, as they are heard; the three gains move in straight lines. */
function runMoving(section: Section, frames: i32): void {
  const now = section.now;
  const target = section.target;
  const share = f32x4.div(splat(1), greatest(section.remainingFrames, splat(f32(frames))));
  const tuningRatio = exp2(mul(log2(f32x4.div(target.tuning, now.tuning)), share));
  const dampingRatio = exp2(mul(log2(f32x4.div(target.damping, now.damping)), share));
  // A band that is widened while it rings would let that energy out as a burst, so the ringing is shed at the same pace.
  const shed = least(f32x4.div(splat(1), mul(dampingRatio, dampingRatio)), splat(1));
  const dryStep = mul(sub(target.dry, now.dry), share);
  const bandStep = mul(sub(target.band, now.band), share);
  const lowStep = mul(sub(target.low, now.low), share);
  let tuning = now.tuning;
  let damping = now.damping;
  let dryGain = now.dry;
  let bandGain = now.band;
  let lowGain = now.low;
  let bandState = section.bandState;
  let lowState = section.lowState;
  for (let at = BANK, end = BANK + frames * 16; at < end; at += 16) {
    tuning = mul(tuning, tuningRatio);
    damping = mul(damping, dampingRatio);
    dryGain = add(dryGain, dryStep);
    bandGain = add(bandGain, bandStep);
    lowGain = add(lowGain, lowStep);
    const x = v128.load(at);
    const a1 = feedbackGain(tuning, damping);
    const band = mad(mul(tuning, a1), sub(x, lowState), mul(a1, bandState));
    const low = mad(tuning, band, lowState);
    bandState = mul(sub(add(band, band), bandState), shed);
    lowState = mad(add(tuning, tuning), band, lowState);
    v128.store(at, mad(dryGain, x, mad(mul(bandGain, damping), band, mul(lowGain, low))));
  }
  keep(section, bandState, lowState);
  section.remainingFrames = greatest(sub(section.remainingFrames, splat(f32(frames))), splat(0));
  const onTheWay = isPositive(section.remainingFrames);
  now.tuning = choose(onTheWay, tuning, target.tuning);
  now.damping = choose(onTheWay, damping, target.damping);
  now.dry = choose(onTheWay, dryGain, target.dry);
  now.band = choose(onTheWay, bandGain, target.band);
  now.low = choose(onTheWay, lowGain, target.low);
}

function isFlat(section: Section): bool {
  const now = section.now;
  const zero = splat(0);
  return i32x4.all_true(v128.and(f32x4.eq(now.dry, splat(1)), f32x4.eq(v128.or(now.band, now.low), zero)));
}

export function process(filters: Filters, frames: i32): void {
  const end = filters.sections + filters.count * Section.BYTES;
  for (let at = filters.sections; at < end; at += Section.BYTES) {
    const section = Section.at(at);
    const next = Section.at(at + Section.BYTES);
    if (v128.any_true(section.remainingFrames)) {
      runMoving(section, frames);
    } else if (isFlat(section)) {
      section.bandState = splat(0);
      section.lowState = splat(0);
    } else if (next.address < end && !v128.any_true(next.remainingFrames) && !isFlat(next)) {
      runSteady(section, next, true, frames);
      at += Section.BYTES;
    } else {
      runSteady(section, section, false, frames);
    }
  }
}
