/** The link between an engine and a bridge over TCP, on loopback. */
import { createHmac } from "node:crypto";
import { statSync } from "node:fs";
import { connect } from "node:net";
import { filter, firstValueFrom } from "rxjs";
import { expect, onTestFinished, test } from "vitest";
import { listeningLink } from "../../bridge/cli/common/network-link.js";
import { linkToEngine } from "../../bridge/transports/engine-link.js";
import { oneTrack } from "../rigs/engine/test-mixer.js";
import { scratch } from "../rigs/files.js";
import { engineArgs, startConsole } from "../rigs/processes/console.js";
import { bridgeCommandOf, connectClient, relayTo, serve } from "../rigs/processes/engine-link.js";
import { launchLockstep, lockstep } from "../rigs/processes/launch.js";
import { until } from "../rigs/wait.js";

const [FADER, MUTE] = ["/tracks/a/fader", "/tracks/a/mute"];
const BARE = ["--no-detect", "--no-http"];
const line = (message) => `${JSON.stringify(message)}\n`;
const MOVE = line({ type: "set", serial: 1, address: FADER, value: 10 });

const proof = (token, ...parts) => createHmac("sha256", token).update(JSON.stringify(parts)).digest("hex");
const firstLoss = (link) => firstValueFrom(linkToEngine(link).events$.pipe(filter(({ type }) => type === "lost")));

async function startEngine(flags = [], path = scratch()) {
  const engine = launchLockstep([...engineArgs(path), "--driver", "none", "--listen", 0, ...flags]);
  return Object.assign(engine, await bridgeCommandOf(engine), { local: await connectClient(path("socket")) });
}

/** Answers the challenge with `answer(nonce)`, and returns the message types received before the socket closes. */
function repliesTo({ host, port }, answer) {
  const socket = connect(port, host).on("error", () => {});
  onTestFinished(() => void socket.destroy());
  let received = "";
  socket.once("data", (text) => socket.write(answer(JSON.parse(text).nonce)));
  socket.on("data", (text) => {
    received += text;
  });
  return new Promise((resolve) => socket.on("close", () => resolve(received.match(/(?<="type":")\w+/g))));
}

test("a peer without the token gets only a challenge, and cannot block a bridge from connecting", async () => {
  const { link, local } = await startEngine(["--patience", 100]);
  expect(link.host).toBe("127.0.0.1");
  const answer = (given, version = "0.0.0") => line({ type: "answer", nonce: "n", proof: given, version });
  for (const garbage of [MOVE, "GET / HTTP/1.1\r\nHost: desk\r\n\r\n", "null\n", "\xff\x00\n", "x".repeat(600)]) {
    expect(await repliesTo(link, () => garbage)).toEqual(["challenge"]);
  }
  for (const wrong of ["", proof(link.token, "bridge", "an earlier challenge", "n")]) {
    expect(await repliesTo(link, () => answer(wrong) + MOVE)).toEqual(["challenge", "denied"]);
  }
  const otherVersion = (nonce) => answer(proof(link.token, "bridge", nonce, "n")) + MOVE;
  expect(await repliesTo(link, otherVersion)).toEqual(["challenge", "welcome"]);

  const idlers = Array.from({ length: 40 }, () => repliesTo(link, () => ""));
  await Promise.any(idlers);
  const relay = await relayTo(link);
  const remote = await connectClient({ ...link, port: relay.port });
  expect(remote.read(FADER)).toBe(0);
  remote.set(FADER, -6);
  await until(() => local.read(FADER) === -6);
  expect(relay.carried).not.toContain(link.token);
});

test("a bridge reports bad flags, an engine of another version, and a server that is not an engine", async () => {
  const failure = async (...flags) => (await lockstep(["bridge", ...BARE, ...flags], { LOCKSTEP_TOKEN: "" })).stderr;
  expect(await failure("--engine", "127.0.0.1:1")).toMatch(/needs the token .* LOCKSTEP_TOKEN\.\n$/);
  expect(await failure("--engine", "8421")).toMatch("Write HOST:PORT");

  const lossFrom = async (onConnection) =>
    firstLoss({ host: "127.0.0.1", port: (await serve(onConnection)).address().port, token: "right" });
  const engineWith = (token) => (socket) => {
    socket.write(line({ type: "challenge", nonce: "n" }));
    socket.once("data", (text) =>
      socket.write(
        line({ type: "welcome", version: "99.0.0", proof: proof(token, "engine", "n", JSON.parse(text).nonce) }),
      ),
    );
  };
  expect((await lossFrom(engineWith("right"))).reason).toMatch(/version "99.0.0", .* Install the same/);
  expect((await lossFrom(engineWith("wrong"))).reason).toMatch("not a Lockstep engine");
  expect((await lossFrom((socket) => socket.write("SSH-2.0\r\n"))).reason).toMatch("not a Lockstep engine");
});

test("the port and the token survive a crash, the token survives a stop, and --new-token revokes it", async () => {
  const path = scratch();
  const flags = [path("show.yaml", oneTrack()), "--driver", "none", "--listen", 0];
  const running = await startConsole(flags, {}, ["--state", path("state")]);
  const { link, args } = await bridgeCommandOf(running);
  expect(statSync(path("state/bridge-token")).mode & 0o077).toBe(0);
  const bridge = launchLockstep([...args.slice(0, 3), ...BARE, "--patience", 100], { LOCKSTEP_TOKEN: link.token });
  await bridge.printed(/ready bridge=/);
  process.kill(running.pids.engine, "SIGKILL");
  await bridge.printed(/is back/);
  await running.stop();

  expect(listeningLink(path("state"), { listen: {} }).token).toBe(link.token);
  const renewed = await startEngine(["--listen", link.port, "--new-token"], path);
  await bridge.printed(/the token is wrong.* Trying again/);
  await connectClient(renewed.link);
});

test("a move that a short outage delayed is not applied, and both ends notice a long outage", async () => {
  const engine = await startEngine();
  const relay = await relayTo(engine.link);
  const { local } = engine;
  const remote = await connectClient({ ...engine.link, port: relay.port });
  const levels = [];
  local.watch(FADER).subscribe(({ value }) => levels.push(value));
  const beats = () => relay.carried.match(/"beat"/g)?.length ?? 0;

  await until(() => beats() > 3);
  relay.cut();
  remote.set(FADER, 10);
  const beatsAtCut = beats();
  await until(() => beats() > beatsAtCut + 7);
  relay.mend();
  await until(() => remote.isConnected && remote.read(FADER) === 0);

  await until(() => local.read(MUTE) || void remote.set(MUTE, true, undefined, { restore: false }));
  relay.cut();
  remote.set(FADER, 10);
  local.set(FADER, -20);
  await until(() => !remote.isConnected && local.read(MUTE) === false);
  await engine.printed(/was dropped: it does not answer/);
  relay.mend();
  await until(() => remote.read(FADER) === -20 && remote.read(MUTE) === false);
  expect(levels).toEqual([0, -20]);
});
