/** The reference rig beside the same work in Faust and Csound: a block at a time, and as a whole render. */
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { timeBlocks } from "../../engine/offline/bench.js";
import { RATE } from "../rigs/audio/signals.js";
import { referenceRig } from "../rigs/engine/shows.js";
import { treeOf } from "../rigs/engine/test-mixer.js";
import { timeCsound } from "./csound.js";
import { buildFaust, CLI, inTurns, nowMs, output, printTable } from "./tools.js";

const ROUNDS = 7;
const [CHANNELS, RENDER_SECONDS] = [64, 60];

const IN_THE_MEDIAN = "× Faust, median rounds";

const faustRig = (folder, frames) =>
  buildFaust(folder, "Strip", "strip.dsp", "faust-rig.cpp", "process", [`-DFRAMES=${frames}`]);

export function comparePeers(folder) {
  const rows = [32, 64, 256].flatMap((frames) => {
    const faust = faustRig(folder, frames);
    return [48_000, 96_000].map((rateHz) => {
      const [ours, ...peers] = inTurns(ROUNDS, [
        () => timeBlocks(treeOf(referenceRig(), rateHz), frames).medianUs,
        () => faust(rateHz),
        () => timeCsound(folder, frames, rateHz),
      ]);
      const figures = [
        ...[ours.best, (100 * ours.best * rateHz) / frames / 1e6, ...peers.map(({ best }) => best)],
        ...[...peers.map(({ best }) => best / ours.best), peers[0].median / ours.median],
      ];
      return [`${frames} at ${rateHz / 1000} kHz`, ...figures.map((figure) => figure.toFixed(1))];
    });
  });
  const faustName = `Faust ${/[\d.]+/.exec(output("faust", ["--version"]))}, µs`;
  const ratios = ["× Faust", "× Csound", IN_THE_MEDIAN];
  printTable([["Frames", "Lockstep, µs", "% of real time", faustName, "Csound, µs", ...ratios], ...rows]);
}

export function compareRender(folder) {
  const path = (name) => join(folder, name);
  writeFileSync(path("rig.yaml"), stringify(referenceRig(), { aliasDuplicateObjects: false }));
  mkdirSync(path("stems"));
  const stems = Array.from({ length: CHANNELS }, (_, index) => path(`stems/${index + 1}.wav`));
  for (const stem of stems)
    output("sox", ["-R", "-n", "-r", RATE, "-c", 1, "-b", 24, stem, "synth", RENDER_SECONDS, "whitenoise", "vol", 0.5]);
  output("sox", ["-M", ...stems, "-e", "float", "-b", 32, path("all.wav")]);

  const faust = faustRig(folder, 64);
  const render = (input) => () => {
    const startMs = nowMs();
    const files = [path("rig.yaml"), "--in", path(input), "--out", path("out.wav")];
    output(process.execPath, [CLI, "render", ...files, "--block", 64]);
    const seconds = (nowMs() - startMs) / 1000;
    rmSync(path("out.wav"));
    return seconds;
  };
  const contenders = {
    "Faust's arithmetic alone": () => (faust(RATE) * RENDER_SECONDS * RATE) / 64 / 1e6,
    "render, from one 32-bit float file": render("all.wav"),
    "render, from 64 stems of 24 bits": render("stems"),
  };
  const seconds = inTurns(ROUNDS, Object.values(contenders));
  const rows = Object.keys(contenders).map((name, index) => [
    name,
    seconds[index].best.toFixed(2),
    ...["best", "median"].map((round) => (seconds[0][round] / seconds[index][round]).toFixed(1)),
  ]);
  printTable([[`${RENDER_SECONDS} s of the rig`, "Seconds", "× Faust", IN_THE_MEDIAN], ...rows]);
  for (const name of ["stems", "all.wav"]) rmSync(path(name), { recursive: true });
}
