/** `lockstep start`, and an OSC client to talk to it. */
import { createSocket } from "node:dgram";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fromBuffer, toBuffer } from "osc-min";
import { onTestFinished } from "vitest";
import { StateFolder } from "../../../engine/storage/state-folder.js";
import { ignoreErrors } from "../../../engine/util/errors.js";
import { oneTrack } from "../engine/test-mixer.js";
import { scratch } from "../files.js";
import { until } from "../wait.js";
import { launchLockstep } from "./launch.js";

export function oscClient(port) {
  const socket = createSocket("udp4");
  let isOpen = true;
  onTestFinished(() => {
    isOpen = false;
    socket.close();
  });
  const received = [];
  socket.on("message", (bytes) => {
    const { address, args } = fromBuffer(bytes);
    received.push([address, args[0].value]);
  });
  const client = {
    port,
    received,
    sendBytes: (bytes) => isOpen && socket.send(bytes, port, "127.0.0.1"),
    send: (address, ...args) => client.sendBytes(toBuffer({ address, args })),
    sendTogether: (messages) =>
      client.sendBytes(
        toBuffer({ timetag: [0, 1], elements: messages.map(([address, ...args]) => ({ address, args })) }),
      ),
    /** Repeats a message until an answer comes on `answerAddress`, and returns the answer's value. */
    async ask(answerAddress, address, ...args) {
      const before = received.length;
      const answer = await until(() => {
        const found = received.slice(before).find(([from]) => from === answerAddress);
        if (!found) client.send(address, ...args);
        return found;
      });
      return answer[1];
    },
    read: (address) => client.ask(address, address),
  };
  return client;
}

/** Flags for tests of hangs. Other tests use long timeouts, so that a busy machine does not look like a hang. */
export const IMPATIENT = ["--patience", 1];

/** Starts a console with this show, as a client of an audio server. */
export const startOn = ({ env }, show, ...flags) => startConsole([scratch()("show.yaml", show), ...flags], env);

/** Starts a console with this show file, and no sound device. */
export const startSilent = (file, ...flags) => startConsole([file, "--driver", "none", ...flags]);

/** The arguments of `lockstep engine` for a one-track show, with its files in the scratch folder `path`. */
export function engineArgs(path) {
  return ["engine", path("show.yaml", oneTrack()), "--state", path("state"), "--socket", path("socket")];
}

/** Starts a console and waits until it is ready. By default it gets a temporary state folder. */
export async function startConsole(args, env, state = ["--state", scratch()()]) {
  // --no-detect keeps any real controller on this machine out of the tests.
  const usual = ["--no-detect", "--osc", 0, "--http", 0, "--patience", 100];
  const running = launchLockstep(["start", ...usual, ...state, ...args], env);
  /** The process ids in the `count`th ready line. */
  const ready = async (count = 1) => {
    const [, engine, bridge] = await running.printed(/ready engine=(\d+) bridge=(\d+)\n/, count);
    return { engine: Number(engine), bridge: Number(bridge) };
  };
  const pids = await ready();
  const [, port] = await running.printed(/osc: listening on 127.0.0.1:(\d+)/);
  /** Loads a copy of the state folder. If a file is being renamed, the copy may have the previous state. */
  const savedState = (warn = () => {}) => {
    const [flags, copy] = [[...state, ...args], scratch()];
    const folder = flags[flags.lastIndexOf("--state") + 1];
    const take = (names) => names.map((name) => ignoreErrors(() => copy(name, readFileSync(join(folder, name)))));
    const list = (inner) => ignoreErrors(() => readdirSync(join(folder, inner)).map((name) => join(inner, name))) ?? [];
    // Each file is copied after those that name it.
    take(["state.next.json", "state.json", "state.previous.json"]);
    take(list("").filter((name) => name.startsWith("journal-")));
    take(list("blobs"));
    return new StateFolder(copy()).load(warn);
  };
  const [, link] = await running.printed(/page: (http\S+)/);
  const osc = oscClient(Number(port));
  /** Waits until an address has the value `wanted`, or a value for which that function is true. */
  const reads = (address, wanted) =>
    until(() => osc.read(address).then(typeof wanted === "function" ? wanted : (value) => value === wanted));
  /** Kills the first "engine" or "bridge" process, and waits for the `count`th ready line. */
  const crash = (name, count = 2) => process.kill(pids[name], "SIGKILL") && ready(count);
  return Object.assign(running, { savedState, ready, crash, pids, osc, reads, link });
}
