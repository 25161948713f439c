import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import { connect } from "../../../bridge/library/index.js";
import { socketPath } from "../../../engine/remote.js";
import { scratch } from "../../rigs/files.js";
import { startConsole } from "../../rigs/processes/console.js";
import { bridgeCommandOf } from "../../rigs/processes/engine-link.js";
import { until } from "../../rigs/wait.js";

const FADER = "/tracks/bass/fader";

/** Keeps every other console on this machine out of the search. */
function scratchTemp() {
  const path = scratch();
  vi.stubEnv("TMPDIR", path());
  onTestFinished(() => vi.unstubAllEnvs());
  return path;
}

async function connected(options) {
  const connection = await connect(options);
  onTestFinished(() => connection.close());
  return connection;
}

async function silentServer(path) {
  const server = createServer((socket) => socket.resume()).listen(path);
  onTestFinished(() => void server.close());
  await once(server, "listening");
}

test("connect rejects when there is no console, when it does not answer, and when there are two", async () => {
  const path = scratchTemp();
  await expect(connect()).rejects.toThrow("no console is running");
  await expect(connect({ socket: path("none") })).rejects.toThrow(`${path("none")}: no console is running here`);
  await expect(connect({ state: path() })).rejects.toThrow('no "lockstep start" is running with this state folder');
  await silentServer(socketPath());
  await expect(connect({ timeoutMs: 50 })).rejects.toThrow("no console has answered for 0.05 s");
  await silentServer(socketPath("123"));
  await expect(connect()).rejects.toThrow(/several consoles.*123.sock, .*engine.sock/);
});

/** Across an engine restart, a set is delivered, an unanswered action rejects, and a watch continues. */
async function expectToSurviveRestart(running) {
  const connection = await connected({ socket: socketPath(String(running.child.pid)), timeoutMs: Infinity });
  const levels = [];
  connection.watch("/tracks/keys/fader", (level) => levels.push(level));
  process.kill(running.pids.engine, "SIGSTOP");
  const calls = Promise.allSettled([
    connection.set(FADER, -7),
    connection.trigger("/tempo/tap"),
    connection.set(FADER, -8),
  ]);
  process.kill(running.pids.engine, "SIGKILL");
  await until(() => !connection.isConnected || running.stderr.includes("Starting it again"));
  await connection.set("/tracks/bass/mute", true);
  expect((await calls).map(({ reason }) => reason?.message)).toEqual([
    undefined,
    "/tempo/tap: the engine ended before it answered, so this may or may not have been done.",
    undefined,
  ]);
  await running.reads(FADER, -8);
  running.osc.send("/tracks/keys/fader", -9);
  await until(() => levels.join() === "-5,-9");
}

test("a connection reads, sets, triggers and watches, rejects bad calls, and survives an engine restart", async () => {
  const path = scratchTemp();
  const running = await startConsole(["--driver", "none", "--listen", 0], {}, ["--state", path("state")]);
  const connection = await connected({ state: path("state") });
  const [levels, peaks] = [[], []];
  const stop = connection.watch(FADER, (level) => levels.push(level));
  connection.watch("/tracks/keys/meter", (peak) => peaks.push(peak));
  await connection.set(FADER, 99);
  expect(await running.osc.read("/name")).toBe(await connection.get("/name"));
  await running.reads(FADER, 10);
  running.osc.send(FADER, "-inf");
  await until(() => levels.length === 3 && peaks.some((peak) => peak > -60));
  stop();
  await Promise.all(Array.from({ length: 200 }, (_, step) => connection.set(FADER, -step / 10)));
  await running.reads(FADER, Math.fround(-19.9));
  expect(levels).toEqual([-2, 10, -Infinity]);

  await connection.trigger("/show/add", "/tracks/sax { input: 9 }");
  expect([await connection.get("/tracks/sax/mute"), connection.addresses()]).toEqual([
    false,
    expect.arrayContaining(["/tracks/sax/meter"]),
  ]);
  for (const [call, message] of [
    [() => connection.get("/tracks/bas/fader"), 'Did you mean "bass"?'],
    [() => connection.set(FADER, "loud"), `${FADER}: `],
    [() => connection.set(FADER, undefined), "takes one number, switch or word"],
    [() => connection.set(FADER, Number.NaN), "NaN is not a number"],
    [() => connection.set("/status/load", 0), "can be read, but not set"],
    [() => connection.set("/tempo/tap", 1), "is an action"],
    [() => connection.trigger(FADER), "is a value"],
    [() => connection.trigger("/scene/recall"), "this needs a name"],
    [() => connection.trigger("/scene/recall", "Absent"), /scene.*"Absent"/],
    [async () => connection.watch("/nothing", () => {}), "there is no address"],
  ]) {
    await expect(call()).rejects.toThrow(message);
  }

  const { link: engine } = await bridgeCommandOf(running);
  expect(await (await connected({ engine })).get("/tracks/sax/mute")).toBe(false);
  await expect(connect({ engine: { ...engine, token: "wrong" } })).rejects.toThrow(/127.0.0.1:\d+: the token is wrong/);
  await expect(connect({ engine: { ...engine, port: "8421" } })).rejects.toThrow("its port as a number");

  await expectToSurviveRestart(running);
  const last = connection.set(FADER, -1);
  await Promise.all([connection.close(), last, running.reads(FADER, -1)]);
  await expect(connection.get(FADER)).rejects.toThrow("the connection has been closed");
});
