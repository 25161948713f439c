// Plays files from rings. It fades out before the rings run empty, so a slow disk makes a pause and never a click.
import { CHUNK_BYTES, CHUNK_FRAMES, FilePlayer, LiveInput } from "shared";
import { copyExactly } from "../primitives/buffer.as";
import { sanitize } from "../primitives/guard.as";
import { advanceRamp, amplifyChannels, crossfade, startRamp, staysAtZero } from "../primitives/ramp.as";
import { root } from "../primitives/root.as";

/** To start again, the player needs this many times the frames that one fade takes. */
const STARTING_FADES: i32 = 4;

function readRings(player: FilePlayer, frames: i32): void {
  const capacity = player.capacityFrames;
  const position = player.readFrames & (capacity - 1);
  const beforeEnd = min(frames, capacity - position);
  for (let channel = 0; channel < player.channels; channel++) {
    const ring = player.rings + channel * capacity * 4;
    const output = player.outputs + channel * CHUNK_BYTES;
    copyExactly(output, ring + position * 4, beforeEnd);
    copyExactly(output + beforeEnd * 4, ring, frames - beforeEnd);
    for (let at = output; at < output + frames * 4; at += 16) v128.store(at, sanitize(v128.load(at)));
  }
  atomic.store<i32>(player.readFramesAddress, player.readFrames + frames);
}

export function process(player: FilePlayer, frames: i32): void {
  const level = player.level;
  const waiting = atomic.load<i32>(player.writtenFramesAddress) - player.readFrames;
  const needed = (root().rampFrames + 2 * CHUNK_FRAMES) * (level.target === 0 ? STARTING_FADES : 1);
  const target: f32 = player.shouldPlay && waiting >= needed ? 1 : 0;
  if (level.target !== target) startRamp(level, level.value, target);
  if (!staysAtZero(level)) readRings(player, frames);
  amplifyChannels(player.outputs, player.channels, level, frames);

  if (staysAtZero(player.liveShare)) return;
  const start = player.liveShare.value;
  const slope = advanceRamp(player.liveShare, frames);
  for (let channel = 0; channel < player.channels; channel++) {
    const output = player.outputs + channel * CHUNK_BYTES;
    crossfade(output, output, LiveInput.at(player.liveInputs + channel * LiveInput.BYTES).source, start, slope, frames);
  }
}
