/** Runs on PortAudio's blocking calls, where there is no native callback. This adds several blocks of latency. */
import { type Pointer, pointerTo } from "../../system/native.js";
import type { BlockProcessor } from "../common/driver.js";
import { checkStatus, ERROR, portAudio } from "./library.js";

/** Silence written ahead, so that the output has something to play while the first input block arrives. */
export const PRIMING_BLOCKS = 2;

export function pumpBlocking(stream: Pointer, blockFrames: number, processor: BlockProcessor): void {
  const library = portAudio();
  const read = library.func("int Pa_ReadStream(void*, void*, unsigned long)");
  const write = library.func("int Pa_WriteStream(void*, void*, unsigned long)");
  const input = pointerTo(processor.memory, processor.inputs.address);
  const output = pointerTo(processor.memory, processor.outputs.address);
  const hasInput = processor.inputs.channels > 0;
  const handleStatus = (status: number): void => {
    if (status === ERROR.inputOverflowed || status === ERROR.outputUnderflowed) processor.countDropout();
    else checkStatus(status, "keep the device running");
    // An underflow is reported only after the next block has gone out, when a fade would be a second click.
    if (status === ERROR.inputOverflowed) processor.fadeBackIn();
  };

  processor.ready();
  checkStatus(library.func("int Pa_StartStream(void*)")(stream), "start the device");
  for (let block = 0; block < PRIMING_BLOCKS; block++) write(stream, output, blockFrames);
  while (processor.isRunning()) {
    if (hasInput) handleStatus(read(stream, input, blockFrames));
    processor.begin();
    processor.mix(blockFrames);
    processor.end(blockFrames);
    handleStatus(write(stream, output, blockFrames));
  }
  library.func("int Pa_StopStream(void*)")(stream);
}
