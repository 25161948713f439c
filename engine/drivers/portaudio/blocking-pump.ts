/** PortAudio's blocking calls, for systems that the native callback is not built for. They add several blocks. */
import { addressOf, type Pointer } from "../../system/native.js";
import type { Cycle } from "../common/driver.js";
import { check, ERROR, portAudio } from "./library.js";

/** Silence written ahead, so that the output has something to play while the first input block arrives. */
export const PRIMING_BLOCKS = 2;

export function pumpBlocking(stream: Pointer, blockFrames: number, cycle: Cycle): void {
  const library = portAudio();
  const read = library.func("int Pa_ReadStream(void*, void*, unsigned long)");
  const write = library.func("int Pa_WriteStream(void*, void*, unsigned long)");
  const [input, output] = [cycle.inputs, cycle.outputs].map(({ address }) => addressOf(cycle.memory, address));
  const hasInput = cycle.inputs.channels > 0;
  const account = (status: number): void => {
    if (status === ERROR.inputOverflowed || status === ERROR.outputUnderflowed) cycle.countDropout();
    else check(status, "keep the device running");
    // An underflow is told only once the next block has gone out, and a fade then would be a second click.
    if (status === ERROR.inputOverflowed) cycle.fadeBackIn();
  };

  cycle.ready();
  check(library.func("int Pa_StartStream(void*)")(stream), "start the device");
  for (let block = 0; block < PRIMING_BLOCKS; block++) write(stream, output, blockFrames);
  while (cycle.isRunning()) {
    if (hasInput) account(read(stream, input, blockFrames));
    cycle.begin();
    cycle.mix(blockFrames);
    cycle.end(blockFrames);
    account(write(stream, output, blockFrames));
  }
  library.func("int Pa_StopStream(void*)")(stream);
}
