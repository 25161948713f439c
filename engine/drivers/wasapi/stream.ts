/** Opens one direction of a Windows device. The output wakes the audio thread, which then also empties the input. */
import { koffi, type Pointer } from "../../system/native.js";
import { FormatRefused, USUAL_RATES_HZ } from "../common/driver.js";
import { call, callAsync, checkResult, getOutput, guid } from "./com.js";
import { activateClient, type Endpoint } from "./endpoints.js";
import { ENCODINGS, type Encoding, FLOAT, waveFormat } from "./format.js";
import { AUDIO_CLIENT, CAPTURE_CLIENT, RELEASE, RENDER_CLIENT, RESULT, TICKS_PER_SECOND } from "./interfaces.js";

export type ShareMode = "shared" | "exclusive";

export interface Stream extends Encoding {
  readonly title: string;
  readonly client: Pointer;
  /** The IAudioRenderClient or IAudioCaptureClient. */
  readonly service: Pointer;
  readonly event: Pointer | null;
  readonly channels: number;
  readonly periodFrames: number;
  readonly bufferFrames: number;
  /** The latency that Windows adds. */
  readonly latencyFrames: number;
}

interface StreamRequest {
  readonly endpoint: Endpoint;
  readonly title: string;
  readonly rateHz: number;
  readonly blockFrames: number;
}

interface InitializedClient {
  readonly client: Pointer;
  readonly encoding: Encoding;
  readonly periodTicks: number;
}

const [SHARED, EXCLUSIVE] = [0, 1];
const EVENT_DRIVEN = 0x4_0000;
/** The flags that make Windows convert the rate, with its better converter. */
const CONVERT_RATE = 0x8800_0000;
/** The buffer's capacity. It adds no latency, because only the frames that are written wait in it. */
const BUFFER_PERIODS = 16;

function periodsOf(client: Pointer, title: string): { usualTicks: number; shortestTicks: number } {
  const [usual, shortest] = [new BigInt64Array(1), new BigInt64Array(1)];
  checkResult(call(client, AUDIO_CLIENT.getDevicePeriod, usual, shortest), title);
  return { usualTicks: Number(usual[0]), shortestTicks: Number(shortest[0]) };
}

async function initializeShared({ endpoint, title, rateHz }: StreamRequest): Promise<InitializedClient> {
  const client = await activateClient(title, endpoint.pointer);
  const { usualTicks } = periodsOf(client, title);
  const flags = (endpoint.outputs > 0 ? EVENT_DRIVEN : 0) + (rateHz === endpoint.mixFormat.rateHz ? 0 : CONVERT_RATE);
  const format = waveFormat({ ...endpoint.mixFormat, rateHz }, FLOAT);
  const args = [SHARED, flags, BUFFER_PERIODS * usualTicks, 0, format, null];
  const result = await callAsync(client, AUDIO_CLIENT.initialize, ...args);
  if (result === RESULT.unsupportedFormat)
    throw new FormatRefused(`${title} does not run at ${rateHz} Hz. Choose --rate ${endpoint.mixFormat.rateHz}.`);
  checkResult(result, title);
  return { client, encoding: FLOAT, periodTicks: usualTicks };
}

function exclusiveEncoding(client: Pointer, { endpoint, title, rateHz }: StreamRequest): Encoding {
  const resultOf = (rate: number, encoding: Encoding): number => {
    const format = waveFormat({ ...endpoint.mixFormat, rateHz: rate }, encoding);
    return call(client, AUDIO_CLIENT.isFormatSupported, EXCLUSIVE, format, null);
  };
  const encodingAt = (rate: number): Encoding | undefined =>
    ENCODINGS.find((encoding) => resultOf(rate, encoding) === 0);
  const encoding = encodingAt(rateHz);
  if (encoding) return encoding;
  const result = resultOf(rateHz, FLOAT);
  if (result !== RESULT.unsupportedFormat) checkResult(result, title);
  const rates = USUAL_RATES_HZ.filter(encodingAt);
  const cure = rates.length > 0 ? `Choose --rate from ${rates.join(", ")}.` : "Use --driver wasapi.";
  throw new FormatRefused(`${title} does not run at ${rateHz} Hz in exclusive mode. ${cure}`);
}

async function initializeExclusive(request: StreamRequest, isAligned = false): Promise<InitializedClient> {
  const { endpoint, title, rateHz, blockFrames } = request;
  const client = await activateClient(title, endpoint.pointer);
  const encoding = exclusiveEncoding(client, request);
  const periodTicks = Math.round((blockFrames * TICKS_PER_SECOND) / rateHz);
  const { shortestTicks } = periodsOf(client, title);
  const [flags, bufferTicks] = endpoint.outputs > 0 ? [EVENT_DRIVEN, periodTicks] : [0, BUFFER_PERIODS * periodTicks];
  const format = waveFormat({ ...endpoint.mixFormat, rateHz }, encoding);
  const args = [EXCLUSIVE, flags, bufferTicks, periodTicks, format, null];
  const result = await callAsync(client, AUDIO_CLIENT.initialize, ...args);
  if (result === RESULT.bufferNotAligned && !isAligned) {
    // The failed client gives the next size that would work, and cannot be used again.
    const alignedFrames = Number(await getOutput(title, client, AUDIO_CLIENT.getBufferSize));
    call(client, RELEASE);
    return initializeExclusive({ ...request, blockFrames: alignedFrames }, true);
  }
  if (result === RESULT.invalidPeriod || result === RESULT.bufferSizeError) {
    const shortestFrames = Math.ceil((shortestTicks * rateHz) / TICKS_PER_SECOND);
    throw new FormatRefused(
      `${title} refuses a buffer size of ${blockFrames} frames. Choose a --block from ${shortestFrames} up.`,
    );
  }
  checkResult(result, title);
  return { client, encoding, periodTicks };
}

export async function openStream(
  mode: ShareMode,
  endpoint: Endpoint,
  rateHz: number,
  blockFrames: number,
): Promise<Stream> {
  const title = `"${endpoint.name}"`;
  const isOutput = endpoint.outputs > 0;
  const start = mode === "shared" ? initializeShared : initializeExclusive;
  const { client, encoding, periodTicks } = await start({ endpoint, title, rateHz, blockFrames });
  const createEvent = koffi().load("kernel32.dll").func("void* CreateEventW(void*, int, int, void*)");
  const event: Pointer | null = isOutput ? createEvent(null, 0, 0, null) : null;
  if (event) checkResult(call(client, AUDIO_CLIENT.setEventHandle, event), title);
  const framesIn = (ticks: number | bigint): number => Math.round((Number(ticks) * rateHz) / TICKS_PER_SECOND);
  const bufferFrames = Number(await getOutput(title, client, AUDIO_CLIENT.getBufferSize));
  const serviceId = guid((isOutput ? RENDER_CLIENT : CAPTURE_CLIENT).id);
  return {
    ...encoding,
    title,
    client,
    event,
    service: await getOutput(title, client, AUDIO_CLIENT.getService, serviceId),
    channels: endpoint.mixFormat.channels,
    periodFrames: isOutput && mode === "exclusive" ? bufferFrames : framesIn(periodTicks),
    bufferFrames,
    latencyFrames: framesIn(await getOutput(title, client, AUDIO_CLIENT.getStreamLatency)),
  };
}

export function closeStream({ client, service }: Stream): void {
  call(client, AUDIO_CLIENT.stop);
  for (const object of [service, client]) call(object, RELEASE);
}
