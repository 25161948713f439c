/** The mixer's edge: the buffers that a driver fills and empties, and the steps that read and write them. */
import type { Located } from "../dsp/memory/layout.js";
import { Input, Loop, Output, type Ports } from "../dsp/memory/records.js";
import { LIMITS } from "../show/schema/declarations.js";
import { type FaultCounter, type ProgramStep, type Rig, step } from "./context.js";
import { Adder } from "./summing-bus.js";

export interface PortFormat {
  readonly inputs: number;
  readonly outputs: number;
  readonly maxBlockFrames: number;
  /** Where it is not, more channels may come later. */
  readonly interleaved: boolean;
}

/** Where a driver finds its samples in the shared memory. */
export interface PortBuffer {
  readonly address: number;
  channels: number;
  readonly channelStrideBytes: number;
}

/** Vector loops run a little past the end of a block. */
const SPARE_FRAMES = 16;

abstract class Side {
  readonly buffer: PortBuffer;
  private readonly channelBytes: number;

  constructor(
    protected readonly rig: Rig,
    ports: Located<typeof Ports>,
    channels: number,
    { maxBlockFrames, interleaved }: PortFormat,
  ) {
    const { builder, heap } = rig;
    this.channelBytes = (maxBlockFrames + SPARE_FRAMES) * 4;
    const address = heap.extend((interleaved ? channels : LIMITS.channels) * this.channelBytes);
    const channelStrideBytes = interleaved ? 4 : this.channelBytes;
    builder.set(ports.samples, address);
    builder.set(ports.channelStrideBytes, channelStrideBytes);
    builder.set(ports.frameStrideBytes, interleaved ? channels * 4 : 4);
    this.buffer = { address, channels: 0, channelStrideBytes };
    this.widen(channels);
  }

  /** Touches the new channels' pages, which spares the audio thread that. */
  widen(channels: number): void {
    const { buffer, channelBytes } = this;
    if (channels <= buffer.channels) return;
    const start = buffer.address + buffer.channels * channelBytes;
    this.rig.heap.floats(start, ((channels - buffer.channels) * channelBytes) / 4).fill(0);
    buffer.channels = channels;
  }
}

export class Inputs extends Side {
  readonly steps: ProgramStep[] = [];
  readonly faultCounters: FaultCounter[] = [];
  private readonly chunks = new Map<number, number>();

  /** `loops` are played in place of the first inputs. */
  constructor(
    rig: Rig,
    format: PortFormat,
    private readonly loops: readonly Float32Array[],
  ) {
    super(rig, rig.heap.root.inputs, format.inputs, format);
  }

  get count(): number {
    return Math.max(this.buffer.channels, this.loops.length);
  }

  /** The chunk that carries input `number`. One that the device lacks is silent. */
  chunkOf(number: number): number {
    if (number > this.count) return this.rig.silence;
    const chunk = this.chunks.get(number) ?? this.open(number);
    this.chunks.set(number, chunk);
    return chunk;
  }

  private open(number: number): number {
    const { builder } = this.rig;
    const loop = this.loops[number - 1];
    const [output = 0] = builder.chunks(1);
    if (loop) {
      this.steps.push(
        step(Loop, builder.create(Loop, { samples: builder.store(loop), lengthFrames: loop.length, output })),
      );
    } else {
      const input = builder.create(Input, { channel: number - 1, output });
      this.steps.push(step(Input, input));
      this.faultCounters.push({ name: `input ${number}`, cell: input.faults });
    }
    this.rig.isProgramStale = true;
    return output;
  }
}

export class Outputs extends Side {
  /** By number. One that has been used stays, so that the driver gets silence from it. */
  readonly opened = new Map<number, { readonly adder: Adder; readonly cells: Located<typeof Output> }>();
  private readonly sends = new Map<number, number>();

  constructor(rig: Rig, format: PortFormat) {
    super(rig, rig.heap.root.outputs, format.outputs, format);
  }

  get steps(): ProgramStep[] {
    return [...this.opened.values()].flatMap(({ adder, cells }) => [...adder.steps, step(Output, cells)]);
  }

  /** Nothing for an output that the device lacks. */
  adderOf(number: number): Adder | undefined {
    if (number <= this.buffer.channels && !this.opened.has(number)) {
      const { builder } = this.rig;
      const adder = new Adder(this.rig, builder);
      this.opened.set(number, { adder, cells: builder.create(Output, { channel: number - 1, source: adder.output }) });
    }
    return this.opened.get(number)?.adder;
  }

  /** The chunk that an insert writes for outboard gear on this output. */
  sendOf(number: number): number {
    const chunk = this.sends.get(number) ?? this.rig.builder.chunks(1)[0] ?? 0;
    this.sends.set(number, chunk);
    return chunk;
  }
}
