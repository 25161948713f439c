/** Measures opening, editing and saving the large show with 500 scenes, through a real console. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parse, stringify } from "yaml";
import { EngineClient } from "../../bridge/client/engine-client.js";
import { linkToEngine } from "../../bridge/transports/engine-link.js";
import { showText } from "../../engine/storage/file/rewrite.js";
import { largeShow } from "../rigs/engine/large-show.js";
import { nowMs, printTable, until, withConsole } from "./tools.js";

const SCENES = 500;
const PEER_SCENES = 20;

const secondsSince = (startMs) => ((nowMs() - startMs) / 1000).toFixed(2);
const peakMb = (pid) =>
  ((/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1] * 1024) / 1e6).toFixed(0);

function timeConsole(folder, name, show) {
  const [file, socket, text] = [join(folder, `${name}.yaml`), join(folder, `${name}.sock`), showText(show, name)];
  writeFileSync(file, text);
  const flags = [file, "--driver", "none", "--state", join(folder, name), "--socket", socket, "--patience", 100];
  const startMs = nowMs();
  return withConsole(flags, {}, async (running) => {
    const column = [name, (text.length / 1e6).toFixed(0), secondsSince(startMs)];
    const client = new EngineClient(linkToEngine(socket));
    await until(() => client.isConnected);
    /** The time from `action` until the console prints `words`. */
    const timed = async (action, words) => {
      await sleep(1500);
      const from = running.printed.length;
      action();
      const actedMs = nowMs();
      await until(() => running.printed.includes(words, from));
      return secondsSince(actedMs);
    };
    const edit = (edited, words = "its changes are applied") => timed(() => writeFileSync(file, edited), words);
    const save = () => timed(() => client.set("/show/save", 1), "saved.");

    column.push(await edit(text.replace("input: 1\n", "input: 1\n    fader: -7\n")));
    column.push(await edit(text.replace(/(Scene 250\n.*\n.*\n.*?pan: )0/, "$10.5")));
    client.set("/tracks/ch2/fader", -9);
    column.push(await save());
    // Taking the scenes out of the file, and undoing that, leaves 500 scenes that have never been saved.
    await edit(readFileSync(file, "utf8").split("scenes:")[0], "are kept in");
    client.set("/undo", 1);
    column.push(await save(), peakMb(running.pids.engine));
    client.close();
    if (!readFileSync(file, "utf8").includes(`Scene ${SCENES}\n`)) throw new Error("The scenes were not saved.");
    return column;
  });
}

/** The yaml package alone, with no checks. Its times grow with the scenes, so they are scaled up. */
function timePeer() {
  const text = showText(largeShow(PEER_SCENES, { isAllDifferent: true }), "");
  const scaled = (work) => {
    const startMs = nowMs();
    work();
    return (((nowMs() - startMs) / 1000) * (SCENES / PEER_SCENES)).toFixed(0);
  };
  const data = parse(text);
  return [
    `yaml, from ${PEER_SCENES} scenes`,
    "",
    scaled(() => parse(text)),
    "",
    "",
    "",
    scaled(() => stringify(data)),
    "",
  ];
}

export async function timeScenes(folder) {
  const labels = [
    `${SCENES} scenes`,
    "The file, MB",
    "Start to ready, s",
    "A hand edit of a fader, s",
    "A hand edit of one scene, s",
    "Saving a fader move, s",
    "Saving every scene, s",
    "The engine's peak memory, MB",
  ];
  const columns = [
    labels,
    await timeConsole(folder, "usual", largeShow(SCENES)),
    await timeConsole(folder, "all-different", largeShow(SCENES, { isAllDifferent: true })),
    timePeer(),
  ];
  printTable(labels.map((_, row) => columns.map((column) => column[row])));
}
