/** Measures the audio thread's time for a block, in the reference rig's busiest moments. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { timeBlocks } from "../../engine/offline/bench.js";
import { moveFadersAndEq, referenceRig } from "../rigs/engine/shows.js";
import { treeOf } from "../rigs/engine/test-mixer.js";
import { inTurns, output, printTable, withJack } from "./tools.js";

const [BLOCK_FRAMES, STARTS, SECONDS_EACH] = [64, 3, 4];

const ROUNDS = 5;
/** Moves come often enough that no ramp ever ends. */
const BLOCKS_PER_MOVE = 10;

/** Measures without a driver, whose constant cost makes the ratios look better than they are. */
function compareWithoutDriver() {
  const time = (show, beforeBlock) => () => timeBlocks(treeOf(show), BLOCK_FRAMES, beforeBlock).medianUs;
  const limited = referenceRig();
  limited.tracks.main.inserts = [{ type: "limiter" }];
  const contenders = {
    Steady: time(referenceRig()),
    "With a limiter on main, for which every send waits": time(limited),
    "Every fader and EQ band moving": time(
      referenceRig(),
      (mixer, block) => block % BLOCKS_PER_MOVE === 0 && moveFadersAndEq(mixer, block / BLOCKS_PER_MOVE),
    ),
  };
  const timesUs = inTurns(ROUNDS, Object.values(contenders)).map(({ best }) => best);
  const rows = Object.keys(contenders).map((name, index) => [
    name,
    timesUs[index],
    (timesUs[index] / timesUs[0]).toFixed(2),
  ]);
  printTable([[`With no driver, µs for ${BLOCK_FRAMES} frames`, "Median", "× steady"], ...rows]);
}

export async function timeMoments(folder) {
  const file = join(folder, "moments.json");
  const runs = await withJack(BLOCK_FRAMES, (env) =>
    Array.from({ length: STARTS }, () => {
      output(process.execPath, ["--import", "tsx", "test/bench/moments-probe.ts", file, SECONDS_EACH], env);
      return JSON.parse(readFileSync(file, "utf8"));
    }),
  );
  const summaries = Object.keys(runs[0]).map((name) => {
    const sorted = Float64Array.from(runs.flatMap((run) => run[name])).sort();
    return [name, sorted.length, ...[0.5, 0.999, 1].map((fraction) => sorted[Math.ceil(fraction * sorted.length) - 1])];
  });
  const [[, , steadyUs]] = summaries;
  const rows = summaries.map(([name, count, ...timesUs]) => [
    name,
    count,
    ...timesUs.map(Math.round),
    (timesUs[0] / steadyUs).toFixed(2),
  ]);
  printTable([[`On JACK, µs for ${BLOCK_FRAMES} frames`, "Blocks", "Median", "99.9%", "Worst", "× steady"], ...rows]);
  compareWithoutDriver();
}
