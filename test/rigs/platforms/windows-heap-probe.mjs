// Runs under Wine: the demo's mix and an input on WASAPI, for the seconds given. Prints what the audio thread did to its heap.
import { writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";

const [root, seconds] = process.argv.slice(2);
const load = (path) => import(pathToFileURL(`${root}/dist/engine/${path}.js`));
const paths =
  "drivers/index audio/live-audio drivers/common/counters system/native mixer/mixer show/load session/session demo/band";
const engine = Object.assign({}, ...(await Promise.all(paths.split(" ").map(load))));

const counters = engine.createCounters();
const opened = await engine.openDevice("wasapi", { inputs: 2, outputs: 2, counters, warn() {} });
const { device } = opened;
const mixer = new engine.Mixer(new engine.Session(engine.loadShow(engine.DEMO_SHOW), device.rateHz), device);
const audio = new engine.LiveAudio(engine.startAudioThread(), mixer, opened, counters, console.error);
await audio.start();
await sleep(1000 * seconds);
const blocks = Atomics.load(counters, engine.COUNTER.frames) / device.blockFrames;
writeSync(1, `${JSON.stringify({ ...(await audio.stop()), blocks })}\n`);
engine.exitImmediately(0);
