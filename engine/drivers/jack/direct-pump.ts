/**
 * The audio thread as JACK's own process thread, for systems that the native callback is not built for. A stall repeats
 * the last block, and PipeWire 1.6 never calls it.
 */
import type { PortBuffer } from "../../dsp/memory/port-buffer.js";
import { koffi, type Library, type Pointer } from "../../system/native.js";
import type { Cycle } from "../common/driver.js";
import { refusedToStart } from "./client.js";
import { watchGaps } from "./gaps.js";
import { isPipeWire } from "./library.js";
import type { PortTable } from "./ports.js";

export interface DirectHandle {
  /** The library's. */
  readonly file: string;
  readonly client: Pointer;
  readonly inputs: PortTable;
  readonly outputs: PortTable;
}

/** A JACK buffer and ours, both one block long. */
interface Pairing {
  readonly lowBits: number;
  readonly theirs: Float32Array;
  readonly ours: Float32Array;
}

/** JACK moves a port's buffer when it is rewired, and PipeWire takes turns among a few. */
const REMEMBERED_BUFFERS = 8;

/**
 * A pointer that comes back from C is a new object. So each cycle asks only for its low 32 bits, which are not, and
 * fetches the whole of it only when those have not been seen before.
 */
function portFinder(
  jack: Library,
  memory: ArrayBufferLike,
): (port: Pointer, buffer: PortBuffer, channel: number) => (frames: number) => Pairing {
  const { view } = koffi();
  const lowBitsOf = jack.func("int32_t jack_port_get_buffer(void*, uint32_t)");
  const bufferOf = jack.func("void* jack_port_get_buffer(void*, uint32_t)");
  return (port, { address, channelStrideBytes }, channel) => {
    const known: Pairing[] = [];
    let oldest = 0;
    return (frames) => {
      const lowBits: number = lowBitsOf(port, frames);
      for (let index = 0; index < known.length; index++) {
        const pairing = known[index] as Pairing;
        if (pairing.lowBits === lowBits && pairing.ours.length === frames) return pairing;
      }
      const pairing = {
        lowBits,
        theirs: new Float32Array(view(bufferOf(port, frames), frames * 4)),
        ours: new Float32Array(memory, address + channel * channelStrideBytes, frames),
      };
      known[oldest] = pairing;
      oldest = (oldest + 1) % REMEMBERED_BUFFERS;
      return pairing;
    };
  };
}

export function pumpDirectly({ file, client, ...ports }: DirectHandle, cycle: Cycle): Promise<void> {
  const jack = koffi().load(file);
  const wait = jack.func("int32_t jack_cycle_wait(void*)");
  const signal = jack.func("void jack_cycle_signal(void*, int)");
  const finder = portFinder(jack, cycle.memory);
  const hasMissedCycles = watchGaps(jack, client, cycle);
  const inputs: ReturnType<typeof finder>[] = [];
  const outputs: typeof inputs = [];
  const follow = (found: typeof inputs, { pointers, count }: PortTable, buffer: PortBuffer): void => {
    while (found.length < Atomics.load(count, 0))
      found.push(finder(pointers[found.length] ?? 0n, buffer, found.length));
  };
  const followPorts = (): void => {
    follow(inputs, ports.inputs, cycle.inputs);
    follow(outputs, ports.outputs, cycle.outputs);
  };
  followPorts();

  // Counted loops, because an iterator is an object.
  const runBlock = (frames: number): void => {
    followPorts();
    for (let channel = 0; channel < inputs.length; channel++) {
      const pairing = inputs[channel]?.(frames);
      pairing?.ours.set(pairing.theirs);
    }
    cycle.mix(frames);
    const isStale = hasMissedCycles(frames, false);
    for (let channel = 0; channel < outputs.length; channel++) {
      const pairing = outputs[channel]?.(frames);
      if (isStale) pairing?.theirs.fill(0);
      else pairing?.theirs.set(pairing.ours);
    }
  };

  // JACK waits for a client until it has been deactivated, and so would hold up every other. PipeWire's own thread
  // takes over when the loop below returns; under JACK this thread answers, with silence, until the process ends.
  const mustAnswer = !isPipeWire(jack);
  const answerUntilDeactivated = (): void => {
    for (let frames: number = wait(client); frames > 0; frames = wait(client)) {
      runBlock(frames);
      signal(client, 0);
    }
  };

  return new Promise((resolve, reject) => {
    // Nothing else holds the thread's event loop open while JACK gets round to calling.
    const keepAlive = setInterval(() => {}, 1000);
    const finish = (error?: Error): void => {
      clearInterval(keepAlive);
      if (error) reject(error);
      else resolve();
    };
    // koffi parks the thread that JACK starts, and runs this on ours instead.
    const loop = (): null => {
      while (cycle.isRunning()) {
        const frames: number = wait(client);
        if (frames === 0) break;
        cycle.begin();
        runBlock(frames);
        cycle.end(frames);
        signal(client, 0);
      }
      finish();
      if (mustAnswer) setImmediate(answerUntilDeactivated);
      return null;
    };
    const { register, pointer, proto } = koffi();
    jack.func("int jack_set_process_thread(void*, void*, void*)")(
      client,
      register(loop, pointer(proto("void*", ["void*"]))),
      null,
    );
    const activate = jack.func("int jack_activate(void*)");
    cycle.ready();
    activate.async(client, (error: Error | null, status: number) => {
      if (error || status !== 0) finish(refusedToStart());
    });
  });
}
