// A hosting effect may run only a piece of the chunk, so the sends and returns are used at that piece's offset.
import { CHUNK_BYTES, Outboard } from "shared";
import { average, copy, copyChannelsExactly } from "../../dsp/primitives/buffer.as";
import { amplifyChannels } from "../../dsp/primitives/ramp.as";
import { root } from "../../dsp/primitives/root.as";

function ping(outboard: Outboard, left: usize, right: usize, returned: usize, frames: i32): void {
  const now = outboard.nowFrames;
  const end = min(now + frames, outboard.endFrames);
  for (let frame = max(now, 0); frame < end; frame++) {
    const at = (frame - now) * 4;
    store<f32>(outboard.recording + frame * 4, load<f32>(returned + at));
    const sample: f32 = frame < outboard.probeFrames ? load<f32>(outboard.probe + frame * 4) : 0;
    store<f32>(left + at, sample);
    store<f32>(right + at, sample);
  }
  outboard.nowFrames = end;
  if (end === outboard.endFrames) atomic.add<i32>(outboard.stagesDoneAddress, 1);
}

export function process(outboard: Outboard, frames: i32): void {
  const io = outboard.io;
  const offset = root().pieceOffsetFrames * 4;
  const left = io.audio;
  const right = left + (io.channels - 1) * CHUNK_BYTES;
  amplifyChannels(left, io.channels, outboard.level, frames);
  if (outboard.nowFrames < outboard.endFrames) ping(outboard, left, right, outboard.returnLeft + offset, frames);

  if (outboard.sendLeft === outboard.sendRight) average(left, left, right, frames);
  else copyChannelsExactly(outboard.sendRight + offset, right, 1, frames);
  copyChannelsExactly(outboard.sendLeft + offset, left, 1, frames);

  if (io.channels === 1) {
    average(left, outboard.returnLeft + offset, outboard.returnRight + offset, frames);
  } else {
    copy(left, outboard.returnLeft + offset, frames);
    copy(right, outboard.returnRight + offset, frames);
  }
}
