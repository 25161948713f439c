import { compileKernels, instantiateKernels, type ProcessBlock } from "../dsp/module.js";
import { Mixer, type MixerOptions } from "../mixer/mixer.js";
import { openInstances } from "../plugins/instances.js";
import type { ParameterTree } from "../session/tree/parameter-tree.js";
import { channelCount } from "../show/routing/channels.js";

/** A mixer whose blocks run on the calling thread, through the same kernels and mailbox as a live one. */
export class OfflineMixer {
  readonly mixer: Mixer;
  /** `input` and `output` are interleaved, and hold `maxBlockFrames` frames. */
  readonly input: Float32Array;
  readonly output: Float32Array;
  readonly process: ProcessBlock;

  constructor(tree: ParameterTree, inputs: number, maxBlockFrames: number, options?: Partial<MixerOptions>) {
    const outputs = channelCount(tree.show, "output");
    this.mixer = new Mixer(tree, { inputs, outputs, maxBlockFrames, interleaved: true, ...options });
    const { heap } = this.mixer;
    this.input = heap.floats(this.mixer.inputs.buffer.address, inputs * maxBlockFrames);
    this.output = heap.floats(this.mixer.outputs.buffer.address, outputs * maxBlockFrames);
    const instances = openInstances((index) => this.mixer.plugins[index], heap.memory);
    this.process = instantiateKernels(compileKernels(), heap.memory, instances);
  }

  /** Switches `input` from interleaved to planar: one whole channel after another. */
  makeInputPlanar(): void {
    const { heap, inputs } = this.mixer;
    heap.write(heap.root.inputs.channelStrideBytes, this.input.byteLength / inputs.buffer.channels);
    heap.write(heap.root.inputs.frameStrideBytes, 4);
  }

  /** Makes the next block start at this frame of `input` and `output`, so that a long span need not be copied. */
  seek(frame: number): void {
    const { heap } = this.mixer;
    const { inputs, outputs } = heap.root;
    heap.write(inputs.samples, this.input.byteOffset + frame * heap.read(inputs.frameStrideBytes));
    heap.write(outputs.samples, this.output.byteOffset + frame * heap.read(outputs.frameStrideBytes));
  }
}
