// What an echo is recorded on. A tape grows while it runs, a stretch at a time, so that no block copies it all.
import { CHUNK_BYTES, CHUNK_FRAMES, Reel, TAPE_MARGIN_FRAMES, Tape } from "shared";
import { recalled, record } from "./buffer.as";
import { amplify, startRamp } from "./ramp.as";
import { root } from "./root.as";

/** How many times faster than it is played a tape is moved. */
const MOVE_SPEED: i32 = 32;
const FADED: usize = memory.data(CHUNK_BYTES, 64);

export function reelOf(tape: Tape, channel: i32): Reel {
  return channel === 0 ? tape.left : tape.right;
}

/** The longest delay that it holds at present. Its oldest stretch is out of reach, as a move fades that in. */
export function reachOf(tape: Tape): i32 {
  return tape.left.ring.capacityFrames - root().rampFrames - TAPE_MARGIN_FRAMES;
}

function moveOn(reel: Reel, newFrames: i32): void {
  let unmoved = reel.unmovedFrames + newFrames;
  if (reel.larger.position < 0) {
    reel.larger.position = 0;
    unmoved = reel.ring.capacityFrames - CHUNK_FRAMES;
    // A longer delay reaches back past the start of what is kept, and must not meet an edge there.
    startRamp(reel.movedOnset, 0, 1);
  }
  for (const rest = max(0, unmoved - MOVE_SPEED * newFrames); unmoved > rest; ) {
    const frames = min(unmoved - rest, CHUNK_FRAMES);
    amplify(FADED, recalled(reel.ring, unmoved), reel.movedOnset, frames);
    record(reel.larger, FADED, frames);
    unmoved -= frames;
  }
  reel.unmovedFrames = unmoved;
  if (unmoved > 0) return;
  reel.ring.memory = reel.larger.memory;
  reel.ring.capacityFrames = reel.larger.capacityFrames;
  reel.ring.position = reel.larger.position;
}

/** `source` is a chunk for each channel, and holds only sound numbers. */
export function recordTape(tape: Tape, source: usize, channels: i32, frames: i32): void {
  for (let channel = 0; channel < channels; channel++) {
    const reel = reelOf(tape, channel);
    const isStarting = reel.onset.remainingFrames > 0;
    if (isStarting) amplify(FADED, source + channel * CHUNK_BYTES, reel.onset, frames);
    record(reel.ring, isStarting ? FADED : source + channel * CHUNK_BYTES, frames);
    if (reel.larger.memory !== reel.ring.memory) moveOn(reel, frames);
  }
}
