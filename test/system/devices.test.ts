/** Choosing a device, and what the user is told when that goes wrong. */

import { once } from "node:events";
import { chmodSync, mkdirSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { firstValueFrom } from "rxjs";
import { expect, onTestFinished, test, vi } from "vitest";
import { lockStateFolder } from "../../bridge/cli/common/state-folder.js";
import { checkWebPort } from "../../bridge/cli/doctor/control.js";
import { linuxGovernor } from "../../bridge/cli/doctor/timing.js";
import { EngineClient } from "../../bridge/client/engine-client.js";
import { linkToEngine } from "../../bridge/transports/engine-link.js";
import { EngineSupervisor } from "../../dist/bridge/cli/console/engine-supervisor.js";
import { silentInputCheck } from "../../engine/server/warnings.js";
import { noise } from "../rigs/audio/signals.js";
import { oneTrack, TestMixer } from "../rigs/engine/test-mixer.js";
import { scratch, scratchHome } from "../rigs/files.js";
import { startJack } from "../rigs/platforms/jack.js";
import { IMPATIENT, startConsole, startOn } from "../rigs/processes/console.js";
import { lockstep } from "../rigs/processes/launch.js";
import { describeWith } from "../rigs/runner/requirements.js";
import { until } from "../rigs/wait.js";

test("with no device, --rate is obeyed and the latency is one block", async () => {
  const running = await startConsole(["--driver", "none", "--rate", "96k", "--block", 192]);
  expect(await Promise.all(["/status/rate", "/status/latency"].map(running.osc.read))).toEqual([96_000, 2]);
});

/** An engine under its supervisor, with no bridge. */
async function supervised(path, flags) {
  const state = await lockStateFolder(undefined, path("state"));
  const job = { show: path("show.yaml", oneTrack()), socket: path("socket"), connect: true, patience: 100, ...flags };
  const client = new EngineClient(linkToEngine(job.socket));
  const engine = new EngineSupervisor({ job, state, print() {}, onReady() {}, onFailure() {} });
  onTestFinished(() => engine.stop().then(() => client.close()));
  const runs = (isAsWanted) => until(() => engine.isReady && client.isConnected && isAsWanted());
  const runsAt = (rateHz) => runs(() => client.meters.status.rate === rateHz);
  await runsAt(48_000);
  return { engine, client, runs, runsAt, read: (address) => client.settings.get(address).value };
}

test("an engine that is restarted with new settings keeps its mix, and returns to the old ones on failure", async () => {
  const { engine, client, runsAt, read } = await supervised(scratch(), { driver: "none" });
  const serial = client.set("/tracks/a/fader", -7);
  await until(() => !client.isPending(serial));

  const change = engine.changeDevice({ rate: 44_100 });
  await expect(engine.changeDevice({ rate: 96_000 })).rejects.toThrow("already being restarted");
  await change;
  await runsAt(44_100);
  // The second time, the reason has to be given again.
  for (const rate of [96_000, 88_200]) {
    await expect(engine.changeDevice({ driver: "wasapi", rate })).rejects.toThrow("WASAPI is part of Windows");
    await runsAt(44_100);
  }
  expect(read("/tracks/a/fader")).toBe(-7);
});

test("another show starts with its own levels, and each show keeps its mix in its own folder", async () => {
  const path = scratchHome();
  const { engine, client, runs, read } = await supervised(path, { driver: "none" });
  const changeTo = (name) => engine.changeShow(path(name)).then(() => runs(() => client.name === name));
  const levels = () => [read("/tracks/a/fader"), read("/tracks/a/mute")];
  path("b.yaml", { name: "b.yaml", ...oneTrack({ fader: -30, mute: true }) });
  path("c.yaml", { name: "c.yaml", ...oneTrack({ fader: -50 }) });

  await changeTo("b.yaml");
  expect(levels()).toEqual([-30, true]);
  client.set("/tracks/a/fader", -33);
  await firstValueFrom(client.handled$);
  await expect(engine.changeShow(path("wrong.yaml", "tracks: 7"))).rejects.toThrow("wrong.yaml:1");
  await runs(() => true);
  expect([client.name, ...levels()]).toEqual(["b.yaml", -33, true]);

  await changeTo("c.yaml");
  expect(levels()).toEqual([-50, false]);
  await changeTo("b.yaml");
  expect(levels()).toEqual([-33, true]);
});

test("doctor says when the web UI's port is in use, and how to find what has it", async () => {
  const other = createServer().listen(0, "127.0.0.1");
  await once(other, "listening");
  const { port } = other.address();
  expect(await checkWebPort(port)).toMatchObject({ ok: false, cure: expect.stringContaining("--http") });
  await once(other.close(), "close");
  expect((await checkWebPort(port)).ok).toBe(true);
});

test("inputs that give exact silence for seconds are reported once, as on a Mac with no permission", () => {
  const warningsWith = (input) => {
    const [mixer, warnings] = [new TestMixer(oneTrack()), []];
    const poll = silentInputCheck(mixer.mixer, (warning) => warnings.push(warning));
    mixer.run([input]);
    for (let polls = 0; polls < 1000; polls++) poll();
    return warnings;
  };
  expect(warningsWith(new Float32Array(64))).toEqual([expect.stringMatching(/perfectly silent.*microphone/)]);
  expect(warningsWith(noise(1, -120, 0.004))).toEqual([]);
});

test("doctor says which governor slows the processor", () => {
  const path = scratch();
  mkdirSync(path("policy0"));
  path("policy0/scaling_governor", "performance\n");
  expect(linuxGovernor(path()).ok).toBe(true);
  mkdirSync(path("policy1"));
  path("policy1/scaling_governor", "powersave\n");
  expect(linuxGovernor(path())).toMatchObject({ ok: false, cure: expect.stringContaining("cpupower") });
});

describeWith(["jack", "portaudio"], "with a JACK server", () => {
  test("doctor lists the devices and a fix for each problem, as JSON and as text", async () => {
    const jack = await startJack();
    const { ok, checks } = JSON.parse((await lockstep(["doctor", "--json"], jack.env)).stdout);
    expect(checks).toContainEqual({ name: "driver jack", ok: true, found: ["system (2 in, 2 out)"] });
    expect(checks.map(({ name }) => name).join()).toMatch(/priority.*locking.*governor.*MIDI.*serial.*port/);
    const lacks = checks.filter((check) => !check.ok);
    expect([ok, lacks.filter(({ cure }) => !cure)]).toEqual([lacks.length === 0, []]);
    const { code, stdout } = await lockstep(["doctor"], jack.env);
    expect([code, lacks.filter(({ cure }) => !stdout.includes(cure))]).toEqual([0, []]);
  });

  test("doctor --loop is quiet, and says so when there is no cable", async () => {
    const jack = await startJack({ synchronous: false, period: 1024 });
    const doctor = lockstep(["doctor", "--loop", "2:1"], jack.env);
    await until(async () => String(await jack.connectionsOf("lockstep:out_2")) === "system:playback_2");
    const peak = Math.max(...(await jack.record("lockstep:out_2", 2)));
    expect(20 * Math.log10(peak)).toBeCloseTo(-40, 0);
    expect(await doctor).toMatchObject({
      code: 1,
      stderr: expect.stringMatching("nothing came back from output 2 to input 1"),
    });
  });

  test("doctor --loop refuses a channel that the card lacks, before it makes any sound", async () => {
    const { code, stderr } = await lockstep(["doctor", "--loop", "9:1"], (await startJack()).env);
    expect([code, stderr]).toEqual([1, expect.stringMatching('this needs output 9, but "system" has 2')]);
  });

  test("a change to a rate that the server refuses is rejected, and the old rate goes on", async () => {
    for (const [name, value] of Object.entries((await startJack()).env)) vi.stubEnv(name, value);
    onTestFinished(() => vi.unstubAllEnvs());
    const { engine, runsAt } = await supervised(scratch(), { driver: "jack" });
    await expect(engine.changeDevice({ rate: 96_000 })).rejects.toThrow("runs at 48000 Hz, and not 96000");
    await runsAt(48_000);
  });

  test("without the right to real-time priority the console runs, and warns with the cure", async () => {
    const { env } = await startJack();
    const dropRight = process.getuid() === 0 ? "setpriv --bounding-set -sys_nice" : "";
    const node = scratch()("node", `#!/bin/sh\nexec prlimit --rtprio=0 ${dropRight} ${process.execPath} "$@"\n`);
    chmodSync(node, 0o755);
    const running = await startOn(
      { env: { ...env, TEST_NODE: node, DBUS_SYSTEM_BUS_ADDRESS: "disabled:" } },
      oneTrack(),
    );
    await running.printed(/no real-time priority.*rtprio/);
  });

  test("a wrong name or rate is refused with the choices, and the saved mix is untouched", async () => {
    const [jack, path] = [await startJack(), scratch()];
    const flags = [path("show.yaml", oneTrack()), "--state", path("state")];
    const first = await startConsole(flags, jack.env, []);
    first.osc.send("/tracks/a/fader", -7);
    await first.reads("/tracks/a/fader", -7);
    await first.stop();
    const saved = readFileSync(path("state/state.json"), "utf8");
    for (const [wrong, message] of [
      ["--device sistem", /JACK has no device "sistem". Did you mean "system".*PortAudio has no device.*Kit: system"/s],
      ["--fresh --driver jack --input-device X32", /no input device "X32". Choose from "system"/],
      ["--rate 44100", /runs at 48000 Hz, and not 44100.*--rate 48000/],
      ["--driver portaudio --device system --rate 96000", /does not run at 96000 Hz. Choose --rate from 48000\./],
    ]) {
      const { code, stderr } = await lockstep(
        ["start", "--no-http", "--no-detect", ...flags, ...wrong.split(" ")],
        jack.env,
      );
      expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
    }
    expect(readFileSync(path("state/state.json"), "utf8")).toBe(saved);
  });

  test("auto skips a server that hangs, and says what it tried", async () => {
    const jack = await startJack();
    jack.server.child.kill("SIGSTOP");
    try {
      const running = await startOn(jack, oneTrack(), ...IMPATIENT);
      expect(running.stdout).toMatch(/not using jack: it did not answer within 4 s.*audio: driver (portaudio|none)/s);
      expect(running.stderr).not.toMatch("ended");
    } finally {
      jack.server.child.kill("SIGCONT");
    }
  });

  test("PortAudio waits for a device that disappears, and resumes with the same mix", async () => {
    const jack = await startJack();
    const running = await startOn(jack, oneTrack(), "--driver", "portaudio", "--device", "system");
    running.osc.send("/tracks/a/fader", -7);
    await running.reads("/tracks/a/fader", -7);
    await jack.server.stop();
    await running.printed(/audio has stopped/);
    await jack.boot({ rateHz: 44_100 });
    await running.ready(2);
    await running.reads("/status/rate", 44_100);
    expect(await running.osc.read("/tracks/a/fader")).toBe(-7);
  });
});
