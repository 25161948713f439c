// The ports' chunks hold the whole chunk, of which a host may be running only a piece.
import { CHUNK_BYTES, External } from "shared";
import { average, copy, placePiece } from "../../dsp/primitives/buffer.as";
import { amplifyChannels } from "../../dsp/primitives/ramp.as";
import { root } from "../../dsp/primitives/root.as";

function ping(external: External, left: usize, right: usize, back: usize, frames: i32): void {
  const now = external.nowFrames;
  const end = min(now + frames, external.endFrames);
  for (let frame = max(now, 0); frame < end; frame++) {
    const at = (frame - now) * 4;
    store<f32>(external.heard + frame * 4, load<f32>(back + at));
    const sample: f32 = frame < external.probeFrames ? load<f32>(external.probe + frame * 4) : 0;
    store<f32>(left + at, sample);
    store<f32>(right + at, sample);
  }
  external.nowFrames = end;
  if (end === external.endFrames) atomic.add<i32>(external.countsDoneAddress, 1);
}

export function process(external: External, frames: i32): void {
  const io = external.io;
  const offset = root().pieceOffsetFrames * 4;
  const left = io.audio;
  const right = left + (io.channels - 1) * CHUNK_BYTES;
  amplifyChannels(left, io.channels, external.level, frames);
  if (external.nowFrames < external.endFrames) ping(external, left, right, external.returnLeft + offset, frames);

  if (external.sendLeft === external.sendRight) average(left, left, right, frames);
  else placePiece(external.sendRight + offset, right, 1, frames);
  placePiece(external.sendLeft + offset, left, 1, frames);

  if (io.channels === 1) {
    average(left, external.returnLeft + offset, external.returnRight + offset, frames);
  } else {
    copy(left, external.returnLeft + offset, frames);
    copy(right, external.returnRight + offset, frames);
  }
}
