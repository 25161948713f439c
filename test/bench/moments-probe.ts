/**
 * Runs the reference rig on JACK through its busiest moments, and prints the audio thread's time for each block of each,
 * in µs. The probe is a separate process, so that its first second includes a real start-up.
 */
import { writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { METER_PERIOD_MS } from "../../engine/protocol/messages.js";
import { exitImmediately } from "../../engine/system/native.js";
import { noise, RATE } from "../rigs/audio/signals.js";
import { liveMixer } from "../rigs/engine/live-mixer.js";
import { moveFadersAndEq, referenceRig } from "../rigs/engine/shows.js";
import { latent } from "../rigs/engine/test-mixer.js";
import { nowMs, until } from "./tools.js";

const [file, seconds] = [process.argv[2], Number(process.argv[3])];
const RAMP_MS = 20;
const CHANNELS = Array.from({ length: 64 }, (_, index) => `/tracks/ch${index + 1}`);

const loops = CHANNELS.map((_, index) => noise(index + 1, -6, 0.05));
const { mixer, audio } = await liveMixer("jack", referenceRig(), { loops });
const lapsNs = new Int32Array(new SharedArrayBuffer(4_000_000));
await audio.start(lapsNs);
setInterval(() => mixer.takeMeters(), METER_PERIOD_MS);

const blocks = () => Atomics.load(lapsNs, 0);
const timesUs = (from, to) => [...lapsNs.subarray(from + 1, to + 1)].map((ns) => ns / 1000);
const rampBlocks = Math.ceil((RAMP_MS * RATE) / 1000 / audio.blockFrames);

/** Repeats a change, and returns the times of the blocks from each change to the end of its ramps. */
async function during(change, pauseMs) {
  const counted = new Set();
  for (let step = 0, endMs = nowMs() + 1000 * seconds; nowMs() < endMs; step++) {
    change(step);
    mixer.commit();
    const first = blocks();
    for (let block = first; block < first + rampBlocks; block++) counted.add(block);
    await sleep(pauseMs);
    mixer.commit();
  }
  await sleep(2 * RAMP_MS);
  return [...counted].flatMap((block) => timesUs(block, block + 1));
}

await until(() => blocks() * audio.blockFrames >= RATE);
const settled = blocks();
const first = timesUs(0, RATE / audio.blockFrames);
await sleep(1000 * seconds);
const moments = { Steady: timesUs(settled, blocks()) };
moments["Every fader and EQ band moving"] = await during((step) => moveFadersAndEq(mixer, step), 1);

for (const step of [0, 3]) {
  moveFadersAndEq(mixer, step);
  for (const track of CHANNELS) mixer.set(`${track}/comp/threshold`, -20 - step);
  mixer.set("/scene/new", 1);
}
moments["A recall that moves all those, and the compressors"] = await during(
  (step) => mixer.set("/scene/recall", 1 + (step % 2)),
  3 * RAMP_MS,
);

// The first delays every other input, and the second every send to a monitor mix.
const LATENT = ["/tracks/ch1/inserts", "/tracks/main/inserts"];
for (const list of LATENT) mixer.set("/show/add", `${list} ${JSON.stringify(latent(256))}`);
moments["A plan swap that retimes 63 inputs and 1,024 sends"] = await during((step) => {
  for (const list of LATENT) mixer.set(`${list}/latency/samples`, step % 2 ? 256 : 64);
}, 3 * RAMP_MS);
moments["The first second"] = first;

await audio.stop();
writeFileSync(file, JSON.stringify(moments));
exitImmediately(0);
