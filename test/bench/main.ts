/** `npm run bench`: Lockstep beside Faust's native code, each effect's cost, surfaces' latency, the page, and the audio thread's heap over a minute. */
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { table } from "../../bridge/cli/output.js";
import { timeBlocks } from "../../engine/audio/bench.js";
import { treeOf } from "../rigs/mix.js";
import { which } from "../rigs/packages.js";
import { moveFaders, referenceRig } from "../rigs/shows.js";
import { printSpeed } from "./align-speed.js";
import { timeBoards } from "./boards.js";
import { compareEffects } from "./effects.js";
import { timePage } from "./page.js";
import { timeRecovery } from "./recovery.js";
import { timeSurface } from "./surface.js";
import { buildFaust, median, output, withJack } from "./tools.js";

const ROUNDS = 5;
const BLOCK_FRAMES = 64;
/** Often enough that no ramp ever ends. */
const BLOCKS_PER_MOVE = 10;

function compareSpeed(folder) {
  const time = (beforeBlock) => timeBlocks(treeOf(referenceRig()), BLOCK_FRAMES, beforeBlock).medianUs;
  const contenders = {
    [`Faust ${/[\d.]+/.exec(output("faust", ["--version"]))} to native code, arithmetic only`]: buildFaust(
      folder,
      "Strip",
      "strip.dsp",
      "faust-rig.cpp",
    ),
    "Lockstep, with meters and smoothing": () => time(),
    "Lockstep, with all 64 faders moving": () =>
      time((mixer, block) => block % BLOCKS_PER_MOVE === 0 && moveFaders(mixer, block / BLOCKS_PER_MOVE)),
  };
  // They take turns, so that a busy spell on the machine falls on all alike.
  const rounds = Array.from({ length: ROUNDS }, () => Object.values(contenders).map((run) => run()));
  const timesUs = Object.keys(contenders).map((_, index) => median(rounds.map((round) => round[index])));
  const rows = Object.keys(contenders).map((name, index) => [
    name,
    timesUs[index].toFixed(1),
    (timesUs[0] / timesUs[index]).toFixed(2),
  ]);
  console.log(`${table([["64 channels, 18 buses, 64 frames at 48 kHz", "µs a block", "Times as fast"], ...rows])}\n`);
}

function watchHeap(env) {
  console.log("A minute of the same rig on a JACK server, at 128 frames, with all faders moving…");
  const report = JSON.parse(
    output(process.execPath, ["--import", "tsx", "test/rigs/heap-probe.ts", "jack", "60"], env),
  );
  const rows = [
    ["Garbage collections", report.garbageCollections],
    ["Heap growth, kB", Math.round(report.grownBytes / 1000)],
    ["Blocks", report.blocks],
    ["Dropouts, the machine's own included", report.dropouts],
  ];
  console.log(table([["Audio thread", ""], ...rows]));
}

/** `npm run bench -- effects` runs one part. */
const isWanted = (part) => process.argv.length === 2 || process.argv.includes(part);

const needs = ["rig", "effects", "surface", "recovery", "page", "heap"].some(isWanted) ? ["faust", "g++", "jackd"] : [];
const missing = needs.filter((command) => !which(command));
if (missing.length > 0) {
  console.error(`The benchmark needs ${missing.join(", ")}: sudo apt install --no-install-recommends faust g++ jackd2`);
  process.exit(1);
}
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}\n`);
const folder = mkdtempSync(join(tmpdir(), "lockstep-bench-"));
try {
  if (isWanted("rig")) compareSpeed(folder);
  if (isWanted("effects")) compareEffects(folder);
  if (isWanted("align")) printSpeed();
  if (isWanted("surface")) await timeSurface(folder);
  if (isWanted("boards")) await timeBoards();
  if (isWanted("recovery")) await timeRecovery(folder);
  if (isWanted("page")) await timePage(folder);
  if (isWanted("heap")) await withJack(128, watchHeap);
} finally {
  rmSync(folder, { recursive: true });
}
