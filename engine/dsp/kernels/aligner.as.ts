// A fractional delay with polarity, for one channel. It always records, so that a change can start at once.
import { Aligner, CHUNK_BYTES, Fir, Ring } from "shared";
import { ringAddress, writeRing } from "../primitives/buffer.as";
import { advanceRamp, crossfade, startRamp } from "../primitives/ramp.as";
import { mad, splat } from "../primitives/vector.as";

const FADING_OUT: usize = memory.data(CHUNK_BYTES, 64);

function applyFir(ring: Ring, fir: Fir, output: usize, frames: i32): void {
  const weights = fir.weights.aAddress;
  const bytes = fir.count * 4;
  const oldest = ringAddress(ring, frames + fir.newestFrames + fir.count - 1);
  for (let at = 0; at < frames * 4; at += 16) {
    let sum = splat(0);
    for (let tap = 0; tap < bytes; tap += 4)
      sum = mad(v128.load32_splat(weights + tap), v128.load(oldest + at + tap), sum);
    v128.store(output + at, sum);
  }
}

function copyFir(to: Fir, from: Fir): void {
  for (let at = 0; at < Fir.BYTES; at += 16)
    v128.store(changetype<usize>(to) + at, v128.load(changetype<usize>(from) + at));
}

export function process(aligner: Aligner, frames: i32): void {
  const fade = aligner.fade;
  const hasEnough = aligner.recordedFrames >= aligner.wanted.newestFrames + aligner.wanted.count;
  if (fade.remainingFrames === 0 && aligner.isWantedNew && hasEnough) {
    aligner.isWantedNew = 0;
    copyFir(aligner.from, aligner.to);
    copyFir(aligner.to, aligner.wanted);
    startRamp(fade, 0, 1);
  }
  writeRing(aligner.ring, aligner.source, frames);
  aligner.recordedFrames = min(aligner.recordedFrames + frames, aligner.ring.capacityFrames);
  applyFir(aligner.ring, aligner.to, aligner.output, frames);
  if (fade.remainingFrames === 0) return;
  applyFir(aligner.ring, aligner.from, FADING_OUT, frames);
  const start = fade.value;
  crossfade(aligner.output, FADING_OUT, aligner.output, start, advanceRamp(fade, frames), frames);
}
