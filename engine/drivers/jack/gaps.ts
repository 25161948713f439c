/** Detects cycles that the server ran without this process. PipeWire does not report them to a client. */
import type { Library, Pointer } from "../../system/native.js";
import type { BlockProcessor } from "../common/driver.js";

/** A shorter gap gets no fade, because the fade would last longer than the gap. */
const MIN_FADED_FRAMES = 1024;

type GapCheck = (frames: number, isKnown: boolean) => boolean;

/**
 * Returns a function to call in each block. It counts a gap as a dropout unless `isKnown`, and returns whether to
 * silence the block before a fade-in. The xrun callback cannot decide that: it also reports cycles that were late but
 * complete, and a fade would put a hole into those.
 */
export function watchGaps(jack: Library, client: Pointer, processor: BlockProcessor): GapCheck {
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
    if (isGap) processor.countDropout();
    if (!isGap || missedFrames < MIN_FADED_FRAMES) return false;
    processor.fadeBackIn();
    return true;
  };
}
