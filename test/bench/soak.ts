/** `npm run soak [-- MINUTES]`: a whole console, kept busy. It fails if anything did, or if a heap or the memory grew. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { EngineClient } from "../../bridge/client/engine-client.js";
import { linkToEngine } from "../../bridge/transports/engine-link.js";
import { RATE } from "../rigs/audio/signals.js";
import { writeBand, writeShow } from "./soak-show.js";
import { runTasks } from "./soak-tasks.js";
import {
  inScratchFolder,
  median,
  nowMs,
  output,
  printTable,
  requireCommands,
  residentMb,
  until,
  withConsole,
  withJack,
  withProcess,
} from "./tools.js";

const [BLOCK_FRAMES, MAX_MINUTES, SAMPLE_MS] = [128, 1440, 2000];
/** Memory is compared between parts of the run. The first is left out, as heaps are still finding their size. */
const PARTS = 6;
const FLAT_GROWTH = 1.1;
const OVERTIME_MS = 180_000;

const minutes = Number(process.argv[2] ?? 30);
if (!(minutes >= 1 && minutes <= MAX_MINUTES)) {
  console.error(`Give the minutes to run for, from 1 to ${MAX_MINUTES}.`);
  process.exit(1);
}
requireCommands({ jackd: "jackd2 swh-plugins", gcc: "gcc libjack-jackd2-dev", chromium: "chromium" });
setTimeout(
  () => {
    console.error("The soak is stuck.");
    process.exit(1);
  },
  minutes * 60_000 + OVERTIME_MS,
).unref();

const count = (text, pattern) => text.match(pattern)?.length ?? 0;
const failures = [];

/** The server names each client that has not finished when the next cycle is due. */
function reportCycles(log, statuses, seconds) {
  const loads = statuses.map(({ load }) => 100 * load);
  printTable([
    [`Cycles of ${BLOCK_FRAMES} frames`, ""],
    ["Due", Math.round((seconds * RATE) / BLOCK_FRAMES)],
    ["Missed by Lockstep", count(log, /client = lockstep was not finished/g)],
    ["Missed by the C client", count(log, /client = idle was not finished/g)],
    ["Begun late by the server itself", count(log, /JackTimedDriver::Process XRun/g)],
    ["Lockstep's load, %: median", median(loads).toFixed(1)],
    ["Lockstep's load, %: worst quarter second", loads.reduce((a, b) => Math.max(a, b)).toFixed(1)],
  ]);
}

/** V8 traces every heap's collections. The audio thread's is the one that asks for one, just before its first block. */
function reportCollections(printed) {
  const asked = /^\[(\d+:\w+)\].* testing/m.exec(printed);
  const collections = printed.slice(asked.index).split(`[${asked[1]}]`).length - 2;
  console.log(`Garbage collections on the audio thread: ${collections}\n`);
  if (collections > 0) failures.push("The audio thread collected garbage.");
}

function reportMemory(samples) {
  const length = Math.floor(samples.length / PARTS);
  const parts = Array.from({ length: PARTS }, (_, part) => samples.slice(part * length, (part + 1) * length));
  const rows = Object.keys(samples[0]).map((name) => {
    const medians = parts.map((part) => median(part.map((sample) => sample[name])));
    if (medians.at(-1) > FLAT_GROWTH * medians[1]) failures.push(`${name} grew.`);
    return [name, ...medians.map(Math.round)];
  });
  printTable([
    ["Median, up to minute", ...parts.map((_, part) => +((minutes * (part + 1)) / PARTS).toFixed(1))],
    ...rows,
  ]);
}

function sampleOf(pids) {
  const sizes = Object.entries(pids).map(([name, pid]) => [`${name}, MB`, residentMb(pid)]);
  const files = Object.values(pids).flatMap((pid) => readdirSync(`/proc/${pid}/fd`));
  return { ...Object.fromEntries(sizes), "Open files": files.length };
}

async function soak(path, running, server) {
  const client = new EngineClient(linkToEngine(path("socket")));
  await until(() => client.isConnected);
  client.set("/play/loop", true);
  const [tallies, samples, statuses, logStart] = [new Map(), [], [], server.printed.length];
  const tally = (name, amount = 1) => tallies.set(name, (tallies.get(name) ?? 0) + amount);
  client.meters$.subscribe(({ status }) => statuses.push(status));
  const sampling = setInterval(() => samples.push(sampleOf(running.pids)), SAMPLE_MS);
  const startMs = nowMs();
  const endMs = startMs + minutes * 60_000;
  console.log(`Soaking for ${minutes} min…\n`);
  await runTasks({ client, link: running.link, tty: path("tty"), takes: path("takes"), endMs, tally })
    .catch((error) => failures.push(error.message))
    .finally(() => clearInterval(sampling));
  client.close();

  printTable([["Meanwhile", ""], ...tallies]);
  reportCycles(server.printed.slice(logStart), statuses, (nowMs() - startMs) / 1000);
  reportCollections(running.printed);
  reportMemory(samples);
  const warnings = running.printed.match(/^warning: .*/gm) ?? [];
  failures.push(...new Set(warnings.filter((line) => !line.includes(path("tty")))));
}

await inScratchFolder(async (folder) => {
  const path = (name) => join(folder, name);
  output("gcc", ["-O2", "test/rigs/platforms/plain-client.c", "-ljack", "-o", path("idle")]);
  const flags = [
    ...[writeShow(path("show.json")), "--driver", "jack", "--no-connect", "--state", path("state")],
    ...["--play", writeBand(path("band.wav")), "--record", path("takes"), "--socket", path("socket")],
    ...["--surface", `mackie@serial:${path("tty")}`],
  ];
  await withJack(BLOCK_FRAMES, (env, server) =>
    withProcess(path("idle"), [], env, () =>
      withConsole(flags, env, (running) => soak(path, running, server), ["--trace-gc"]),
    ),
  );
});
console.log(failures.length > 0 ? `Failed:\n${failures.join("\n")}` : "Passed.");
process.exit(failures.length > 0 ? 1 : 0);
