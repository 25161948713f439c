import { CHUNK_BYTES, Echo, MAX_ECHOES, Repeat, StereoGain } from "shared";
import { average, copy } from "../../dsp/primitives/buffer.as";
import { mixIn, staysAtZero } from "../../dsp/primitives/ramp.as";
import { addStereo } from "../../dsp/primitives/stereo-gain.as";
import { recordTape } from "../../dsp/primitives/tape.as";
import { playTape, resetHead, updateHead } from "../../dsp/primitives/tape-head.as";

const PLAYED: usize = memory.data(2 * CHUNK_BYTES, 64);
const WET: usize = memory.data(2 * CHUNK_BYTES, 64);

function isAudible(sides: StereoGain): bool {
  return !staysAtZero(sides.left) || !staysAtZero(sides.right);
}

export function process(echo: Echo, frames: i32): void {
  const io = echo.io;
  recordTape(echo.tape, io.audio, io.channels, frames);
  memory.fill(WET, 0, 2 * CHUNK_BYTES);
  for (let index = 0; index < MAX_ECHOES; index++) {
    const repeat = Repeat.at(echo.repeats + index * Repeat.BYTES);
    if (!isAudible(repeat.own) && !isAudible(repeat.middle)) {
      resetHead(repeat.head);
      continue;
    }
    updateHead(repeat.head, echo.tape);
    playTape(repeat.head, echo.tape, PLAYED, io.channels, frames, frames);
    addStereo(WET, PLAYED, io.channels, repeat.own, frames);
    if (!isAudible(repeat.middle)) continue;
    average(PLAYED, PLAYED, PLAYED + CHUNK_BYTES, frames);
    copy(PLAYED + CHUNK_BYTES, PLAYED, frames);
    addStereo(WET, PLAYED, io.channels, repeat.middle, frames);
  }
  mixIn(io.audio, WET, io.channels, echo.mix, frames);
}
