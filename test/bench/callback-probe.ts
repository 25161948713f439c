/**
 * Runs a show on JACK with 64 inputs and 18 outputs, and prints how many blocks the native callback made silent.
 * Arguments: the seconds, and the share of each period to fill with work; with 0 it is the reference rig.
 */
import { mkdirSync, writeFileSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { exitImmediately } from "../../engine/system/native.js";
import { RATE } from "../rigs/audio/signals.js";
import { liveMixer } from "../rigs/engine/live-mixer.js";
import { referenceRig } from "../rigs/engine/shows.js";
import { oneTrack } from "../rigs/engine/test-mixer.js";

const [seconds, fraction] = process.argv.slice(2).map(Number);
const stopwatch = new URL("../../dist/engine/system/stopwatch.js", import.meta.url);
mkdirSync(`${process.env.LOCKSTEP_HOME}/plugins`, { recursive: true });
writeFileSync(
  `${process.env.LOCKSTEP_HOME}/plugins/work.mjs`,
  `import { createStopwatch } from "${stopwatch}";
  export default {
    controls: { on: { default: false } },
    create({ controls }) {
      const lap = createStopwatch();
      return (frames) => {
        lap();
        for (let ns = 0; controls.on[0] && ns < frames * ${Math.round((fraction * 1e9) / RATE)}; ) ns += lap();
      };
    },
  };`,
);
const show = fraction ? oneTrack({ inserts: [{ type: "custom", plugin: "work" }] }) : referenceRig();
const { mixer, audio, device } = await liveMixer("jack", show);
await audio.start();
if (fraction) mixer.set("/tracks/a/inserts/custom/controls/on", true);
mixer.commit();
await sleep(1000);

const silent = () => device.handle.handoff?.silentCalls[0] ?? 0;
const before = silent();
writeSync(1, "begun\n");
await sleep(1000 * seconds);
writeSync(1, `silent ${silent() - before} ${mixer.takeWarnings()}\n`);
await audio.stop();
exitImmediately(0);
