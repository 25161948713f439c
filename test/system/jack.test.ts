/** The real processes, passing real-time audio through a JACK server. */
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { IMPATIENT, startConsole } from "../rigs/console.js";
import { scratch } from "../rigs/files.js";
import { startJack, TEST_TONE } from "../rigs/jack.js";
import { oneTrack } from "../rigs/mix.js";
import { describeWith } from "../rigs/needs.js";
import { launch, until } from "../rigs/processes.js";
import { serialUnit } from "../rigs/serial.js";
import { referenceRig } from "../rigs/shows.js";
import { clickDb, peakDb, rmsDb } from "../rigs/signals.js";

const TONE_RMS_DB = TEST_TONE.levelDb - 10 * Math.log10(2);

const startOn = (jack, show, ...flags) => startConsole([scratch()("show.yaml", show), ...flags], jack.env);

/** Waits for a port to carry the test tone, changed by this much. */
function expectLevel(jack, port, changeDb) {
  return until(async () => expect(rmsDb(await jack.record(port)) - TONE_RMS_DB).toBeCloseTo(changeDb, 1) ?? true);
}

async function passingTone(...flags) {
  const jack = await startJack();
  const running = await startOn(jack, oneTrack(), "--driver", "jack", "--no-connect", ...flags);
  await jack.playToneInto("lockstep:in_1");
  await expectLevel(jack, "lockstep:out_1", 0);
  return { jack, running };
}

describeWith(["jack", "socat"], "JACK and a serial surface", () => {
  test("a Mackie fader changes the recorded level by the right amount, and the meter comes back", async () => {
    const port = scratch()("tty");
    const unit = await serialUnit(port);
    const { jack } = await passingTone("--surface", `mackie@serial:${port}`);
    const recording = await jack.startRecording("lockstep:out_1", 2);
    // A quarter of the travel is -30 dB.
    unit.send("90 68 7F E0 00 20 90 68 00");
    expect(clickDb(await recording())).toBeLessThan(-52);
    await expectLevel(jack, "lockstep:out_1", -30);
    // The tone is at -14 dBFS before the fader, which is step 6.
    unit.take();
    await until(() => unit.messages.filter(([status, code]) => status === 0xd0 && code === 0x06).length > 2);
    expect([unit.faders[0], unit.row(1)[0]]).toEqual([4096, "-30.0"]);
  });
});

describeWith(["jack"], "JACK", () => {
  test("jack_iodelay reads the same through the console as through a bare connection", async () => {
    const jack = await startJack();
    const meter = launch("stdbuf", ["-o0", "jack_iodelay"], jack.env);
    const measure = async (...wires) => {
      for (const wire of wires) await jack.connect(...wire);
      meter.stdout = "";
      const [, frames] = await meter.printed(/([\d.]+) frames +[\d.]+ ms total/, 4);
      await jack.command("jack_disconnect", ...wires.at(-1));
      await meter.printed(/Signal below threshold/);
      return Number(frames);
    };
    const bare = await measure(["jack_delay:out", "jack_delay:in"]);
    await startOn(jack, oneTrack(), "--driver", "jack", "--no-connect");
    const through = await measure(["jack_delay:out", "lockstep:in_1"], ["lockstep:out_1", "jack_delay:in"]);
    expect([bare, through]).toEqual([expect.closeTo(256, 1), expect.closeTo(256, 1)]);
  });

  test.each(["SIGSTOP", "SIGKILL"])(
    "%s to the bridge leaves the audio untouched, and start brings it back",
    async (signal) => {
      const { jack, running } = await passingTone(...(signal === "SIGSTOP" ? IMPATIENT : []));
      running.osc.send("/tracks/a/fader", -6);
      await expectLevel(jack, "lockstep:out_1", -6);
      const recording = await jack.startRecording("lockstep:out_1", signal === "SIGSTOP" ? 7 : 3);
      process.kill(running.pids.bridge, signal);
      const samples = await recording();
      expect(rmsDb(samples) - TONE_RMS_DB).toBeCloseTo(-6, 2);
      expect(clickDb(samples)).toBeLessThan(-90);
      expect(await running.ready(2)).toEqual({
        engine: running.pids.engine,
        bridge: expect.toSatisfy((pid) => pid !== running.pids.bridge),
      });
      expect(await running.osc.read("/tracks/a/fader")).toBe(-6);
    },
  );

  test("stopping fades out, and leaves the server running smoothly", async () => {
    const { jack, running } = await passingTone();
    const recording = await jack.startRecording("lockstep:out_1", 3);
    expect(await running.stop()).toBe(0);
    const samples = await recording();
    expect([peakDb(samples) > -15, samples.at(-1), clickDb(samples) < -52]).toEqual([true, 0, true]);
    expect(jack.server.stdout + jack.server.stderr).not.toMatch(
      /lockstep (was not finished|cannot be removed)|SuspendRefNum|wait error/,
    );
  });

  test("the server may change its block, and a dropout is counted", async () => {
    const { jack, running } = await passingTone();
    await jack.command("jack_bufsize", 1024);
    await until(async () => (await running.osc.read("/status/block")) === 1024);
    await expectLevel(jack, "lockstep:out_1", 0);
    const before = await running.osc.read("/status/xruns");
    await until(async () => {
      jack.server.child.kill("SIGSTOP");
      await sleep(100);
      jack.server.child.kill("SIGCONT");
      return (await running.osc.read("/status/xruns")) > before;
    });
  });

  test("field fault 19: after cycles that it has missed, the sound fades back in", async () => {
    const jack = await startJack({ period: 1024, synchronous: false });
    const running = await startOn(jack, oneTrack(), "--driver", "jack", "--no-connect");
    await jack.playToneInto("lockstep:in_1");
    const hasFadeIn = (samples) =>
      samples.some((sample, frame) => {
        if (sample === 0 || frame < 1024 || samples[frame - 1] !== 0) return false;
        const [gap, start, end] = [-1024, 0, 960].map((from) =>
          peakDb(samples.subarray(frame + from, frame + from + 200)),
        );
        return gap === -Infinity && start < end - 12 && end > TEST_TONE.levelDb - 1;
      });
    await until(async () => {
      const recording = await jack.startRecording("lockstep:out_1", 1);
      process.kill(running.pids.engine, "SIGSTOP");
      await sleep(150);
      process.kill(running.pids.engine, "SIGCONT");
      return hasFadeIn(await recording());
    });
    expect(await running.osc.read("/status/xruns")).toBeGreaterThan(0);
  });

  test("auto picks JACK and says so, wires the demo's outputs, and opens no input", async () => {
    const jack = await startJack();
    const running = await startConsole([], jack.env);
    expect(running.stdout).toMatch('driver jack, JACK client "lockstep", 48000 Hz');
    expect((await jack.command("jack_lsp", "lockstep")).stdout).toBe("lockstep:out_1\nlockstep:out_2\n");
    expect(await jack.connectionsOf("lockstep:out_2")).toEqual(["system:playback_2"]);
    expect(peakDb(await jack.record("lockstep:out_1", 2))).toSatisfy((db) => db > -30 && db < -18);
  });

  test("it starts, wires and stops on a server that drops out all the time", async () => {
    const jack = await startJack({ period: 16, rateHz: 96_000, synchronous: false, channels: 64 });
    const running = await startOn(jack, referenceRig(), "--driver", "jack");
    expect(await jack.connectionsOf("lockstep:out_2")).toEqual(["system:playback_2"]);
    expect(await running.stop()).toBe(0);
  });
});

describeWith(["jack", "portaudio"], "PortAudio", () => {
  test("it passes audio, and follows a fader", async () => {
    const jack = await startJack();
    const running = await startOn(
      jack,
      oneTrack({ output: 2 }),
      "--driver",
      "portaudio",
      "--device",
      "system",
      "--block",
      1024,
    );
    await jack.playToneInto("PortAudio:in_0");
    running.osc.send("/tracks/a/fader", -12);
    await expectLevel(jack, "PortAudio:out_1", -12);
    expect(peakDb(await jack.record("PortAudio:out_0"))).toBe(-Infinity);
    expect(await running.stop()).toBe(0);
  });
});
