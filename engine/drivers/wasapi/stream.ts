/** Opens one direction of a Windows device. The output wakes the audio thread, which then also empties the input. */
import { koffi, type Pointer } from "../../system/native.js";
import { FormatRefused, USUAL_RATES_HZ } from "../common/driver.js";
import {
  AUDIO_CLIENT,
  CAPTURE_CLIENT,
  call,
  check,
  get,
  guid,
  RELEASE,
  RENDER_CLIENT,
  RESULT,
  request,
  TICKS_PER_SECOND,
} from "./com.js";
import { activate, type Endpoint } from "./endpoints.js";
import { ENCODINGS, type Encoding, FLOAT, waveFormat } from "./format.js";

export type Mode = "shared" | "exclusive";

export interface Stream extends Encoding {
  readonly title: string;
  readonly client: Pointer;
  /** Its render or capture client. */
  readonly service: Pointer;
  readonly event: Pointer | null;
  readonly channels: number;
  readonly periodFrames: number;
  readonly bufferFrames: number;
  /** What Windows adds. */
  readonly latencyFrames: number;
}

interface Wish {
  readonly endpoint: Endpoint;
  readonly title: string;
  readonly rateHz: number;
  readonly blockFrames: number;
}

interface Started {
  readonly client: Pointer;
  readonly encoding: Encoding;
  readonly periodTicks: number;
}

const [SHARED, EXCLUSIVE] = [0, 1];
const EVENT_DRIVEN = 0x4_0000;
/** Windows converts the rate, with its better converter. */
const CONVERT_RATE = 0x8800_0000;
/** Room, and not delay: only what is written waits. */
const BUFFER_PERIODS = 16;

function periodsOf(client: Pointer, title: string): { usualTicks: number; shortestTicks: number } {
  const [usual, shortest] = [new BigInt64Array(1), new BigInt64Array(1)];
  check(call(client, AUDIO_CLIENT.getDevicePeriod, usual, shortest), title);
  return { usualTicks: Number(usual[0]), shortestTicks: Number(shortest[0]) };
}

async function startShared({ endpoint, title, rateHz }: Wish): Promise<Started> {
  const client = await activate(title, endpoint.pointer);
  const { usualTicks } = periodsOf(client, title);
  const flags = (endpoint.outputs > 0 ? EVENT_DRIVEN : 0) + (rateHz === endpoint.layout.rateHz ? 0 : CONVERT_RATE);
  const format = waveFormat({ ...endpoint.layout, rateHz }, FLOAT);
  const result = await request(
    client,
    AUDIO_CLIENT.initialize,
    SHARED,
    flags,
    BUFFER_PERIODS * usualTicks,
    0,
    format,
    null,
  );
  if (result === RESULT.unsupportedFormat)
    throw new FormatRefused(`${title} does not run at ${rateHz} Hz. Choose --rate ${endpoint.layout.rateHz}.`);
  check(result, title);
  return { client, encoding: FLOAT, periodTicks: usualTicks };
}

function exclusiveEncoding(client: Pointer, { endpoint, title, rateHz }: Wish): Encoding {
  const resultOf = (rate: number, encoding: Encoding): number =>
    call(
      client,
      AUDIO_CLIENT.isFormatSupported,
      EXCLUSIVE,
      waveFormat({ ...endpoint.layout, rateHz: rate }, encoding),
      null,
    );
  const encodingAt = (rate: number): Encoding | undefined =>
    ENCODINGS.find((encoding) => resultOf(rate, encoding) === 0);
  const encoding = encodingAt(rateHz);
  if (encoding) return encoding;
  const result = resultOf(rateHz, FLOAT);
  if (result !== RESULT.unsupportedFormat) check(result, title);
  const rates = USUAL_RATES_HZ.filter(encodingAt);
  const cure = rates.length > 0 ? `Choose --rate from ${rates.join(", ")}.` : "Use --driver wasapi.";
  throw new FormatRefused(`${title} does not run at ${rateHz} Hz in exclusive mode. ${cure}`);
}

async function startExclusive(wish: Wish, isAligned = false): Promise<Started> {
  const { endpoint, title, rateHz, blockFrames } = wish;
  const client = await activate(title, endpoint.pointer);
  const encoding = exclusiveEncoding(client, wish);
  const periodTicks = Math.round((blockFrames * TICKS_PER_SECOND) / rateHz);
  const { shortestTicks } = periodsOf(client, title);
  const [flags, bufferTicks] = endpoint.outputs > 0 ? [EVENT_DRIVEN, periodTicks] : [0, BUFFER_PERIODS * periodTicks];
  const format = waveFormat({ ...endpoint.layout, rateHz }, encoding);
  const result = await request(
    client,
    AUDIO_CLIENT.initialize,
    EXCLUSIVE,
    flags,
    bufferTicks,
    periodTicks,
    format,
    null,
  );
  if (result === RESULT.bufferNotAligned && !isAligned) {
    // The failed client tells the next size that would do, and cannot be used again.
    const alignedFrames = Number(await get(title, client, AUDIO_CLIENT.getBufferSize));
    call(client, RELEASE);
    return startExclusive({ ...wish, blockFrames: alignedFrames }, true);
  }
  if (result === RESULT.invalidPeriod || result === RESULT.bufferSizeError) {
    const shortestFrames = Math.ceil((shortestTicks * rateHz) / TICKS_PER_SECOND);
    throw new FormatRefused(
      `${title} refuses blocks of ${blockFrames} frames. Choose a --block from ${shortestFrames} up.`,
    );
  }
  check(result, title);
  return { client, encoding, periodTicks };
}

export async function openStream(mode: Mode, endpoint: Endpoint, rateHz: number, blockFrames: number): Promise<Stream> {
  const title = `"${endpoint.name}"`;
  const isOutput = endpoint.outputs > 0;
  const start = mode === "shared" ? startShared : startExclusive;
  const { client, encoding, periodTicks } = await start({ endpoint, title, rateHz, blockFrames });
  const createEvent = koffi().load("kernel32.dll").func("void* CreateEventW(void*, int, int, void*)");
  const event: Pointer | null = isOutput ? createEvent(null, 0, 0, null) : null;
  if (event) check(call(client, AUDIO_CLIENT.setEventHandle, event), title);
  const framesIn = (ticks: number | bigint): number => Math.round((Number(ticks) * rateHz) / TICKS_PER_SECOND);
  const bufferFrames = Number(await get(title, client, AUDIO_CLIENT.getBufferSize));
  return {
    ...encoding,
    title,
    client,
    event,
    service: await get(title, client, AUDIO_CLIENT.getService, guid((isOutput ? RENDER_CLIENT : CAPTURE_CLIENT).id)),
    channels: endpoint.layout.channels,
    periodFrames: isOutput && mode === "exclusive" ? bufferFrames : framesIn(periodTicks),
    bufferFrames,
    latencyFrames: framesIn(await get(title, client, AUDIO_CLIENT.getStreamLatency)),
  };
}

export function closeStream({ client, service }: Stream): void {
  call(client, AUDIO_CLIENT.stop);
  for (const object of [service, client]) call(object, RELEASE);
}
