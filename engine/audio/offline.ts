import { compileKernels, instantiate, type ProcessBlock } from "../dsp/module.js";
import { openGuests } from "../effects/outside/guests.js";
import { Mixer, type MixerOptions } from "../mixer/mixer.js";
import { channelCount } from "../show/channels.js";
import type { ParameterTree } from "../show/tree.js";

/** A mixer whose blocks run on the calling thread, through the same kernels and mailbox as a live one. */
export class OfflineMixer {
  readonly mixer: Mixer;
  /** Interleaved, and as long as the largest block. */
  readonly input: Float32Array;
  readonly output: Float32Array;
  readonly process: ProcessBlock;

  constructor(tree: ParameterTree, inputs: number, maxBlockFrames: number, options?: Partial<MixerOptions>) {
    const outputs = channelCount(tree.show, "output");
    this.mixer = new Mixer(tree, { inputs, outputs, maxBlockFrames, interleaved: true, ...options });
    const { heap } = this.mixer;
    this.input = heap.floats(this.mixer.inputs.buffer.address, inputs * maxBlockFrames);
    this.output = heap.floats(this.mixer.outputs.buffer.address, outputs * maxBlockFrames);
    this.process = instantiate(
      compileKernels(),
      heap.memory,
      openGuests((index) => this.mixer.guests[index], heap.memory),
    );
  }

  /** Has the next block start this far into `input` and `output`, so that a long stretch need not be copied. */
  seek(frame: number): void {
    const { heap, inputs, outputs } = this.mixer;
    heap.write(heap.root.inputs.samples, inputs.buffer.address + 4 * frame * inputs.buffer.channels);
    heap.write(heap.root.outputs.samples, outputs.buffer.address + 4 * frame * outputs.buffer.channels);
  }
}
