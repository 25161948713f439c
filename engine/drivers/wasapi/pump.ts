/** The audio thread on WASAPI. The output's clock drives it, and it needs no callback. */
import { addressOf, koffi, type Pointer } from "../../system/native.js";
import { createStopwatch } from "../../system/stopwatch.js";
import type { Cycle } from "../common/driver.js";
import { AUDIO_CLIENT, CAPTURE_CLIENT, call, check, joinCom, methodOf, RENDER_CLIENT } from "./com.js";
import { type Converter, createConverter } from "./converter.js";
import type { Mode, Stream } from "./stream.js";

export interface WasapiHandle {
  readonly mode: Mode;
  readonly rateHz: number;
  readonly input?: Stream;
  readonly output: Stream;
  /** Gets how long the input waits in its queue. */
  readonly queueFrames: Int32Array;
}

/** How many the output holds. Exclusive mode has two by nature, and shared mode would run dry with fewer. */
export const OUTPUT_PERIODS = 2;
const WAIT_MS = 200;
const [SIGNALLED, SILENT] = [0, 2];

/**
 * One of Windows' buffers. A pointer that came back from it would be a new object each time. So it is received in two
 * halves, and passed on as a struct of those, which travels in the same register.
 */
class DeviceBuffer {
  readonly halves = new Int32Array(new SharedArrayBuffer(8));
  private readonly kernel = koffi().load("kernel32.dll");
  private readonly type = koffi().struct({ halves: koffi().array("int32_t", 2) });
  /** Each is given this object in the buffer's place. */
  readonly copyOut = this.kernel.func("RtlMoveMemory", "void", ["void*", this.type, "size_t"]);
  readonly copyIn = this.kernel.func("RtlMoveMemory", "void", [this.type, "void*", "size_t"]);
  readonly copy = this.kernel.func("void RtlMoveMemory(void*, void*, size_t)");
}

const newWord = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

interface Scratch {
  readonly converter: Converter;
  /** In the converter's memory, and as Windows sees it. */
  readonly address: number;
  readonly pointer: Pointer;
}

/** Returns a function that fills the mixer's inputs for one block. */
function inputReader(input: Stream, { output, queueFrames }: WasapiHandle, scratch: Scratch, cycle: Cycle): () => void {
  const { service, title, channels, bytes } = input;
  const { converter, address, pointer } = scratch;
  const getBuffer = methodOf(service, CAPTURE_CLIENT.getBuffer);
  const releaseBuffer = methodOf(service, CAPTURE_CLIENT.releaseBuffer);
  const [buffer, frameCount, flags] = [new DeviceBuffer(), newWord(), newWord()];
  const scratchBytes = new Uint8Array(converter.memory.buffer, address);
  const mixerInputs = addressOf(cycle.memory, cycle.inputs.address);
  const isFloat = Number(!!input.isFloat);

  const takePacket = (): boolean => {
    const result: number = getBuffer(service, buffer.halves, frameCount, flags, null, null);
    check(result, title);
    const frames = frameCount[0] ?? 0;
    if (result !== 0 || frames === 0) return false;
    if ((flags[0] ?? 0) & SILENT) scratchBytes.fill(0, 0, frames * channels * bytes);
    else buffer.copyOut(pointer, buffer, frames * channels * bytes);
    check(releaseBuffer(service, frames), title);
    converter.write(address, frames, bytes, isFloat);
    return true;
  };
  return () => {
    while (takePacket());
    if (converter.read(address, output.periodFrames)) cycle.countDropout();
    buffer.copy(mixerInputs, pointer, output.periodFrames * channels * 4);
    Atomics.store(queueFrames, 0, converter.delayFrames());
  };
}

/** Returns a function that plays the mixer's outputs for one block. */
function outputWriter(output: Stream, { converter, address, pointer }: Scratch, cycle: Cycle): () => void {
  const { service, title, channels, bytes, isFloat, periodFrames } = output;
  const getBuffer = methodOf(service, RENDER_CLIENT.getBuffer);
  const releaseBuffer = methodOf(service, RENDER_CLIENT.releaseBuffer);
  const buffer = new DeviceBuffer();
  const mixerOutputs = addressOf(cycle.memory, cycle.outputs.address);
  const samples = periodFrames * channels;
  return () => {
    buffer.copy(pointer, mixerOutputs, samples * 4);
    if (!isFloat) converter.encode(address, samples, bytes);
    check(getBuffer(service, periodFrames, buffer.halves), title);
    buffer.copyIn(buffer, pointer, samples * bytes);
    check(releaseBuffer(service, periodFrames, 0), title);
  };
}

function createScratch({ input, output, rateHz }: WasapiHandle): Scratch {
  const converter = createConverter();
  const frames = Math.max(input?.bufferFrames ?? 0, output.periodFrames) + 1;
  if (input) converter.openQueue(input.channels, rateHz, Math.max(input.periodFrames, output.periodFrames));
  const address = converter.allocate(4 * frames * Math.max(input?.channels ?? 0, output.channels));
  return { converter, address, pointer: addressOf(converter.memory.buffer, address) };
}

export function pumpWasapi(handle: WasapiHandle, cycle: Cycle): void {
  const { mode, rateHz, input, output } = handle;
  const { client, title, event, periodFrames } = output;
  joinCom();
  const scratch = createScratch(handle);
  const readInputs = input && inputReader(input, handle, scratch, cycle);
  const writeOutputs = outputWriter(output, scratch, cycle);
  const wait = koffi().load("kernel32.dll").func("int32_t WaitForSingleObject(void*, uint32_t)");
  const getPadding = methodOf(client, AUDIO_CLIENT.getCurrentPadding);
  const padding = newWord();
  const fullFrames = OUTPUT_PERIODS * periodFrames;
  // An empty buffer is no sign of a dropout, as the system holds a further period. Only the time that has passed is.
  const dryAfterNs = Math.round((1e9 * (fullFrames + (mode === "shared" ? periodFrames : 0))) / rateHz) | 0;
  const lap = createStopwatch();

  cycle.ready();
  for (let block = mode === "shared" ? 0 : 1; block < OUTPUT_PERIODS; block++) writeOutputs();
  for (const stream of input ? [input, output] : [output]) check(call(stream.client, AUDIO_CLIENT.start), stream.title);
  lap();
  while (cycle.isRunning()) {
    const isWoken = wait(event, WAIT_MS) === SIGNALLED;
    // This is also how an unplugged device is noticed.
    check(getPadding(client, padding), title);
    if (!isWoken) continue;
    if (lap() > dryAfterNs) {
      cycle.countDropout();
      cycle.fadeBackIn();
    }
    const queuedFrames = mode === "shared" ? (padding[0] ?? 0) : periodFrames;
    for (let frames = queuedFrames; frames < fullFrames; frames += periodFrames) {
      cycle.begin();
      readInputs?.();
      cycle.mix(periodFrames);
      writeOutputs();
      cycle.end(periodFrames);
    }
  }
}
