/** The mixer's edge: the buffers that a driver fills and empties, and the steps that read and write them. */
import type { Located } from "../dsp/layout.js";
import { Input, Loop, Output, type Ports } from "../dsp/records.js";
import { sumOf } from "./link.js";
import { type FaultCounter, type ProgramStep, type Rig, step } from "./rig.js";
import type { Strip } from "./strip.js";

export interface PortFormat {
  readonly inputs: number;
  readonly outputs: number;
  readonly maxBlockFrames: number;
  readonly interleaved: boolean;
}

/** Where a driver finds its samples in the shared memory. */
export interface PortBuffer {
  readonly address: number;
  readonly channels: number;
  readonly channelStrideBytes: number;
}

/** Vector loops run a little past the end of a block. */
const SPARE_FRAMES = 16;

function createBuffer(
  { builder }: Rig,
  ports: Located<typeof Ports>,
  channels: number,
  format: PortFormat,
): PortBuffer {
  const channelBytes = (format.maxBlockFrames + SPARE_FRAMES) * 4;
  const address = builder.allocate(channels * channelBytes);
  const channelStrideBytes = format.interleaved ? 4 : channelBytes;
  builder.set(ports.samples, address);
  builder.set(ports.channelStrideBytes, channelStrideBytes);
  builder.set(ports.frameStrideBytes, format.interleaved ? channels * 4 : 4);
  return { address, channels, channelStrideBytes };
}

export class Inputs {
  readonly buffer: PortBuffer;
  readonly steps: ProgramStep[] = [];
  readonly faultCounters: FaultCounter[] = [];
  private readonly chunks = new Map<number, number>();

  /** `loops` are played in place of the first inputs. */
  constructor(
    private readonly rig: Rig,
    format: PortFormat,
    private readonly loops: readonly Float32Array[],
  ) {
    this.buffer = createBuffer(rig, rig.heap.root.inputs, format.inputs, format);
  }

  /** The chunk that carries input `number`. One that the device lacks is silent. */
  chunkOf(number: number): number {
    const chunk = this.chunks.get(number) ?? this.open(number);
    this.chunks.set(number, chunk);
    return chunk;
  }

  private open(number: number): number {
    const { builder, silence } = this.rig;
    const loop = this.loops[number - 1];
    if (!loop && number > this.buffer.channels) return silence;
    const [output = silence] = builder.chunks(1);
    if (loop) {
      this.steps.push(
        step(Loop, builder.create(Loop, { samples: builder.store(loop), lengthFrames: loop.length, output })),
      );
    } else {
      const input = builder.create(Input, { channel: number - 1, output });
      this.steps.push(step(Input, input));
      this.faultCounters.push({ name: `input ${number}`, cell: input.faults });
    }
    return output;
  }
}

export class Outputs {
  readonly buffer: PortBuffer;
  readonly steps: ProgramStep[] = [];
  /** By output number. */
  readonly meters = new Map<number, Located<typeof Output>>();

  constructor(rig: Rig, format: PortFormat, strips: readonly Strip[]) {
    this.buffer = createBuffer(rig, rig.heap.root.outputs, format.outputs, format);
    for (let number = 1; number <= format.outputs; number++) {
      const strands = strips.flatMap(({ track, output }) =>
        track.output.flatMap((channel, side) => (channel === number ? output.strandsInto(side) : [])),
      );
      if (strands.length === 0) continue;
      const [source = 0] = rig.builder.chunks(1);
      const output = rig.builder.create(Output, { channel: number - 1, source });
      this.steps.push(sumOf(rig, strands, source), step(Output, output));
      this.meters.set(number, output);
    }
  }
}
