// A tape is the delay memory of an echo. It grows while it runs, a part at a time, so that no block copies it all.
import { CHUNK_BYTES, CHUNK_FRAMES, TAPE_MARGIN_FRAMES, Tape, TapeChannel } from "shared";
import { ringAddress, writeRing } from "./buffer.as";
import { amplify, startRamp } from "./ramp.as";
import { root } from "./root.as";

/** The frames copied to a larger ring for each frame recorded. */
const MOVE_SPEED: i32 = 32;
const FADED: usize = memory.data(CHUNK_BYTES, 64);

export function channelOf(tape: Tape, channel: i32): TapeChannel {
  return channel === 0 ? tape.left : tape.right;
}

/** The longest delay that the tape holds now. Its oldest frames are excluded, because a move fades them in. */
export function longestDelayFrames(tape: Tape): i32 {
  return tape.left.ring.capacityFrames - root().rampFrames - TAPE_MARGIN_FRAMES;
}

function copyToLargerRing(side: TapeChannel, newFrames: i32): void {
  let unmoved = side.unmovedFrames + newFrames;
  if (side.larger.position < 0) {
    side.larger.position = 0;
    unmoved = side.ring.capacityFrames - CHUNK_FRAMES;
    // A longer delay may read from before the oldest copied frame, and must not meet a click there.
    startRamp(side.movedOnset, 0, 1);
  }
  for (const rest = max(0, unmoved - MOVE_SPEED * newFrames); unmoved > rest; ) {
    const frames = min(unmoved - rest, CHUNK_FRAMES);
    amplify(FADED, ringAddress(side.ring, unmoved), side.movedOnset, frames);
    writeRing(side.larger, FADED, frames);
    unmoved -= frames;
  }
  side.unmovedFrames = unmoved;
  if (unmoved > 0) return;
  side.ring.memory = side.larger.memory;
  side.ring.capacityFrames = side.larger.capacityFrames;
  side.ring.position = side.larger.position;
}

/** `source` is a chunk for each channel, and must hold no NaN or huge samples. */
export function recordTape(tape: Tape, source: usize, channels: i32, frames: i32): void {
  for (let channel = 0; channel < channels; channel++) {
    const side = channelOf(tape, channel);
    const isStarting = side.onset.remainingFrames > 0;
    if (isStarting) amplify(FADED, source + channel * CHUNK_BYTES, side.onset, frames);
    writeRing(side.ring, isStarting ? FADED : source + channel * CHUNK_BYTES, frames);
    if (side.larger.memory !== side.ring.memory) copyToLargerRing(side, frames);
  }
}
