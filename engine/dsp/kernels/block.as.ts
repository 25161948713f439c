// The entry point: one call mixes one block.

import { Batch, CHUNK_FRAMES, COPY_FLAG, Write } from "shared";
import { advance, startRamp } from "../primitives/ramp.as";
import { root } from "../primitives/root.as";
import { process as runProgram } from "./program.as";

function applyChanges(): void {
  const address = atomic.xchg<usize>(root().mailboxAddress, 0);
  if (address === 0) return;
  const batch = Batch.at(address);
  for (let index = 0; index < batch.count; index++) {
    const write = Write.at(address + Batch.BYTES + index * Write.BYTES);
    store<i32>(write.to & ~COPY_FLAG, write.to & COPY_FLAG ? load<i32>(write.bits) : write.bits);
  }
  atomic.store<i32>(root().appliedSerialAddress, batch.serial);
}

/** The fade at start and stop, times the fade back in after a dropout. */
function moveMaster(frames: i32): void {
  const master = root().master;
  const loss = root().loss;
  if (root().hasHadGap) startRamp(loss, 1, 0);
  root().hasHadGap = 0;
  const start = master.value * (1 - loss.value);
  advance(master, frames);
  advance(loss, frames);
  root().masterStart = start;
  root().masterSlope = (master.value * (1 - loss.value) - start) / f32(frames);
}

export function process(blockFrames: i32): void {
  applyChanges();
  for (let offset = 0; offset < blockFrames; offset += CHUNK_FRAMES) {
    const frames = min(blockFrames - offset, CHUNK_FRAMES);
    root().offsetFrames = offset;
    moveMaster(frames);
    runProgram(root().program, frames);
    atomic.store<i32>(root().framesAddress, root().frames + frames);
  }
}
