/** The audio thread's loop on WASAPI. The output's clock drives it, and it needs no callback. */
import { koffi, type Pointer, pointerTo } from "../../system/native.js";
import { createStopwatch } from "../../system/stopwatch.js";
import type { BlockProcessor } from "../common/driver.js";
import { call, checkResult, initializeCom, methodOf } from "./com.js";
import { type Converter, createConverter } from "./converter.js";
import { AUDIO_CLIENT, CAPTURE_CLIENT, RENDER_CLIENT } from "./interfaces.js";
import type { ShareMode, Stream } from "./stream.js";

export interface WasapiHandle {
  readonly mode: ShareMode;
  readonly rateHz: number;
  readonly input?: Stream;
  readonly output: Stream;
  /** The pump stores here how long the input waits in its queue. */
  readonly queueFrames: Int32Array;
}

/** How many periods the output holds. Exclusive mode always has two, and shared mode would underrun with fewer. */
export const OUTPUT_PERIODS = 2;
const WAIT_MS = 200;
const [SIGNALLED, SILENT] = [0, 2];

/**
 * A pointer to one of Windows' buffers. A 64-bit pointer would allocate an object each time. So it is received as two
 * 32-bit halves, and passed on as a struct of those, which goes in the same register as a pointer.
 */
class DeviceBuffer {
  readonly halves = new Int32Array(new SharedArrayBuffer(8));
  private readonly kernel = koffi().load("kernel32.dll");
  private readonly type = koffi().struct({ halves: koffi().array("int32_t", 2) });
  /** `copyOut` and `copyIn` take this object in place of the pointer. */
  readonly copyOut = this.kernel.func("RtlMoveMemory", "void", ["void*", this.type, "size_t"]);
  readonly copyIn = this.kernel.func("RtlMoveMemory", "void", [this.type, "void*", "size_t"]);
  readonly copy = this.kernel.func("void RtlMoveMemory(void*, void*, size_t)");
}

const newWord = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

interface Scratch {
  readonly converter: Converter;
  /** The scratch buffer's address in the converter's memory, and its native pointer. */
  readonly address: number;
  readonly pointer: Pointer;
}

/** Returns a function that fills the mixer's inputs for one block. */
function inputReader(
  input: Stream,
  { output, queueFrames }: WasapiHandle,
  scratch: Scratch,
  processor: BlockProcessor,
): () => void {
  const { service, title, channels, bytes } = input;
  const { converter, address, pointer } = scratch;
  const getBuffer = methodOf(service, CAPTURE_CLIENT.getBuffer);
  const releaseBuffer = methodOf(service, CAPTURE_CLIENT.releaseBuffer);
  const [buffer, frameCount, flags] = [new DeviceBuffer(), newWord(), newWord()];
  const scratchBytes = new Uint8Array(converter.memory.buffer, address);
  const mixerInputs = pointerTo(processor.memory, processor.inputs.address);
  const isFloat = Number(!!input.isFloat);

  const takePacket = (): boolean => {
    const result: number = getBuffer(service, buffer.halves, frameCount, flags, null, null);
    checkResult(result, title);
    const frames = frameCount[0] ?? 0;
    if (result !== 0 || frames === 0) return false;
    if ((flags[0] ?? 0) & SILENT) scratchBytes.fill(0, 0, frames * channels * bytes);
    else buffer.copyOut(pointer, buffer, frames * channels * bytes);
    checkResult(releaseBuffer(service, frames), title);
    converter.write(address, frames, bytes, isFloat);
    return true;
  };
  return () => {
    while (takePacket());
    if (converter.read(address, output.periodFrames)) processor.countDropout();
    buffer.copy(mixerInputs, pointer, output.periodFrames * channels * 4);
    Atomics.store(queueFrames, 0, converter.delayFrames());
  };
}

/** Returns a function that plays the mixer's outputs for one block. */
function outputWriter(output: Stream, { converter, address, pointer }: Scratch, processor: BlockProcessor): () => void {
  const { service, title, channels, bytes, isFloat, periodFrames } = output;
  const getBuffer = methodOf(service, RENDER_CLIENT.getBuffer);
  const releaseBuffer = methodOf(service, RENDER_CLIENT.releaseBuffer);
  const buffer = new DeviceBuffer();
  const mixerOutputs = pointerTo(processor.memory, processor.outputs.address);
  const samples = periodFrames * channels;
  return () => {
    buffer.copy(pointer, mixerOutputs, samples * 4);
    if (!isFloat) converter.encode(address, samples, bytes);
    checkResult(getBuffer(service, periodFrames, buffer.halves), title);
    buffer.copyIn(buffer, pointer, samples * bytes);
    checkResult(releaseBuffer(service, periodFrames, 0), title);
  };
}

function createScratch({ input, output, rateHz }: WasapiHandle): Scratch {
  const converter = createConverter();
  const frames = Math.max(input?.bufferFrames ?? 0, output.periodFrames) + 1;
  if (input) converter.openQueue(input.channels, rateHz, Math.max(input.periodFrames, output.periodFrames));
  const address = converter.allocate(4 * frames * Math.max(input?.channels ?? 0, output.channels));
  return { converter, address, pointer: pointerTo(converter.memory.buffer, address) };
}

export function pumpWasapi(handle: WasapiHandle, processor: BlockProcessor): void {
  const { mode, rateHz, input, output } = handle;
  const { client, title, event, periodFrames } = output;
  initializeCom();
  const scratch = createScratch(handle);
  const readInputs = input && inputReader(input, handle, scratch, processor);
  const writeOutputs = outputWriter(output, scratch, processor);
  const wait = koffi().load("kernel32.dll").func("int32_t WaitForSingleObject(void*, uint32_t)");
  const getPadding = methodOf(client, AUDIO_CLIENT.getCurrentPadding);
  const padding = newWord();
  const fullFrames = OUTPUT_PERIODS * periodFrames;
  // An empty buffer does not prove a dropout, as the system holds one more period. Only the elapsed time does.
  const underrunAfterNs = Math.round((1e9 * (fullFrames + (mode === "shared" ? periodFrames : 0))) / rateHz) | 0;
  const lap = createStopwatch();

  processor.ready();
  for (let block = mode === "shared" ? 0 : 1; block < OUTPUT_PERIODS; block++) writeOutputs();
  for (const stream of input ? [input, output] : [output])
    checkResult(call(stream.client, AUDIO_CLIENT.start), stream.title);
  lap();
  while (processor.isRunning()) {
    const isWoken = wait(event, WAIT_MS) === SIGNALLED;
    // This call also detects an unplugged device.
    checkResult(getPadding(client, padding), title);
    if (!isWoken) continue;
    if (lap() > underrunAfterNs) {
      processor.countDropout();
      processor.fadeBackIn();
    }
    const queuedFrames = mode === "shared" ? (padding[0] ?? 0) : periodFrames;
    for (let frames = queuedFrames; frames < fullFrames; frames += periodFrames) {
      processor.begin();
      readInputs?.();
      processor.mix(periodFrames);
      writeOutputs();
      processor.end(periodFrames);
    }
  }
}
