import { Gate } from "shared";
import { BANK } from "./bank.as";
import { listen, takeSpeedLimit } from "./detector.as";
import { countLaneFaults, isSound } from "./guard.as";
import { add, choose, greatest, isPositive, least, mad, mul, splat, sub } from "./vector.as";

/** An open gate stays open down to 3 dB below its threshold. */
const HYSTERESIS: f32 = 0.708;
/** Aiming a little past unity makes the gain arrive there exactly. */
const OPEN_TARGET: f32 = 1.001;

export function process(gate: Gate, frames: i32): void {
  const unity = splat(1);
  let gain = gate.gain;
  if (!v128.any_true(gate.detector.on) && i32x4.all_true(f32x4.eq(gain, unity))) return;

  const heard = listen(gate.detector, frames);
  const limit = takeSpeedLimit(gate.detector, frames);
  // gain += (target - gain)·speed is done as gain·kept + added. A flip holds the bits that differ when open.
  const attack = least(gate.attackSpeed, limit);
  const release = least(gate.releaseSpeed, limit);
  const keptClosed = sub(unity, release);
  const keptFlip = v128.xor(keptClosed, sub(unity, attack));
  const addedClosed = mul(gate.floor, release);
  const addedFlip = v128.xor(addedClosed, mul(splat(OPEN_TARGET), attack));
  const thresholdClosed = gate.threshold;
  const thresholdFlip = v128.xor(thresholdClosed, mul(thresholdClosed, splat(HYSTERESIS)));
  const holdFrames = gate.holdFrames;
  let openFrames = least(gate.openFrames, holdFrames);
  let open = isPositive(openFrames);

  for (let at = 0; at < frames * 16; at += 16) {
    const loud = f32x4.ge(f32x4.abs(v128.load(heard + at)), v128.xor(thresholdClosed, v128.and(thresholdFlip, open)));
    openFrames = greatest(sub(openFrames, unity), v128.and(holdFrames, loud));
    open = isPositive(openFrames);
    const kept = v128.xor(keptClosed, v128.and(keptFlip, open));
    gain = least(mad(gain, kept, v128.xor(addedClosed, v128.and(addedFlip, open))), unity);
    v128.store(BANK + at, mul(v128.load(BANK + at), gain));
  }

  // A gate that is fully open has yet to act on a changed setting, so its speed limit is kept for when it does.
  gate.detector.speedLimit = choose(f32x4.eq(gain, unity), limit, gate.detector.speedLimit);

  const sound = isSound(add(gain, openFrames));
  countLaneFaults(gate.detector.faultsAddress, sound);
  gate.gain = choose(sound, gain, gate.floor);
  gate.openFrames = v128.and(openFrames, sound);
  gate.attenuation = greatest(gate.attenuation, f32x4.div(unity, gate.gain));
}
