/** `npm run bench:callback [-- ROUNDS]`: the cycles that jackd loses through the native callback, and without it. */

import { RATE } from "../rigs/audio/signals.js";
import { inScratchFolder, printTable, requireCommands, until, withJack, withProcess } from "./tools.js";

const [BLOCK_FRAMES, SECONDS] = [64, 6];
const rounds = Number(process.argv[2] ?? 8);
const WAYS = { "Native callback": {}, "As JACK's own thread": { LOCKSTEP_NO_CALLBACK: "1" } };
const LOADS = { "The reference rig": 0, "85% of the period": 0.85 };

/** A cycle is lost if the server found the client unfinished, or the callback gave up on it. */
function lostCycles(server, env, fraction) {
  const args = ["--import", "tsx", "test/bench/callback-probe.ts", SECONDS, fraction];
  return withProcess(process.execPath, args, env, async (probe) => {
    const late = () => server.printed.match(/client = lockstep was not finished/g)?.length ?? 0;
    await until(() => probe.printed.includes("begun") || probe.exitCode !== null);
    const before = late();
    await until(() => probe.printed.includes("silent") || probe.exitCode !== null);
    const [, silent] = /silent (\d+) \n/.exec(probe.printed) ?? [];
    if (!silent) throw new Error(probe.printed);
    const lost = late() - before + Number(silent);
    await until(() => probe.exitCode !== null);
    return lost;
  });
}

requireCommands({ jackd: "jackd2" });
await inScratchFolder(() =>
  withJack(BLOCK_FRAMES, async (env, server) => {
    const rows = [[`Lost in each run of ${(SECONDS * RATE) / BLOCK_FRAMES} cycles`, ...Object.keys(WAYS)]];
    for (const [load, fraction] of Object.entries(LOADS)) {
      const runs = Object.keys(WAYS).map(() => []);
      // In turns, so that a busy spell on the machine falls on both alike.
      for (let round = 0; round < rounds; round++) {
        for (const [index, way] of Object.values(WAYS).entries())
          runs[index].push(await lostCycles(server, { ...env, ...way }, fraction));
      }
      rows.push([load, ...runs.map((lost) => lost.sort((a, b) => a - b).join(" "))]);
    }
    printTable(rows);
  }),
);
