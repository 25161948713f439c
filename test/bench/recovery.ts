/** Measures the silence after a crash or a hang, and what a recall or an edit costs the control thread. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { showText } from "../../engine/storage/rewrite.js";
import { StateEncoder } from "../../engine/storage/state-file.js";
import { referenceRig } from "../rigs/engine/shows.js";
import { oneTrack, TestMixer, treeOf } from "../rigs/engine/test-mixer.js";
import { median, printTable, until, withConsole, withJack } from "./tools.js";

const ROUNDS = 5;
const SCENES = 20;

function withScenes(tree) {
  for (let scene = 1; scene <= SCENES; scene++) {
    for (const [id, { input }] of tree.show.tracks) if (input.length > 0) tree.set(`/tracks/${id}/fader`, -scene);
    tree.set("/scene/new", 1);
  }
  return tree;
}

const summary = (values, digits) =>
  [median(values), Math.max(...values)].map((value) => value.toFixed(digits)).join(", ");

/** Times each restart up to the ready line, which comes after the first block and the last JACK cable. */
function timeRestarts(folder, name, show, env) {
  writeFileSync(join(folder, `${name}.yaml`), showText(show, name));
  const flags = [join(folder, `${name}.yaml`), "--driver", "jack", "--state", join(folder, name)];
  return withConsole(flags, env, async (running) => {
    const latestEngine = () => Number([...running.printed.matchAll(/^ready engine=(\d+) /gm)].at(-1)[1]);
    const row = [name];
    for (const signal of ["SIGKILL", "SIGSTOP"]) {
      const seconds = [];
      for (let round = 0; round < ROUNDS; round++) {
        await sleep(1000);
        const [engine, startMs] = [latestEngine(), performance.now()];
        process.kill(engine, signal);
        await until(() => latestEngine() !== engine);
        seconds.push((performance.now() - startMs) / 1000);
      }
      row.push(summary(seconds, 2));
    }
    return row;
  });
}

function timeWork() {
  const { mixer, process } = new TestMixer(referenceRig(), 64);
  const { tree } = mixer;
  withScenes(tree);
  const [encoder, text] = [new StateEncoder(), showText(treeOf(referenceRig()).show, "")];
  const landing = (...change) => {
    mixer.set(...change);
    mixer.commit();
  };
  const works = {
    "Recalling a scene": (round) => landing("/scene/recall", round + 1),
    "Storing one": () => landing("/scene/update", 1),
    "Adding a track": (round) => landing("/show/add", `/tracks/new${round} { input: 1, to: [main] }`),
    "Saving the state while a fader moves": () => {
      encoder.invalidate(tree.show.tracks.get("ch1"));
      encoder.encode({ show: tree.show, text, scene: "" });
    },
  };
  const rows = Object.entries(works).map(([name, work]) => {
    encoder.encode({ show: tree.show, text, scene: "" });
    const timesMs = Array.from({ length: ROUNDS }, (_, round) => {
      process(64);
      const startMs = performance.now();
      work(round);
      return performance.now() - startMs;
    });
    return [name, summary(timesMs, 1)];
  });
  printTable([["The control thread, ms", "Median, worst"], ...rows]);
}

export async function timeRecovery(folder) {
  const plugged = referenceRig();
  plugged.tracks.main.inserts = [{ type: "ladspa", plugin: "fastLookaheadLimiter" }];
  const shows = {
    "One track": treeOf(oneTrack()).show,
    [`The reference rig, with ${SCENES} scenes`]: withScenes(treeOf(referenceRig())).show,
    "The same, with a LADSPA plug-in": withScenes(treeOf(plugged)).show,
  };
  const rows = [];
  await withJack(256, async (env) => {
    for (const [name, show] of Object.entries(shows)) rows.push(await timeRestarts(folder, name, show, env));
  });
  printTable([["Back after, s: median, worst", "A crash", "A hang"], ...rows]);
  timeWork();
}
