// Feed-forward, in the log domain, with a decoupled peak detector: the reduction jumps up to each peak, falls at the
// release speed, and is then smoothed at the attack speed. A steady tone therefore lands on the static curve.
import { CHUNK_BYTES, Compressor, LANES, VECTOR_BYTES } from "shared";
import { countLaneFaults, isValid, sanitize } from "../../dsp/primitives/guard.as";
import { LANE_BUFFER } from "../../dsp/primitives/lane-group.as";
import { root } from "../../dsp/primitives/root.as";
import { add, exp2, ifElse, log2, mad, mul, pmax, pmin, splat, sub } from "../../dsp/primitives/vector.as";
import { advanceSpeedLimit, detectorInput } from "../common/detector.as";

/** Three short loops over this buffer keep their constants in registers, where one long loop would not. */
const LEVELS: usize = memory.data(LANES * CHUNK_BYTES, 64);

/** By the time that the speed limit has grown to this, the gain has had ten time constants to settle. */
const SETTLED_PER_RAMP: f32 = 30;

/** Writes the reduction that the static curve asks for at each frame. */
function applyCurve(compressor: Compressor, input: usize, frames: i32): void {
  const fromKneeStart = f32x4.neg(compressor.kneeStartLog2);
  const knee = compressor.kneeLog2;
  const curvature = f32x4.div(compressor.slope, knee);
  for (let at = 0; at < frames * VECTOR_BYTES; at += VECTOR_BYTES) {
    const over = pmax(log2(v128.load(input + at), fromKneeStart), splat(0));
    const inKnee = pmin(over, knee);
    v128.store(LEVELS + at, mul(mul(inKnee, curvature), mad(inKnee, splat(-0.5), over)));
  }
}

/** Turns the reductions in `LEVELS` into gains. Make-up is included, so that a change of make-up is smoothed too. */
function smooth(compressor: Compressor, frames: i32): void {
  // Just after a change the gain moves at the limit, not below it, so that make-up does not wait for a slow attack.
  const limit = advanceSpeedLimit(compressor.detector, frames);
  const isSettling = f32x4.lt(limit, splat(SETTLED_PER_RAMP / f32(root().rampFrames)));
  const attack = ifElse(isSettling, limit, pmin(compressor.attackSpeed, limit));
  const release = compressor.releaseSpeed;
  const attackKept = sub(splat(1), attack);
  const releaseKept = sub(splat(1), release);
  const makeup = compressor.makeupLog2;
  const towardsMakeup = mul(makeup, attack);
  const towardsHeld = f32x4.neg(attack);
  let held = compressor.heldLog2;
  let gain = compressor.gainLog2;
  for (let at = LEVELS, end = LEVELS + frames * VECTOR_BYTES; at < end; at += VECTOR_BYTES) {
    const wanted = v128.load(at);
    held = pmax(mad(held, releaseKept, mul(wanted, release)), wanted);
    gain = mad(gain, attackKept, mad(held, towardsHeld, towardsMakeup));
    v128.store(at, gain);
  }
  const valid = isValid(add(held, gain));
  countLaneFaults(compressor.detector.faultsAddress, valid);
  compressor.heldLog2 = v128.and(sanitize(held), valid);
  compressor.gainLog2 = v128.and(sanitize(gain), valid);
  compressor.reductionLog2 = pmax(compressor.reductionLog2, pmin(held, sub(makeup, gain)));
  if (i32x4.all_true(valid)) return;
  // `exp2` would make a finite but arbitrary gain out of a NaN.
  for (let at = LANE_BUFFER, end = LANE_BUFFER + frames * VECTOR_BYTES; at < end; at += VECTOR_BYTES)
    v128.store(at, v128.and(v128.load(at), valid));
}

export function process(compressor: Compressor, frames: i32): void {
  if (!v128.any_true(v128.or(compressor.detector.on, v128.or(compressor.gainLog2, compressor.heldLog2)))) return;
  applyCurve(compressor, detectorInput(compressor.detector, frames), frames);
  smooth(compressor, frames);
  for (let at = 0; at < frames * VECTOR_BYTES; at += VECTOR_BYTES) {
    v128.store(LANE_BUFFER + at, mul(v128.load(LANE_BUFFER + at), exp2(v128.load(LEVELS + at))));
  }
}
