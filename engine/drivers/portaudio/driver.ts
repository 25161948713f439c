/** ALSA, Core Audio and ASIO, through PortAudio. */

import type { Pointer } from "../../system/native.js";
import { UserError } from "../../util/errors.js";
import { createHandoff, firstCall, type Handoff, setRate } from "../callback/handoff.js";
import { callbackLibrary, hasCallback } from "../callback/library.js";
import { pumpCallback } from "../callback/pump.js";
import { choicesAmong, namesOf, titleOf } from "../common/choose-devices.js";
import {
  DEFAULT_BLOCK_FRAMES,
  DEFAULT_PRIORITY,
  type Device,
  type DeviceRequest,
  type Driver,
  FormatRefused,
  MAX_BLOCK_FRAMES,
  USUAL_RATES_HZ,
  warnOfShortage,
} from "../common/driver.js";
import { PRIMING_BLOCKS, pumpBlocking } from "./blocking-pump.js";
import { choose, ratesFor } from "./choose-devices.js";
import {
  asioBlocksOf,
  check,
  ERROR,
  errorText,
  HOST,
  initialize,
  latencySecondsOf,
  listDevices,
  openStream,
  type PaDevice,
  portAudio,
  type StreamFormat,
  startStream,
  terminate,
  tryFormat,
} from "./library.js";

interface Handle {
  readonly stream: Pointer;
  readonly blockFrames: number;
  /** Absent on a system that the callback is not built for. */
  readonly handoff?: Handoff;
}

const USUAL_BLOCKS = [32, 64, 128, 256, 512, 1024, 2048, 4096];
/** On JACK there have always been at least this many ports, and the blocking calls move no other number. */
const JACK_CHANNELS = 2;

type FormatAt = (rateHz: number, blockFrames?: number) => StreamFormat;

async function accepted(values: readonly number[], statusOf: (value: number) => Promise<number>): Promise<number[]> {
  const good: number[] = [];
  for (const value of values) if ((await statusOf(value)) === 0) good.push(value);
  return good;
}

async function tryOpening(format: StreamFormat): Promise<number> {
  const { status, stream } = await openStream(format);
  if (status === 0) portAudio().func("int Pa_CloseStream(void*)")(stream);
  return status;
}

/** Finds out what the device would take instead. */
async function explainRefusal(
  status: number,
  title: string,
  output: PaDevice,
  formatAt: FormatAt,
  rateHz: number,
): Promise<UserError> {
  const others = choicesAmong(listDevices().filter((device) => device.outputs > 0 && device.index !== output.index));
  if (status === ERROR.unavailable)
    return new UserError(`${title} is busy, or has gone. Close the program that is using it. ${others}`);
  const rates = await accepted([...new Set([...USUAL_RATES_HZ, output.defaultRateHz])], (rate) =>
    tryFormat(formatAt(rate)),
  );
  if (rates.length > 0 && (await tryFormat(formatAt(rateHz))) !== 0)
    return new FormatRefused(`${title} does not run at ${rateHz} Hz. Choose --rate from ${rates.join(", ")}.`);
  const blocks =
    output.host === HOST.asio
      ? asioBlocksOf(output)
      : (await accepted(USUAL_BLOCKS, (frames) => tryOpening(formatAt(rateHz, frames)))).join(", ");
  if (blocks)
    return new FormatRefused(`${title} refuses this block (${errorText(status)}). Choose --block from ${blocks}.`);
  return new UserError(`PortAudio could not open ${title}: ${errorText(status)}. ${others}`);
}

function channelsFor(device: PaDevice | undefined, has: number, wanted: number): number {
  if (!device || wanted === 0) return 0;
  if (device.host !== HOST.jack) return Math.min(wanted, has);
  return hasCallback() ? Math.min(Math.max(wanted, JACK_CHANNELS), has) : JACK_CHANNELS;
}

async function openDevice(request: DeviceRequest): Promise<Device<Handle>> {
  const { input, output } = choose(listDevices(), request);
  const inputs = channelsFor(input, input?.inputs ?? 0, request.inputs);
  // A stream needs a channel to keep time by, even for a show with no output.
  const outputs = channelsFor(output, output.outputs, Math.max(request.outputs, 1));
  const chosen = { inputs: inputs > 0 ? input : undefined, outputs: output };
  const title = titleOf(output, chosen.inputs);
  const { blockFrames = DEFAULT_BLOCK_FRAMES } = request;
  const handoff = hasCallback() ? createHandoff(request.vitals) : undefined;
  const formatAt: FormatAt = (rateHz, frames = blockFrames) => {
    // The callback is given the least buffering that this block allows.
    const latency = (usualSeconds = 0): number =>
      handoff ? frames / rateHz : Math.max(usualSeconds, (PRIMING_BLOCKS * frames) / rateHz);
    return {
      sides: [
        { device: input?.index ?? 0, channels: inputs, latencySeconds: latency(input?.latencySeconds.inputs) },
        { device: output.index, channels: outputs, latencySeconds: latency(output.latencySeconds.outputs) },
      ],
      rateHz,
      // On JACK any size of our own, even the server's, would add a period.
      blockFrames: handoff && output.host === HOST.jack ? 0 : frames,
      callback: handoff && { code: callbackLibrary().symbol("portAudioProcess"), data: handoff.address },
    };
  };

  const rates = ratesFor(output, request);
  let [rateHz, status, stream] = [0, 0, 0n];
  for (rateHz of rates) {
    ({ status, stream } = await openStream(formatAt(rateHz)));
    if (status === 0) break;
  }
  if (status !== 0) throw await explainRefusal(status, title, output, formatAt, rateHz);
  warnOfShortage(request, { name: title, inputs, outputs });
  if (handoff) {
    handoff.inputs[0] = inputs;
    handoff.outputs[0] = outputs;
    setRate(handoff, rateHz);
    check(await startStream(stream), `start ${title}`);
    await firstCall(handoff);
  }
  const isActive = portAudio().func("int Pa_IsStreamActive(void*)");
  const latencyFrames = Math.round(latencySecondsOf(stream) * rateHz);
  return {
    title,
    rateHz,
    blockFrames,
    names: namesOf(chosen),
    priority: DEFAULT_PRIORITY,
    inputs,
    outputs,
    maxBlockFrames: handoff ? MAX_BLOCK_FRAMES : blockFrames,
    interleaved: !handoff,
    handle: { stream, blockFrames, handoff },
    latencyFrames: () => latencyFrames,
    pollChange: () =>
      handoff && isActive(stream) !== 1 ? { lost: `${title} has gone. Plug it in again.` } : undefined,
    close: terminate,
  };
}

export const portaudio: Driver<Handle> = {
  async list() {
    await initialize();
    const devices = listDevices();
    await terminate();
    return devices.map(({ name, inputs, outputs }) => ({ name, inputs, outputs }));
  },

  async open(request) {
    await initialize();
    try {
      return await openDevice(request);
    } catch (error) {
      await terminate();
      throw error;
    }
  },

  pump: ({ stream, blockFrames, handoff }, cycle) =>
    handoff ? pumpCallback(handoff, cycle) : pumpBlocking(stream, blockFrames, cycle),
};
