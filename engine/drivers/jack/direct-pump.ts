/**
 * Makes the audio thread JACK's own process thread, where there is no native callback. Its limits: a stall repeats the
 * last block, and PipeWire 1.6 never calls it.
 */
import type { PortBuffer } from "../../dsp/memory/port-buffer.js";
import { koffi, type Library, type Pointer } from "../../system/native.js";
import type { BlockProcessor } from "../common/driver.js";
import { refusedToStart } from "./client.js";
import { watchGaps } from "./gaps.js";
import { isPipeWire } from "./pipewire.js";
import type { PortTable } from "./ports.js";

export interface DirectHandle {
  /** The file of the JACK library. */
  readonly file: string;
  readonly client: Pointer;
  readonly inputs: PortTable;
  readonly outputs: PortTable;
}

/** A JACK buffer and ours, both one block long. */
interface BufferPair {
  readonly lowBits: number;
  readonly theirs: Float32Array;
  readonly ours: Float32Array;
}

/** JACK moves a port's buffer when its cables change, and PipeWire rotates among a few buffers. */
const REMEMBERED_BUFFERS = 8;

/**
 * A pointer that is returned from C allocates an object, and a 32-bit integer does not. So each block asks only for the
 * low 32 bits of a port's buffer, and fetches the whole pointer only when those bits are new.
 */
function bufferFinder(
  jack: Library,
  memory: ArrayBufferLike,
): (port: Pointer, buffer: PortBuffer, channel: number) => (frames: number) => BufferPair {
  const { view } = koffi();
  const lowBitsOf = jack.func("int32_t jack_port_get_buffer(void*, uint32_t)");
  const bufferOf = jack.func("void* jack_port_get_buffer(void*, uint32_t)");
  return (port, { address, channelStrideBytes }, channel) => {
    const known: BufferPair[] = [];
    let oldest = 0;
    return (frames) => {
      const lowBits: number = lowBitsOf(port, frames);
      for (let index = 0; index < known.length; index++) {
        const pair = known[index] as BufferPair;
        if (pair.lowBits === lowBits && pair.ours.length === frames) return pair;
      }
      const pair = {
        lowBits,
        theirs: new Float32Array(view(bufferOf(port, frames), frames * 4)),
        ours: new Float32Array(memory, address + channel * channelStrideBytes, frames),
      };
      known[oldest] = pair;
      oldest = (oldest + 1) % REMEMBERED_BUFFERS;
      return pair;
    };
  };
}

export function pumpDirectly({ file, client, ...ports }: DirectHandle, processor: BlockProcessor): Promise<void> {
  const jack = koffi().load(file);
  const wait = jack.func("int32_t jack_cycle_wait(void*)");
  const signal = jack.func("void jack_cycle_signal(void*, int)");
  const finder = bufferFinder(jack, processor.memory);
  const hasMissedCycles = watchGaps(jack, client, processor);
  const inputs: ReturnType<typeof finder>[] = [];
  const outputs: typeof inputs = [];
  const addFinders = (finders: typeof inputs, { pointers, count }: PortTable, buffer: PortBuffer): void => {
    while (finders.length < Atomics.load(count, 0))
      finders.push(finder(pointers[finders.length] ?? 0n, buffer, finders.length));
  };
  const addNewPorts = (): void => {
    addFinders(inputs, ports.inputs, processor.inputs);
    addFinders(outputs, ports.outputs, processor.outputs);
  };
  addNewPorts();

  // Counted loops, because an iterator would allocate.
  const runBlock = (frames: number): void => {
    addNewPorts();
    for (let channel = 0; channel < inputs.length; channel++) {
      const pair = inputs[channel]?.(frames);
      pair?.ours.set(pair.theirs);
    }
    processor.mix(frames);
    const isStale = hasMissedCycles(frames, false);
    for (let channel = 0; channel < outputs.length; channel++) {
      const pair = outputs[channel]?.(frames);
      if (isStale) pair?.theirs.fill(0);
      else pair?.theirs.set(pair.ours);
    }
  };

  // JACK waits for a client until it is deactivated, which would hold up all other clients. So after the main loop this
  // thread keeps answering, with silence, until the process ends. PipeWire's own thread takes over by itself.
  const mustAnswer = !isPipeWire(jack);
  const answerUntilDeactivated = (): void => {
    for (let frames: number = wait(client); frames > 0; frames = wait(client)) {
      runBlock(frames);
      signal(client, 0);
    }
  };

  return new Promise((resolve, reject) => {
    // Keeps the thread's event loop alive until JACK calls.
    const keepAlive = setInterval(() => {}, 1000);
    const finish = (error?: Error): void => {
      clearInterval(keepAlive);
      if (error) reject(error);
      else resolve();
    };
    // koffi blocks the thread that JACK starts, and runs this function on our thread instead.
    const loop = (): null => {
      while (processor.isRunning()) {
        const frames: number = wait(client);
        if (frames === 0) break;
        processor.begin();
        runBlock(frames);
        processor.end(frames);
        signal(client, 0);
      }
      finish();
      if (mustAnswer) setImmediate(answerUntilDeactivated);
      return null;
    };
    const { register, pointer, proto } = koffi();
    const callback = register(loop, pointer(proto("void*", ["void*"])));
    jack.func("int jack_set_process_thread(void*, void*, void*)")(client, callback, null);
    const activate = jack.func("int jack_activate(void*)");
    processor.ready();
    activate.async(client, (error: Error | null, status: number) => {
      if (error || status !== 0) finish(refusedToStart());
    });
  });
}
