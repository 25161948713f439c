/** The audio thread of a running rig, in its busiest moments. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { output, printTable, withJack } from "./tools.js";

const [BLOCK_FRAMES, STARTS, SECONDS_EACH] = [64, 3, 4];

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
    return [name, sorted.length, ...[0.5, 0.999, 1].map((share) => sorted[Math.ceil(share * sorted.length) - 1])];
  });
  const [[, , steadyUs]] = summaries;
  const rows = summaries.map(([name, count, ...timesUs]) => [
    name,
    count,
    ...timesUs.map(Math.round),
    (timesUs[0] / steadyUs).toFixed(2),
  ]);
  printTable([[`On JACK, µs for ${BLOCK_FRAMES} frames`, "Blocks", "Median", "99.9%", "Worst", "× steady"], ...rows]);
}
