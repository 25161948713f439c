/** Notices cycles that the server ran without this process. PipeWire tells a client nothing of those. */
import type { Library, Pointer } from "../../system/native.js";
import type { Cycle } from "../common/driver.js";

/** A shorter gap is over sooner than a fade would be. */
const MIN_FADED_FRAMES = 1024;

/**
 * Returns a function for each block. It counts a gap that `isKnown` does not account for, and gives whether the block is
 * to be silent, as the sound then fades back in. The xrun callback cannot tell that: it also reports cycles which were
 * late but whole, and a fade would put a hole into those.
 */
export function watchGaps(jack: Library, client: Pointer, cycle: Cycle): (frames: number, isKnown: boolean) => boolean {
  const cycleStart = jack.func("int32_t jack_last_frame_time(void*)");
  let dueFrame = 0;
  let wasOnTime = false;
  return (frames, isKnown) => {
    const startFrame: number = cycleStart(client);
    const missedFrames = (startFrame - dueFrame) | 0;
    // Only a gap in a steady run counts, so that a clock which always jumps cannot keep us silent.
    const isGap = wasOnTime && missedFrames > 0 && !isKnown;
    wasOnTime = missedFrames === 0;
    dueFrame = (startFrame + frames) | 0;
    if (isGap) cycle.countDropout();
    if (!isGap || missedFrames < MIN_FADED_FRAMES) return false;
    cycle.fadeBackIn();
    return true;
  };
}
