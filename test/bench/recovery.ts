/** Measures the silence after a crash or a hang, and what a recall or an edit costs the control thread. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Session } from "../../engine/session/session.js";
import { showText } from "../../engine/storage/file/rewrite.js";
import { ShowSource } from "../../engine/storage/file/show-source.js";
import { StateFolder } from "../../engine/storage/state-folder.js";
import { StateSaver } from "../../engine/storage/state-saver.js";
import { RATE } from "../rigs/audio/signals.js";
import { largeShow } from "../rigs/engine/large-show.js";
import { referenceRig } from "../rigs/engine/shows.js";
import { oneTrack, TestMixer, treeOf } from "../rigs/engine/test-mixer.js";
import { median, printTable, residentMb, until, withConsole, withJack } from "./tools.js";

const ROUNDS = 5;
const SCENES = 20;
const MANY_SCENES = 500;
const LOGGER = { note: console.log, warn: console.warn };

function withScenes(tree) {
  for (let scene = 1; scene <= SCENES; scene++) {
    for (const [id, { input }] of tree.show.tracks) if (input.length > 0) tree.set(`/tracks/${id}/fader`, -scene);
    tree.set("/scene/new", 1);
  }
  return tree;
}

const summary = (values, digits) =>
  [median(values), Math.max(...values)].map((value) => value.toFixed(digits)).join(", ");

/** Times each restart up to the sound, and a crash also up to the ready line, when the controls work again. */
function timeRestarts(folder, name, show, env) {
  const file = join(folder, `${name}.yaml`);
  writeFileSync(file, showText(show, name));
  const flags = [file, "--driver", "jack", "--state", join(folder, name)];
  return withConsole(flags, env, async (running) => {
    const latestEngine = () => Number([...running.printed.matchAll(/^ready engine=(\d+) /gm)].at(-1)[1]);
    const soundCount = () => running.printed.split("the sound is back").length;
    const row = [name];
    for (const signal of ["SIGKILL", "SIGSTOP"]) {
      const [sound, controls] = [[], []];
      for (let round = 0; round < ROUNDS; round++) {
        await sleep(1000);
        const [engine, count, startMs] = [latestEngine(), soundCount(), performance.now()];
        process.kill(engine, signal);
        await until(() => soundCount() > count);
        sound.push((performance.now() - startMs) / 1000);
        await until(() => latestEngine() !== engine);
        controls.push((performance.now() - startMs) / 1000);
      }
      row.push(...(signal === "SIGKILL" ? [sound, controls] : [sound]).map((seconds) => summary(seconds, 2)));
    }
    await sleep(1000);
    const pids = [latestEngine(), running.pids.bridge, running.pids.start];
    return [...row, pids.reduce((sum, pid) => sum + residentMb(pid), 0).toFixed(0)];
  });
}

function timeWork() {
  const { mixer, process } = new TestMixer(referenceRig(), 64);
  const { tree } = mixer;
  withScenes(tree);
  const landing = (...change) => {
    mixer.set(...change);
    mixer.commit();
  };
  const works = {
    "Recalling a scene": (round) => landing("/scene/recall", round + 1),
    "Storing one": () => landing("/scene/update", 1),
    "Adding a track": (round) => landing("/show/add", `/tracks/new${round} { input: 1, to: [main] }`),
  };
  const rows = Object.entries(works).map(([name, work]) => {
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

/** Times only what saving adds to each change, in the large show. */
async function timeSaving(folder, sceneCount) {
  const tree = new Session(largeShow(sceneCount, { isAllDifferent: true }), RATE);
  const source = new ShowSource(join(folder, "show.yaml"), "");
  const saver = new StateSaver(tree, source, new StateFolder(join(folder, `saving ${sceneCount}`)), LOGGER);
  const changes = [
    (round) => tree.set("/tracks/ch1/fader", -round),
    (round) => tree.set("/scene/recall", round + 1),
    (round) => tree.set("/scene/store", `Scene ${round + ROUNDS + 1}`),
  ];
  const row = [`${sceneCount} scenes`];
  for (const change of changes) {
    const timesMs = [];
    for (let round = 0; round < ROUNDS; round++) {
      await saver.flush();
      change(round);
      const startMs = performance.now();
      saver.commit();
      timesMs.push(performance.now() - startMs);
    }
    row.push(summary(timesMs, 2));
  }
  await saver.close();
  return row;
}

export async function timeRecovery(folder) {
  const plugged = referenceRig();
  plugged.tracks.main.inserts = [{ type: "ladspa", plugin: "fastLookaheadLimiter" }];
  const shows = {
    "One track": treeOf(oneTrack()).show,
    [`The reference rig, with ${SCENES} scenes`]: withScenes(treeOf(referenceRig())).show,
    "The same, with a LADSPA plug-in": withScenes(treeOf(plugged)).show,
    [`The reference rig, with ${MANY_SCENES} scenes`]: largeShow(MANY_SCENES, { isAllDifferent: true }),
  };
  const rows = [];
  await withJack(256, async (env) => {
    for (const [name, show] of Object.entries(shows)) rows.push(await timeRestarts(folder, name, show, env));
  });
  printTable([["Back after, s: median, worst", "A crash", "Its controls", "A hang", "Memory after, MB"], ...rows]);
  timeWork();
  const saving = [await timeSaving(folder, SCENES), await timeSaving(folder, MANY_SCENES)];
  printTable([["Saving, ms: median, worst", "A fader move", "A recall", "A stored scene"], ...saving]);
}
