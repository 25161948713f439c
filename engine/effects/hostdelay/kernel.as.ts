import { CHUNK_BYTES, HostDelay } from "shared";
import { process as runProgram } from "../../dsp/kernels/program.as";
import { addChannels, copyChannels, copyChannelsExactly } from "../../dsp/primitives/buffer.as";
import { applyFeedbackGain } from "../../dsp/primitives/feedback.as";
import { mixIn } from "../../dsp/primitives/ramp.as";
import { root } from "../../dsp/primitives/root.as";
import { recordTape } from "../../dsp/primitives/tape.as";
import { playableFrames, playTape, updateHead } from "../../dsp/primitives/tape-head.as";
import { pmax } from "../../dsp/primitives/vector.as";

/** Writes the input's louder side as the key, at this piece's offset in the chunk, like a key from another track. */
function writeKey(host: HostDelay, frames: i32): void {
  const left = host.io.audio;
  const right = left + (host.io.channels - 1) * CHUNK_BYTES;
  const key = host.key + root().pieceOffsetFrames * 4;
  for (let at = 0; at < frames * 4; at += 16) {
    v128.store(key + at, pmax(f32x4.abs(v128.load(left + at)), f32x4.abs(v128.load(right + at))));
  }
}

/** Runs a piece of the delayed input at `wet` once through the loop, and leaves the wet signal in its place. */
function runLoop(host: HostDelay, wet: usize, frames: i32): void {
  const channels = host.io.channels;
  playTape(host.feedbackHead, host.feedbackTape, host.path.audio, channels, frames, 0);
  addChannels(host.path.audio, wet, channels, frames);
  runProgram(host.path.program, frames);
  copyChannelsExactly(wet, host.path.audio, channels, frames);
  copyChannels(host.loop.audio, host.path.audio, channels, frames);
  runProgram(host.loop.program, frames);
  applyFeedbackGain(host.loop.audio, channels, host.feedback, frames);
  recordTape(host.feedbackTape, host.loop.audio, channels, frames);
}

export function process(host: HostDelay, frames: i32): void {
  const io = host.io;
  writeKey(host, frames);
  recordTape(host.inputTape, io.audio, io.channels, frames);
  updateHead(host.inputHead, host.inputTape);
  playTape(host.inputHead, host.inputTape, host.wet, io.channels, frames, frames);

  // A delay that is shorter than the chunk is run in pieces no longer than the delay.
  const offset = root().pieceOffsetFrames;
  updateHead(host.feedbackHead, host.feedbackTape);
  for (let done = 0; done < frames; ) {
    const piece = min(frames - done, playableFrames(host.feedbackHead));
    root().pieceOffsetFrames = offset + done;
    runLoop(host, host.wet + done * 4, piece);
    done += piece;
  }
  root().pieceOffsetFrames = offset;
  mixIn(io.audio, host.wet, io.channels, host.mix, frames);
}
