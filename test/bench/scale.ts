/** Measures the cost of ten times the channels, and a whole console's start-up time and memory. */
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { stringify } from "yaml";
import { HEAP_ADDRESS } from "../../engine/dsp/memory/records.js";
import { timeBlocks } from "../../engine/offline/bench.js";
import { referenceRig } from "../rigs/engine/shows.js";
import { TestMixer, treeOf } from "../rigs/engine/test-mixer.js";
import { inTurns, median, nowMs, printTable, residentMb, withConsole, withJack } from "./tools.js";

const ROUNDS = 5;
const SIZES = [64, 640];
const SETTLING_MS = 2000;

/** The size of the memory that the kernels use. */
const audioMb = (channels) =>
  (new TestMixer(referenceRig(channels), Math.min(channels, 256)).mixer.heap.extend(0) - HEAP_ADDRESS) / 1e6;

async function measureConsole(folder, channels, env) {
  const [show, state] = [join(folder, "scale.yaml"), join(folder, "scale")];
  writeFileSync(show, stringify(referenceRig(channels), { aliasDuplicateObjects: false }));
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const startMs = nowMs();
    await withConsole([show, "--driver", "jack", "--state", state], env, async ({ pids }) => {
      const seconds = (nowMs() - startMs) / 1000;
      await sleep(SETTLING_MS);
      const [engine, bridge, start] = Object.values(pids).map(residentMb);
      rounds.push([engine + bridge, engine + bridge + start, seconds]);
    });
    rmSync(state, { recursive: true });
  }
  return rounds[0].map((_, index) => median(rounds.map((round) => round[index])));
}

export async function compareSizes(folder) {
  const blocksUs = inTurns(
    2 * ROUNDS,
    SIZES.map((channels) => () => timeBlocks(treeOf(referenceRig(channels)), 64).medianUs),
  );
  const columns = [];
  await withJack(128, async (env) => {
    for (const [index, channels] of SIZES.entries())
      columns.push([blocksUs[index].best, audioMb(channels), ...(await measureConsole(folder, channels, env))]);
  });
  const names = [
    "A block of 64 frames, µs",
    "Audio memory, MB",
    "Engine and bridge, MB",
    "With start, MB",
    "Ready after, s",
  ];
  const rows = names.map((name, index) => {
    const [small, large] = columns.map((column) => column[index]);
    return [name, ...[small, large, large / small].map((figure) => figure.toPrecision(3))];
  });
  printTable([["", ...SIZES.map((channels) => `${channels} channels`), "Ratio"], ...rows]);
}
