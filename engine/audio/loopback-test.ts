/** Measures the real round trip from an output, through a cable, to an input, with an outboard insert's ping. */
import { setTimeout as sleep } from "node:timers/promises";
import { createCounters } from "../drivers/common/counters.js";
import type { DeviceChoice } from "../drivers/common/driver.js";
import type { DriverName } from "../drivers/common/names.js";
import { describePassedOver, openDevice } from "../drivers/index.js";
import { Mixer } from "../mixer/mixer.js";
import { dbToGain } from "../params/units.js";
import { Session } from "../session/session.js";
import { parseShow } from "../show/load.js";
import { UserError } from "../util/errors.js";
import { YamlFile } from "../yaml/yaml-file.js";
import { LiveAudio, startAudioThread } from "./live-audio.js";

export interface RoundTripRequest extends DeviceChoice {
  readonly driver: DriverName | "auto";
  readonly output: number;
  readonly input: number;
  readonly warn: (message: string) => void;
}

export interface RoundTrip {
  readonly driver: DriverName;
  readonly rateHz: number;
  readonly frames: number;
  /** The round trip that `/status/latency` would report. */
  readonly reportedFrames: number;
}

/** This output gain makes the ping peak at -40 dBFS, because loudspeakers may be on. */
const GAIN_DB = -20;
/** A ping takes just over a second. A result counts when two in a row agree. */
const MAX_PINGS = 8;
const POLL_MS = 20;
const PING_TIMEOUT_MS = 5000;
const INSERT = "/tracks/loop/inserts/external";

/** The process must end with `exitImmediately` afterwards. */
export async function measureRoundTrip(request: RoundTripRequest): Promise<RoundTrip> {
  const { output, input, warn } = request;
  const [thread, counters] = [startAudioThread(), createCounters()];
  const opened = await openDevice(request.driver, {
    ...request,
    inputs: input,
    outputs: output,
    needsAllChannels: true,
    counters,
  });
  const { driver, device } = opened;
  if (opened.isDummy)
    throw new UserError(["there is no sound device to measure.", ...describePassedOver(opened.passedOver)].join("\n"));
  const insert = { type: "external", send: output, return: input };
  const file = new YamlFile("--loop", JSON.stringify({ tracks: { loop: { inserts: [insert] } } }));
  const show = parseShow(file, device.rateHz);
  let isAnswered = false;
  const tree = new Session(show, device.rateHz, () => {
    isAnswered = true;
  });
  const mixer = new Mixer(tree, { ...device, startsSilent: true, outputGain: dbToGain(GAIN_DB) });
  const audio = new LiveAudio(thread, mixer, opened, counters, warn);

  /** Gives 0 if nothing came back. */
  async function ping(): Promise<number> {
    isAnswered = false;
    mixer.set(`${INSERT}/samples`, 0);
    mixer.set(`${INSERT}/ping`, true);
    for (let waitedMs = 0; !isAnswered && waitedMs < PING_TIMEOUT_MS; waitedMs += POLL_MS) {
      mixer.commit();
      await sleep(POLL_MS);
    }
    return Reflect.get(show.tracks.get("loop")?.inserts[0] ?? {}, "samples");
  }

  await audio.start();
  try {
    const results: number[] = [];
    while (results.length < MAX_PINGS) {
      const frames = await ping();
      if (frames > 0 && frames === results.at(-1)) {
        await device.pollCables?.();
        return { driver, rateHz: device.rateHz, frames, reportedFrames: device.latencyFrames() };
      }
      results.push(frames);
    }
    const answered = results.filter((frames) => frames > 0);
    throw new UserError(
      answered.length > 1
        ? `the round trip keeps changing: ${answered.join(", ")} samples. Use one interface for both ends, or a larger --block.`
        : `nothing came back from output ${output} to input ${input}. Join them with a cable, and turn the input up.`,
    );
  } finally {
    await audio.stop();
  }
}
