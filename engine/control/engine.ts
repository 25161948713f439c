/** The engine as a whole: a show, running on a device, behind a socket. */
import type { Socket } from "node:net";
import { ThreadAnalyst } from "../align/analyst.js";
import { LiveAlignment } from "../align/live.js";
import { type OpenedDevice, openDevice } from "../audio/drivers/index.js";
import type { DriverName } from "../audio/drivers/names.js";
import { Health } from "../audio/health.js";
import { LiveAudio } from "../audio/live.js";
import { createVitals } from "../audio/vitals.js";
import { DEMO_SHOW, demoBand } from "../demo/band.js";
import { YamlFile } from "../files/document.js";
import { at, causeOf } from "../files/errors.js";
import { Mixer } from "../mixer/mixer.js";
import { describeFault } from "../mixer/readings.js";
import { channelCount } from "../show/channels.js";
import { checkLatency, readShow } from "../show/load.js";
import { isAdjustable, type Value } from "../show/parameter.js";
import type { Show } from "../show/track.js";
import { currentValue, ParameterTree } from "../show/tree.js";
import { METER_PERIOD_MS, type Status } from "./protocol.js";
import { ControlServer, listen } from "./server.js";

export interface EngineOptions {
  /** The show file. Without one, the demo. */
  readonly show?: string;
  readonly driver: DriverName | "auto";
  readonly device?: string;
  readonly blockFrames?: number;
  readonly connect: boolean;
  readonly socket: string;
  /** After a restart: the show as it was first read, whatever has become of its file, and what it has become since. */
  readonly resume?: {
    readonly showText: string;
    readonly values: ReadonlyMap<string, Value>;
  };
  readonly note: (message: string) => void;
  readonly warn: (message: string) => void;
  /** Audio has stopped, and this engine cannot bring it back. */
  readonly onLost: (reason: string) => void;
}

export interface Engine {
  readonly showText: string;
  readonly opened: OpenedDevice;
  readonly status: Status;
  /** Fades out. */
  stop(): Promise<unknown>;
}

const STALL_LIMIT_MS = 5000;
const FAULT_REPEAT_MS = 10_000;

function buildMixer(file: YamlFile, show: Show, { device }: OpenedDevice, options: EngineOptions): Mixer {
  const tree = new ParameterTree(show, device.rateHz);
  for (const [address, value] of options.resume?.values ?? []) {
    try {
      const parameter = tree.find(address);
      if (isAdjustable(parameter.spec) && currentValue(parameter) !== value) tree.set(address, value);
    } catch (error) {
      options.warn(`not restored: ${causeOf(error)}`);
    }
  }
  checkLatency(file, show, device.rateHz);
  const loops = options.show === undefined ? demoBand(device.rateHz) : [];
  return at(options.show ?? DEMO_SHOW, () => new Mixer(tree, { ...device, loops, startsSilent: true }));
}

/** Names each fault, but no more often than a person would want to read it. */
function faultReporter(mixer: Mixer, warn: (message: string) => void): () => void {
  const reportedAt = new Map<string, number>();
  return () => {
    for (const name of mixer.faults.takeNew()) {
      if (performance.now() - (reportedAt.get(name) ?? -Infinity) < FAULT_REPEAT_MS) continue;
      reportedAt.set(name, performance.now());
      warn(describeFault(name));
    }
  };
}

/** After `stop`, or a failure, end with `abandonProcess`: the audio thread may be left waiting inside its driver. */
export async function startEngine(options: EngineOptions): Promise<Engine> {
  const file = new YamlFile(options.show ?? DEMO_SHOW, options.resume?.showText);
  const show = readShow(file);
  const listener = await listen(options.socket);
  const turnAway = (socket: Socket): unknown => socket.destroy();
  listener.on("connection", turnAway);
  try {
    const vitals = createVitals();
    const inputs = options.show === undefined ? 0 : channelCount(show, "input");
    const opened = openDevice(options.driver, { ...options, inputs, outputs: channelCount(show, "output"), vitals });
    const { driver, device } = opened;
    const mixer = buildMixer(file, show, opened, options);
    const audio = new LiveAudio(mixer, opened, vitals, options.onLost);
    await audio.start();

    const health = new Health(vitals, device.rateHz);
    const status = (): Status => ({
      driver,
      rate: device.rateHz,
      block: audio.blockFrames,
      xruns: health.dropouts,
      load: health.load,
      isRealTime: audio.isRealTime,
    });
    const alignment = new LiveAlignment(mixer, new ThreadAnalyst(), options.note);
    const server = new ControlServer(mixer, alignment, status, options.warn);
    server.flush();
    listener.off("connection", turnAway).on("connection", (socket) => server.accept(socket));
    const reportFaults = faultReporter(mixer, options.warn);
    const timer = setInterval(() => {
      health.poll();
      reportFaults();
      server.flush();
      if (health.stalledPolls === 0) server.sendMeters();
      if (health.stalledPolls === STALL_LIMIT_MS / METER_PERIOD_MS)
        options.onLost(`${device.title} has stopped passing audio.`);
    }, METER_PERIOD_MS);

    return {
      showText: file.text,
      opened,
      status: status(),
      stop() {
        clearInterval(timer);
        listener.close();
        server.close();
        return audio.stop();
      },
    };
  } catch (error) {
    listener.close();
    throw error;
  }
}
