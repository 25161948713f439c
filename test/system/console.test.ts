/** The real processes, with no sound device. */
import { rmSync } from "node:fs";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { FUSE, plugin } from "../rigs/engine/custom-plugins.js";
import { latent, oneTrack } from "../rigs/engine/test-mixer.js";
import { scratch, scratchHome } from "../rigs/files.js";
import { IMPATIENT, oscClient, startConsole, startSilent } from "../rigs/processes/console.js";
import { CLI, isAlive, launch, launchLockstep, lockstep, run } from "../rigs/processes/launch.js";
import { describeWith } from "../rigs/runner/requirements.js";
import { hex } from "../rigs/surfaces/mackie-unit.js";
import { serialFlags, serialUnit } from "../rigs/surfaces/serial-devices.js";
import { until } from "../rigs/wait.js";

const SHOW = {
  tracks: { vox: { name: "Vocal", input: 1, eq: [{}], inserts: [latent(0)], to: ["main"] }, main: { output: [1, 2] } },
};
const start = (...flags) => startSilent(scratch()("show.yaml", SHOW), ...flags);

test.each(["SIGINT", "SIGTERM"])("the demo plays quietly until %s ends all processes cleanly", async (signal) => {
  const running = await startConsole(["--driver", "none"]);
  for (const id of ["kick", "snare", "hats", "bass", "keys", "guitar", "lead", "main"]) {
    await running.reads(`/tracks/${id}/meter`, (value) => value > -30);
  }
  expect(await running.osc.read("/tracks/main/fader")).toBe(-20);
  expect(await running.osc.read("/status/load")).toBeGreaterThan(0);
  expect([await running.stop(signal), running.stderr]).toEqual([0, ""]);
  expect(Object.values(running.pids).filter(isAlive)).toEqual([]);
});

test("OSC sets, clamps and reads values, and notifies subscribers", async () => {
  const { osc } = await start();
  const follower = oscClient(osc.port);
  follower.send("/subscribe");
  await follower.read("/tempo");
  osc.send("/tracks/vox/fader", 99);
  osc.send("/tracks/vox/mute", true);
  osc.send("/tracks/vox/eq/1/type", "notch");
  osc.send("/tracks/vox/to/main/level", -Infinity);
  const expected = [
    ["/tracks/vox/fader", 10],
    ["/tracks/vox/mute", 1],
    ["/tracks/vox/eq/1/type", "notch"],
    ["/tracks/vox/to/main/level", -Infinity],
  ];
  for (const [address, value] of expected) expect(await osc.read(address)).toBe(value);
  await follower.read("/tempo");
  expect(follower.received.filter(([address]) => address !== "/tempo")).toEqual(expected);
});

test("OSC reports mistakes on /error, and drops and counts invalid packets", async () => {
  const { osc } = await start();
  const errorOf = (...message) => oscClient(osc.port).ask("/error", ...message);
  expect(await errorOf("/tracks/vux/fader", 0)).toMatch('Did you mean "vox"?');
  expect(await errorOf("/status/xrun")).toMatch('Did you mean "xruns"?');
  expect(await errorOf("/tracks/vox/fader", "loud")).toMatch("not a number of dB");
  expect(await errorOf("/tracks/vox/fader", Number.NaN)).toMatch("not a number");
  expect(await errorOf("/tracks/vox/fader", 1, 2)).toMatch("takes one");
  expect(await errorOf("/tracks/vox/meter", 1)).toMatch("read, but not set");
  expect(await errorOf("/tracks/vox/inserts/latency/samples", 500_000)).toMatch("limit of 10 s");
  await until(async () => (await osc.read("/tracks/vox/inserts/latency/samples")) === 0);
  for (const garbage of [hex("00"), hex("FF FF FF FF"), Buffer.from("/tracks/vox/fader\0\0\0,f\0\0")])
    osc.sendBytes(garbage);
  expect([await osc.read("/status/dropped/osc"), await osc.read("/tracks/vox/fader")]).toEqual([3, 0]);
});

describeWith(["liblo"], "liblo", () => {
  test("its oscsend is understood", async () => {
    const { osc } = await start();
    for (const [type, value] of [
      ["f", -6.5],
      ["i", -12],
      ["d", -3.25],
      ["h", -7],
      ["s", -9],
    ]) {
      await run("oscsend", ["127.0.0.1", osc.port, "/tracks/vox/fader", type, value]);
      expect(await osc.read("/tracks/vox/fader")).toBe(value);
    }
  });
});

test("a killed engine comes back with the same mix, even if the show's file has been broken meanwhile", async () => {
  const path = scratch();
  const running = await startSilent(path("show.yaml", SHOW));
  running.osc.send("/tracks/vox/fader", -Infinity);
  // A fresh bridge knows only what the engine has told it.
  await running.osc.read("/tracks/vox/fader");
  await running.crash("bridge");
  path("show.yaml", "tracks: [");
  process.kill(running.pids.engine, "SIGKILL");
  expect((await running.ready(3)).engine).not.toBe(running.pids.engine);
  expect(await running.osc.read("/tracks/vox/fader")).toBe(-Infinity);
});

test("a tapped tempo and a recalled preset survive an engine restart, even if the preset files change", async () => {
  const home = scratchHome();
  const preset = home("presets/echo.mine.yaml", { type: "echo", bars: "1/8" });
  const inserts = [{ type: "hostdelay" }, { type: "echo", preset: "mine" }];
  const running = await startSilent(home("show.yaml", oneTrack({ inserts })));
  const { osc } = running;
  const reads = (address, value) => running.reads(`/tracks/a/inserts/${address}`, value);
  osc.send("/tracks/a/inserts/echo/sync", 1);
  await reads("echo/sounding", 2);
  await running.printed(/warning: .*echo: only 2 of its echoes/);
  expect(await osc.ask("/error", "/tracks/a/inserts/echo/sounding", 1)).toMatch("read, but not set");
  expect(await osc.ask("/error", "/tracks/a/inserts/echo/preset", "slapbak")).toMatch('Did you mean "slapback"');

  const tempo = await until(async () => {
    osc.send("/tempo/tap");
    await sleep(300);
    const bpm = await osc.read("/tempo");
    return bpm !== 120 && bpm;
  });
  osc.send("/tracks/a/inserts/hostdelay/preset", "dub");
  await reads("hostdelay/preset", "dub");
  osc.send("/tracks/a/inserts/hostdelay/loop/bitmangler/lpf", 1234);
  // When the readout changes, the engine has handled every earlier message.
  osc.send("/tracks/a/inserts/echo/bars", "1/16");
  await reads("echo/sounding", 1);
  await running.crash("bridge");
  rmSync(preset);
  home("presets/hostdelay.dub.yaml", { type: "hostdelay" });
  await running.crash("engine", 3);
  await reads("hostdelay/loop/bitmangler/lpf", 1234);
  expect(await osc.read("/tempo")).toBe(tempo);
  expect(running.stderr).not.toMatch("not restored");
});

test("a plug-in that throws on the audio thread is bypassed with a warning, and the engine carries on", async () => {
  const home = scratchHome();
  home("plugins/fuse.cjs", FUSE);
  const inserts = [{ type: "custom", plugin: "fuse" }];
  const running = await startSilent(home("show.yaml", oneTrack({ inserts })));
  running.osc.send("/tracks/a/inserts/custom/controls/Blow", 1);
  await running.printed(/warning: .*"fuse" failed: it blew. It is bypassed/);
  expect(await running.osc.read("/tracks/a/inserts/custom/controls/blow")).toBe(1);
  expect([await running.stop(), running.stdout.match(/ready/g).length]).toEqual([0, 1]);
});

test("a plug-in that kills the engine at some value comes back bypassed, and one that was edited still runs", async () => {
  const home = scratchHome();
  // The crash is delayed, so that the engine has already reported the value.
  const crashSoon = 'if ((globalThis.calls = (globalThis.calls ?? 0) + 1) > 90) process.kill(process.pid, "SIGKILL")';
  home("plugins/fuse.cjs", FUSE.replace('throw new Error("it blew")', crashSoon));
  home("plugins/edited.cjs", plugin("() => {}", "{ depth: { default: 0 } }"));
  const inserts = [
    { type: "custom", plugin: "fuse" },
    { type: "custom", id: "other", plugin: "edited", controls: { depth: 0.3 } },
  ];
  const running = await startSilent(home("show.yaml", oneTrack({ inserts })));
  home("plugins/edited.cjs", plugin("() => {}", "{ amount: { default: 0.5 } }"));
  running.osc.send("/tracks/a/inserts/custom/controls/blow", 1);
  await running.printed(/warning: .*"fuse" failed: it crashed .* It is bypassed/);
  await running.reads("/tracks/a/inserts/other/controls/amount", 0.5);
});

test("with --patience, an engine that pauses is not restarted, and counts a dropout", async () => {
  const { osc, pids } = await start();
  const before = await osc.read("/status/xruns");
  process.kill(pids.engine, "SIGSTOP");
  await sleep(1000);
  process.kill(pids.engine, "SIGCONT");
  await expect(until(async () => (await osc.read("/status/xruns")) > before)).resolves.toBe(true);
});

test("an engine that stays frozen is replaced, and SIGHUP is ignored when there is no terminal", async () => {
  const running = await start(...IMPATIENT);
  running.child.kill("SIGHUP");
  process.kill(running.pids.engine, "SIGSTOP");
  expect(await running.ready(2)).toEqual({
    bridge: running.pids.bridge,
    engine: expect.toSatisfy((pid) => pid !== running.pids.engine),
  });
  expect(running.stderr).toMatch("the engine has hung");
});

test("the engine and the bridge end when start is killed", async () => {
  const running = await start();
  await running.stop("SIGKILL");
  await expect(until(() => !Object.values(running.pids).some(isAlive))).resolves.toBe(true);
});

test("the engine and the bridge run separately, started in either order, and the engine survives a bad client", async () => {
  const path = scratch();
  const bridge = launchLockstep(["bridge", "--osc", 0, "--socket", path("socket")]);
  const osc = oscClient(Number((await bridge.printed(/127.0.0.1:(\d+)/))[1]));
  expect(await osc.ask("/error", "/tempo")).toMatch("the engine is not running");
  const flags = ["engine", path("show.yaml", SHOW), "--driver", "none", "--socket", path("socket")];
  const engine = launchLockstep(flags);
  await bridge.printed(/ready bridge=/);
  for (const garbage of ["not JSON\n", '{"type":"set"}\n', "null\n", "x".repeat(500_000)]) {
    const client = connect(path("socket"))
      .on("error", () => {})
      .resume();
    client.write(garbage);
    await new Promise((resolve) => client.on("close", resolve));
  }
  expect(await lockstep(flags)).toMatchObject({ code: 1, stderr: expect.stringMatching("another engine is running") });
  expect(await osc.read("/tracks/vox/name")).toBe("Vocal");
  expect([await engine.stop(), await bridge.stop()]).toEqual([0, 0]);
});

test.each([
  ["a show that is missing", ["no-such.yaml"], /^no-such.yaml: there is no such file/],
  ["a profile that is missing", ["--driver", "none", "--surface", "makie@midi:x"], /Did you mean "mackie"/],
  ["a surface with no port", ["--surface", "mackie"], /PROFILE@midi:NAME/],
  ["no JACK", ["--driver", "jack"], /^jack: (no JACK server .*jackd -d alsa|the JACK library .*apt install jackd2)/],
  ["a device that is missing", ["--device", "no such card"], /jack: .*\nportaudio: /],
])("start with %s fails with the cause and the fix", async (_, flags, message) => {
  const { code, stdout, stderr } = await lockstep(["start", ...flags], { JACK_DEFAULT_SERVER: "lockstep-absent" });
  expect([code, stdout.includes("ready")]).toEqual([1, false]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test("an OSC port that is taken is named", async () => {
  const { osc } = await start();
  const { code, stderr } = await lockstep(["start", "--driver", "none", "--osc", osc.port]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(`127.0.0.1:${osc.port}: it is already in use`)]);
});

describeWith(["socat"], "in a terminal", () => {
  test("the demo draws live meters", async () => {
    const command = `EXEC:${process.execPath} ${CLI} start --driver none,pty,setsid,ctty`;
    const terminal = launch("socat", ["-u", command, "stdio"], { TERM: "xterm", NO_COLOR: "1" });
    const [, engine] = await terminal.printed(/ready engine=(\d+)/);
    await terminal.printed(/Kick +█+·* +-\d+ +0\.0/);
    await terminal.printed(/none, 48000 Hz, 256 frames, 5\.3 ms · load [\d.]+% · \d+ dropouts? · 100 BPM/);
    await terminal.stop();
    await until(() => !isAlive(Number(engine)));
  });
});

describeWith(["socat"], "a serial surface", () => {
  test("F2 syncs a delay and lights, F1 flashes, and MIDI clock sets the tempo", async () => {
    const path = scratch();
    const unit = await serialUnit(path("tty"));
    const show = path("show.yaml", oneTrack({ inserts: [{ type: "echo" }] }));
    const { osc } = await startSilent(show, ...serialFlags("mackie", path("tty")));
    await until(() => unit.leds[0x36] === 0x7f && unit.leds[0x37] === 0);
    unit.send("90 18 7F 90 18 00 90 37 7F 90 37 00");
    await until(() => unit.leds[0x37] === 0x7f);
    expect(await osc.read("/tracks/a/inserts/echo/sync")).toBe(1);

    // Each tick is sent when it is due, however late the one before it was.
    const startMs = performance.now();
    let ticks = 0;
    const ticker = setInterval(() => {
      for (; ticks * 25 < performance.now() - startMs; ticks++) unit.send("F8");
    }, 1);
    await until(async () => Math.abs((await osc.read("/tempo")) - 100) < 2, 60_000).finally(() =>
      clearInterval(ticker),
    );
  });

  test("may be missing at the start, send garbage, be unplugged and return", async () => {
    const port = scratch()("tty");
    const running = await start("--surface", `mackie@serial:${port}:31250`);
    await running.printed(/no such serial port.*lockstep devices/);
    const first = await serialUnit(port);
    await until(() => first.row(0)[0] === "Vocal");
    first.send("01 02 F5 90 68 7F E0 00 40");
    await running.reads("/tracks/vox/fader", (value) => value < -9);
    expect(await running.osc.read("/status/dropped/serial")).toBe(3);

    await first.unplug();
    const second = await serialUnit(port);
    await until(() => second.faders[0] === 8192 && second.row(1)[0] === "-10.0");
    expect(running.stdout.match(/ready/g)).toHaveLength(1);
  });
});
