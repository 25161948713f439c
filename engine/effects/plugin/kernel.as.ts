// Hands a chunk to a plug-in that is not ours. History holds the last sample that each side gave back.
import { CHUNK_BYTES, NO_GUEST, Outside, Ramp } from "shared";
import { average, copy, placePiece } from "../../dsp/primitives/buffer.as";
import { isChunkSound } from "../../dsp/primitives/guard.as";
import { runPlugin } from "../../dsp/primitives/plugin-call.as";
import { advance } from "../../dsp/primitives/ramp.as";

/** A plug-in reads its controls once a call, so while one moves it is called for this few frames at a time. */
const MOVING_PIECE_FRAMES: i32 = 4;

function rampAt(outside: Outside, index: i32): Ramp {
  return Ramp.at(outside.ramps + index * Ramp.BYTES);
}

/** Moves the controls past the next piece, and returns its length. */
function nextPiece(outside: Outside, leftFrames: i32): i32 {
  let frames = leftFrames;
  for (let index = 0; index < outside.controlCount; index++) {
    if (rampAt(outside, index).remainingFrames > 0) frames = min(leftFrames, MOVING_PIECE_FRAMES);
  }
  for (let index = 0; index < outside.controlCount; index++) {
    advance(rampAt(outside, index), frames);
    store<f32>(outside.controls + index * 4, rampAt(outside, index).value);
  }
  return frames;
}

/** Returns whether the plug-in did its work. */
function runPiece(outside: Outside, audio: usize, frames: i32): bool {
  const io = outside.io;
  const right = audio + (io.channels - 1) * CHUNK_BYTES;
  if (outside.joinsInputs) average(outside.inputs, audio, right, frames);
  else copy(outside.inputs, audio, frames);
  copy(outside.inputs + CHUNK_BYTES, right, frames);
  runPlugin(outside.guest, frames);
  if (outside.joinsOutputs) average(outside.outputs, outside.outputs, outside.outputs + CHUNK_BYTES, frames);
  if (io.hasFailed || !isChunkSound(outside.outputs, io.channels, frames)) return false;
  placePiece(audio, outside.outputs, io.channels, frames);
  for (let channel = 0; channel < io.channels; channel++) {
    store<f32>(io.history + channel * 4, load<f32>(outside.outputs + channel * CHUNK_BYTES + (frames - 1) * 4));
  }
  return true;
}

export function process(outside: Outside, frames: i32): void {
  if (outside.guest === NO_GUEST) return;
  const io = outside.io;
  let done = 0;
  while (done < frames && !io.hasFailed) {
    const piece = nextPiece(outside, frames - done);
    if (runPiece(outside, io.audio + done * 4, piece)) done += piece;
    else io.hasFailed = 1;
  }
  // The slot fades to the dry signal from here, and silence would be a step.
  for (let channel = 0; channel < io.channels; channel++) {
    const last = load<f32>(io.history + channel * 4);
    for (let frame = done; frame < frames; frame++) store<f32>(io.audio + channel * CHUNK_BYTES + frame * 4, last);
  }
}
