// Passes a chunk through a plug-in. `io.history` holds the last output sample of each side.
import { CHUNK_BYTES, NO_PLUGIN, PluginHost, Ramp } from "shared";
import { average, copy, copyChannelsExactly } from "../../dsp/primitives/buffer.as";
import { isChunkValid } from "../../dsp/primitives/guard.as";
import { runPlugin } from "../../dsp/primitives/plugin-call.as";
import { advanceRamp } from "../../dsp/primitives/ramp.as";

/** A plug-in reads its controls once a call, so while a control ramps, each call has only this many frames. */
const MOVING_PIECE_FRAMES: i32 = 4;

function rampAt(host: PluginHost, index: i32): Ramp {
  return Ramp.at(host.ramps + index * Ramp.BYTES);
}

/** Moves the controls past the next piece, and returns its length. */
function nextPiece(host: PluginHost, leftFrames: i32): i32 {
  let frames = leftFrames;
  for (let index = 0; index < host.controlCount; index++) {
    if (rampAt(host, index).remainingFrames > 0) frames = min(leftFrames, MOVING_PIECE_FRAMES);
  }
  for (let index = 0; index < host.controlCount; index++) {
    advanceRamp(rampAt(host, index), frames);
    store<f32>(host.controls + index * 4, rampAt(host, index).value);
  }
  return frames;
}

/** Returns false if the plug-in failed, or produced a bad sample. */
function runPiece(host: PluginHost, audio: usize, frames: i32): bool {
  const io = host.io;
  const right = audio + (io.channels - 1) * CHUNK_BYTES;
  if (host.joinsInputs) average(host.inputs, audio, right, frames);
  else copy(host.inputs, audio, frames);
  copy(host.inputs + CHUNK_BYTES, right, frames);
  runPlugin(host.pluginIndex, frames);
  if (host.joinsOutputs) average(host.outputs, host.outputs, host.outputs + CHUNK_BYTES, frames);
  if (io.hasFailed || !isChunkValid(host.outputs, io.channels, frames)) return false;
  copyChannelsExactly(audio, host.outputs, io.channels, frames);
  for (let channel = 0; channel < io.channels; channel++) {
    store<f32>(io.history + channel * 4, load<f32>(host.outputs + channel * CHUNK_BYTES + (frames - 1) * 4));
  }
  return true;
}

export function process(host: PluginHost, frames: i32): void {
  if (host.pluginIndex === NO_PLUGIN) return;
  const io = host.io;
  let done = 0;
  while (done < frames && !io.hasFailed) {
    const piece = nextPiece(host, frames - done);
    if (runPiece(host, io.audio + done * 4, piece)) done += piece;
    else io.hasFailed = 1;
  }
  // After a failure, hold the last sample: the slot now fades to the dry signal, and silence would be a click.
  for (let channel = 0; channel < io.channels; channel++) {
    const last = load<f32>(io.history + channel * 4);
    for (let frame = done; frame < frames; frame++) store<f32>(io.audio + channel * CHUNK_BYTES + frame * 4, last);
  }
}
