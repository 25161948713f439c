import { Gate, VECTOR_BYTES } from "shared";
import { countLaneFaults, isValid } from "../../dsp/primitives/guard.as";
import { skippedHalves } from "../../dsp/primitives/halves.as";
import { LANE_BUFFER } from "../../dsp/primitives/lane-group.as";
import { add, ifElse, isPositive, mad, mul, pmax, pmin, splat, sub } from "../../dsp/primitives/vector.as";
import { advanceSpeedLimit, detectorInput } from "../common/detector.as";

/** An open gate stays open down to 3 dB below its threshold. */
const HYSTERESIS: f32 = 0.708;
/** Aiming a little past unity makes the gain arrive there exactly. */
const OPEN_TARGET: f32 = 1.001;

// gain += (target - gain)·speed is done as gain·kept + added.
function keptOf(open: v128, attack: v128, release: v128): v128 {
  return sub(splat(1), ifElse(open, attack, release));
}

function addedOf(gate: Gate, open: v128, attack: v128, release: v128): v128 {
  return ifElse(open, mul(splat(OPEN_TARGET), attack), mul(gate.floor, release));
}

function thresholdOf(gate: Gate, open: v128): v128 {
  return mul(gate.threshold, ifElse(open, splat(HYSTERESIS), splat(1)));
}

/** The number of the last frame that reaches the threshold, from 1, or else 0. */
function lastLoudFrame(input: usize, threshold: v128, frames: i32): v128 {
  let last = i32x4.splat(0);
  let frame = last;
  for (let at = input, end = input + frames * VECTOR_BYTES; at < end; at += VECTOR_BYTES) {
    frame = i32x4.add(frame, i32x4.splat(1));
    last = i32x4.max_s(last, v128.and(frame, f32x4.ge(f32x4.abs(v128.load(at)), threshold)));
  }
  return f32x4.convert_i32x4_s(last);
}

/** The fast path, for a chunk in which no lane opens or closes. Returns false, having done nothing, if a lane may. */
function runUnswitched(gate: Gate, input: usize, attack: v128, release: v128, frames: i32): bool {
  const open = isPositive(gate.openFrames);
  const length = splat(f32(frames));
  const leftFrames = sub(gate.openFrames, length);
  const last = lastLoudFrame(input, thresholdOf(gate, open), frames);
  const wasLoud = isPositive(last);
  if (!i32x4.all_true(ifElse(open, isPositive(leftFrames), v128.not(wasLoud)))) return false;
  gate.openFrames = v128.and(open, ifElse(wasLoud, sub(gate.holdFrames, sub(length, last)), leftFrames));

  let gain = gate.gain;
  if (i32x4.all_true(v128.and(open, f32x4.eq(gain, splat(1))))) return true;
  const kept = keptOf(open, attack, release);
  const added = addedOf(gate, open, attack, release);
  for (let at = LANE_BUFFER, end = LANE_BUFFER + frames * VECTOR_BYTES; at < end; at += VECTOR_BYTES) {
    gain = pmin(mad(gain, kept, added), splat(1));
    v128.store(at, mul(v128.load(at), gain));
  }
  gate.gain = gain;
  return true;
}

function runSwitching(gate: Gate, input: usize, attack: v128, release: v128, frames: i32): void {
  // Each `…Flip` is the XOR of the closed and open values, so that a mask can switch between them.
  const none = i32x4.splat(0);
  const all = i32x4.splat(-1);
  const keptClosed = keptOf(none, attack, release);
  const keptFlip = v128.xor(keptClosed, keptOf(all, attack, release));
  const addedClosed = addedOf(gate, none, attack, release);
  const addedFlip = v128.xor(addedClosed, addedOf(gate, all, attack, release));
  const thresholdClosed = gate.threshold;
  const thresholdFlip = v128.xor(thresholdClosed, thresholdOf(gate, all));
  const holdFrames = gate.holdFrames;
  let gain = gate.gain;
  let openFrames = gate.openFrames;
  let open = isPositive(openFrames);
  for (let at = 0; at < frames * VECTOR_BYTES; at += VECTOR_BYTES) {
    const loud = f32x4.ge(f32x4.abs(v128.load(input + at)), v128.xor(thresholdClosed, v128.and(thresholdFlip, open)));
    openFrames = pmax(sub(openFrames, splat(1)), v128.and(holdFrames, loud));
    open = isPositive(openFrames);
    const kept = v128.xor(keptClosed, v128.and(keptFlip, open));
    gain = pmin(mad(gain, kept, v128.xor(addedClosed, v128.and(addedFlip, open))), splat(1));
    v128.store(LANE_BUFFER + at, mul(v128.load(LANE_BUFFER + at), gain));
  }
  gate.gain = gain;
  gate.openFrames = openFrames;
}

export function process(gate: Gate, frames: i32): void {
  const unity = splat(1);
  const isIdle = v128.andnot(f32x4.eq(gate.gain, unity), isPositive(gate.detector.on));
  if (i32x4.all_true(isIdle)) return;

  const input = detectorInput(gate.detector, frames);
  const limit = advanceSpeedLimit(gate.detector, frames);
  const attack = pmin(gate.attackSpeed, limit);
  const release = pmin(gate.releaseSpeed, limit);
  // A skipped half runs as if it were open, which keeps to the fast path.
  const isSkipped = skippedHalves(isIdle);
  const openFramesBefore = gate.openFrames;
  gate.openFrames = ifElse(isSkipped, gate.holdFrames, pmin(openFramesBefore, gate.holdFrames));
  if (!runUnswitched(gate, input, attack, release, frames)) runSwitching(gate, input, attack, release, frames);

  // A gate that is fully open has yet to act on a changed setting, so its speed limit is kept for when it does.
  gate.detector.speedLimit = ifElse(f32x4.eq(gate.gain, unity), limit, gate.detector.speedLimit);

  const valid = isValid(add(gate.gain, gate.openFrames));
  countLaneFaults(gate.detector.faultsAddress, valid);
  gate.gain = ifElse(valid, gate.gain, gate.floor);
  gate.openFrames = ifElse(isSkipped, openFramesBefore, v128.and(gate.openFrames, valid));
  gate.attenuation = pmax(gate.attenuation, f32x4.div(unity, gate.gain));
}
