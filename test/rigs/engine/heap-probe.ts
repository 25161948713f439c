/**
 * Runs the reference rig live, with every fader moving, and prints what the audio thread did to its heap.
 * Arguments: the driver, the seconds of audio, and any inserts for the main mix as JSON.
 * The probe is a separate process, because an audio thread ends only with its process.
 */
import { writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { COUNTER } from "../../../engine/drivers/common/counters.js";
import { exitImmediately } from "../../../engine/system/native.js";
import { liveMixer } from "./live-mixer.js";
import { moveFaders, referenceRig } from "./shows.js";

const [driver, seconds, inserts = "[]"] = process.argv.slice(2);
const show = referenceRig();
show.tracks.main.inserts = JSON.parse(inserts);
show.align = { pair: { on: true, follow: true, tracks: { ch1: {}, ch2: { offset: 1.01 } } } };
const { mixer, audio, counters } = await liveMixer(driver, show);
const { rateHz } = mixer.tree;
await audio.start();
writeSync(2, "running\n");
for (let step = 0; Atomics.load(counters, COUNTER.frames) < Number(seconds) * rateHz; step++) {
  moveFaders(mixer, step);
  mixer.takeMeters();
  await sleep(10);
}
const dropouts = Atomics.load(counters, COUNTER.dropouts);
writeSync(
  1,
  JSON.stringify({
    ...(await audio.stop()),
    cautions: mixer.takeWarnings(),
    dropouts,
    blocks: Atomics.load(counters, COUNTER.frames) / audio.blockFrames,
  }),
);
exitImmediately(0);
