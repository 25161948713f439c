import { CHUNK_BYTES, Echo, MAX_ECHOES, Repeat, Sides } from "shared";
import { average, copy } from "../../dsp/primitives/buffer.as";
import { isShut, mixIn } from "../../dsp/primitives/ramp.as";
import { addSides } from "../../dsp/primitives/stereo-gain.as";
import { recordTape } from "../../dsp/primitives/tape.as";
import { lift, playTape, steer } from "../../dsp/primitives/tape-head.as";

const PLAYED: usize = memory.data(2 * CHUNK_BYTES, 64);
const WET: usize = memory.data(2 * CHUNK_BYTES, 64);

function isAudible(sides: Sides): bool {
  return !isShut(sides.left) || !isShut(sides.right);
}

export function process(echo: Echo, frames: i32): void {
  const io = echo.io;
  recordTape(echo.tape, io.audio, io.channels, frames);
  memory.fill(WET, 0, 2 * CHUNK_BYTES);
  for (let index = 0; index < MAX_ECHOES; index++) {
    const repeat = Repeat.at(echo.repeats + index * Repeat.BYTES);
    if (!isAudible(repeat.own) && !isAudible(repeat.middle)) {
      lift(repeat.head);
      continue;
    }
    steer(repeat.head, echo.tape);
    playTape(repeat.head, echo.tape, PLAYED, io.channels, frames, frames);
    addSides(WET, PLAYED, io.channels, repeat.own, frames);
    if (!isAudible(repeat.middle)) continue;
    average(PLAYED, PLAYED, PLAYED + CHUNK_BYTES, frames);
    copy(PLAYED + CHUNK_BYTES, PLAYED, frames);
    addSides(WET, PLAYED, io.channels, repeat.middle, frames);
  }
  mixIn(io.audio, WET, io.channels, echo.mix, frames);
}
