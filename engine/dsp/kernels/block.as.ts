// The entry point: one call mixes one block.
import { CHUNK_FRAMES, COPY_FLAG, Write, WriteBatch } from "shared";
import { advanceRamp, startRamp } from "../primitives/ramp.as";
import { root } from "../primitives/root.as";
import { process as runProgram } from "./program.as";

function applyChanges(): void {
  const address = atomic.xchg<usize>(root().mailboxAddress, 0);
  if (address === 0) return;
  const batch = WriteBatch.at(address);
  for (let index = 0; index < batch.count; index++) {
    const write = Write.at(address + WriteBatch.BYTES + index * Write.BYTES);
    store<i32>(write.to & ~COPY_FLAG, write.to & COPY_FLAG ? load<i32>(write.bits) : write.bits);
  }
  atomic.store<i32>(root().appliedSerialAddress, batch.serial);
}

/** Advances the master gain: the fade at start and stop, times the fade-in after a dropout. */
function advanceMaster(frames: i32): void {
  const master = root().master;
  const gapAttenuation = root().gapAttenuation;
  if (root().hasHadGap) startRamp(gapAttenuation, 1, 0);
  root().hasHadGap = 0;
  const start = master.value * (1 - gapAttenuation.value);
  advanceRamp(master, frames);
  advanceRamp(gapAttenuation, frames);
  root().masterStart = start;
  root().masterSlope = (master.value * (1 - gapAttenuation.value) - start) / f32(frames);
}

export function process(blockFrames: i32): void {
  applyChanges();
  for (let offset = 0; offset < blockFrames; offset += CHUNK_FRAMES) {
    const frames = min(blockFrames - offset, CHUNK_FRAMES);
    root().offsetFrames = offset;
    advanceMaster(frames);
    runProgram(root().program, frames);
    atomic.store<i32>(root().framesAddress, root().frames + frames);
  }
}
