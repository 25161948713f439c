// The level detector of the gate and the compressor.
import { CHUNK_BYTES, Detector, LANES, VECTOR_BYTES } from "shared";
import { interleaveLanes, LANE_BUFFER } from "../../dsp/primitives/lane-group.as";
import { root } from "../../dsp/primitives/root.as";
import { ifElse, isPositive, mul, pmax, pmin, splat } from "../../dsp/primitives/vector.as";

const DETECTOR_INPUT: usize = memory.data(LANES * CHUNK_BYTES, 64);

/** Returns the address of the signal to follow: each lane's own or its key, and for a stereo pair the louder side. */
export function detectorInput(detector: Detector, frames: i32): usize {
  const anyKeyed = v128.any_true(detector.keyed);
  if (!anyKeyed && !v128.any_true(detector.linked)) return LANE_BUFFER;
  if (anyKeyed) interleaveLanes(detector.keys, DETECTOR_INPUT, frames);
  const keyed = isPositive(detector.keyed);
  const linked = isPositive(detector.linked);
  for (let at = 0; at < frames * VECTOR_BYTES; at += VECTOR_BYTES) {
    const level = f32x4.abs(ifElse(keyed, v128.load(DETECTOR_INPUT + at), v128.load(LANE_BUFFER + at)));
    v128.store(DETECTOR_INPUT + at, pmax(level, v128.and(f32x4.shuffle(level, level, 1, 0, 3, 2), linked)));
  }
  return DETECTOR_INPUT;
}

/**
 * The fastest that the gain may move in this chunk. A changed setting lowers the limit, so that even a gate with no
 * attack time opens softly when a knob is turned. The limit grows about fifteenfold in each ramp time.
 */
export function advanceSpeedLimit(detector: Detector, frames: i32): v128 {
  const limit = detector.speedLimit;
  detector.speedLimit = pmin(mul(limit, splat(1 + (3 * f32(frames)) / f32(root().rampFrames))), splat(1));
  return limit;
}
