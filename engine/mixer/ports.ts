/** The mixer's edge: the buffers that a driver fills and empties, and the steps that read and write them. */
import type { Located } from "../dsp/memory/layout.js";
import type { PortBuffer, PortFormat } from "../dsp/memory/port-buffer.js";
import { Input, Loop, Output, type Ports } from "../dsp/memory/records.js";
import { LIMITS } from "../params/limits.js";
import { type FaultCounter, type MixerContext, type ProgramStep, step } from "./context.js";
import { SummingBus } from "./summing-bus.js";

/** Vector loops run a little past the end of a block. */
const SPARE_FRAMES = 16;

abstract class Side {
  readonly buffer: PortBuffer;
  private readonly channelBytes: number;

  constructor(
    protected readonly context: MixerContext,
    ports: Located<typeof Ports>,
    channels: number,
    { maxBlockFrames, interleaved }: PortFormat,
  ) {
    const { arena, heap } = context;
    this.channelBytes = (maxBlockFrames + SPARE_FRAMES) * 4;
    const address = heap.extend((interleaved ? channels : LIMITS.channels) * this.channelBytes);
    const channelStrideBytes = interleaved ? 4 : this.channelBytes;
    arena.set(ports.samples, address);
    arena.set(ports.channelStrideBytes, channelStrideBytes);
    arena.set(ports.frameStrideBytes, interleaved ? channels * 4 : 4);
    this.buffer = { address, channels: 0, channelStrideBytes };
    this.widen(channels);
  }

  /** Touches the new channels' pages, which spares the audio thread that. */
  widen(channels: number): void {
    const { buffer, channelBytes } = this;
    if (channels <= buffer.channels) return;
    const start = buffer.address + buffer.channels * channelBytes;
    this.context.heap.floats(start, ((channels - buffer.channels) * channelBytes) / 4).fill(0);
    buffer.channels = channels;
  }
}

export class Inputs extends Side {
  readonly steps: ProgramStep[] = [];
  readonly faultCounters: FaultCounter[] = [];
  private readonly chunks = new Map<number, number>();

  /** `loops` are played in place of the first inputs. */
  constructor(
    context: MixerContext,
    format: PortFormat,
    private readonly loops: readonly Float32Array[],
  ) {
    super(context, context.heap.root.inputs, format.inputs, format);
  }

  get count(): number {
    return Math.max(this.buffer.channels, this.loops.length);
  }

  /** The chunk that carries input `number`. One that the device lacks is silent. */
  chunkOf(number: number): number {
    if (number > this.count) return this.context.silence;
    const chunk = this.chunks.get(number) ?? this.open(number);
    this.chunks.set(number, chunk);
    return chunk;
  }

  private open(number: number): number {
    const { arena } = this.context;
    const loop = this.loops[number - 1];
    const [output = 0] = arena.chunks(1);
    if (loop) {
      this.steps.push(
        step(Loop, arena.create(Loop, { samples: arena.store(loop), lengthFrames: loop.length, output })),
      );
    } else {
      const input = arena.create(Input, { channel: number - 1, output });
      this.steps.push(step(Input, input));
      this.faultCounters.push({ name: `input ${number}`, cell: input.faults });
    }
    this.context.isProgramStale = true;
    return output;
  }
}

export class Outputs extends Side {
  /** By number. One that has been used stays, so that the driver gets silence from it. */
  readonly opened = new Map<number, { readonly adder: SummingBus; readonly cells: Located<typeof Output> }>();
  private readonly sends = new Map<number, number>();

  constructor(context: MixerContext, format: PortFormat) {
    super(context, context.heap.root.outputs, format.outputs, format);
  }

  get steps(): ProgramStep[] {
    return [...this.opened.values()].flatMap(({ adder, cells }) => [...adder.steps, step(Output, cells)]);
  }

  /** Nothing for an output that the device lacks. */
  adderOf(number: number): SummingBus | undefined {
    if (number <= this.buffer.channels && !this.opened.has(number)) {
      const { arena } = this.context;
      const adder = new SummingBus(this.context, arena);
      this.opened.set(number, { adder, cells: arena.create(Output, { channel: number - 1, source: adder.output }) });
    }
    return this.opened.get(number)?.adder;
  }

  /** The chunk that an insert writes for outboard gear on this output. */
  sendOf(number: number): number {
    const chunk = this.sends.get(number) ?? this.context.arena.chunks(1)[0] ?? 0;
    this.sends.set(number, chunk);
    return chunk;
  }
}
