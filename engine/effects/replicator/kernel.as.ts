// Several delay lines in parallel, each with its own feedback, filters, level and pan.
import { CHUNK_BYTES, ReplicaLine, Replicator } from "shared";
import { addChannels, copyChannels, copyChannelsExactly } from "../../dsp/primitives/buffer.as";
import { applyFeedbackGain } from "../../dsp/primitives/feedback.as";
import { addStereo, amplifyStereo } from "../../dsp/primitives/stereo-gain.as";
import { recordTape } from "../../dsp/primitives/tape.as";
import { playableFrames, playTape, updateHead } from "../../dsp/primitives/tape-head.as";
import { filterPair } from "../common/lanes.as";

const DRY: usize = memory.data(2 * CHUNK_BYTES, 64);
const PIECE: usize = memory.data(2 * CHUNK_BYTES, 64);
const WET: usize = memory.data(2 * CHUNK_BYTES, 64);

/** Leaves the line's output in `WET`. A delay that is shorter than the chunk is run in pieces no longer than it. */
function runLine(line: ReplicaLine, channels: i32, frames: i32): void {
  updateHead(line.head, line.tape);
  for (let done = 0; done < frames; ) {
    const piece = min(frames - done, playableFrames(line.head));
    playTape(line.head, line.tape, PIECE, channels, piece, 0);
    copyChannelsExactly(WET + done * 4, PIECE, channels, piece);
    applyFeedbackGain(PIECE, channels, line.feedback, piece);
    addChannels(PIECE, DRY + done * 4, channels, piece);
    recordTape(line.tape, PIECE, channels, piece);
    done += piece;
  }
}

export function process(replicator: Replicator, frames: i32): void {
  const io = replicator.io;
  copyChannels(DRY, io.audio, io.channels, frames);
  amplifyStereo(io.audio, DRY, io.channels, replicator.dry, frames);
  for (let index = 0; index < replicator.count; index++) {
    const line = ReplicaLine.at(replicator.lines + index * ReplicaLine.BYTES);
    runLine(line, io.channels, frames);
    filterPair(line.filters, WET, io.channels, frames);
    addStereo(io.audio, WET, io.channels, line.gains, frames);
  }
}
