/** Uses the real disk thread and real files. The mixer's blocks run in the test's own thread. */
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { Playback } from "../../../engine/player/playback.js";
import { Recorder } from "../../../engine/recorder/recorder.js";
import { channelsIn, openWavs } from "../../../engine/wav/multitrack.js";
import {
  between,
  clickDb,
  constant,
  dice,
  difference,
  gain,
  joined,
  noise,
  peakDb,
  signal,
  tone,
} from "../../rigs/audio/signals.js";
import { oneTrack, TestMixer } from "../../rigs/engine/test-mixer.js";
import { readWav, scratch, sox, writeWav } from "../../rigs/files.js";
import { until } from "../../rigs/processes/launch.js";
import { describeWith } from "../../rigs/runner/requirements.js";

function voice() {
  const said = [];
  return { said, note: (line) => said.push(line), warn: (line) => said.push(`warning: ${line}`) };
}

describe("recording", () => {
  const SHOW = { tracks: { a: { name: "../x", input: 1, trim: 20, output: 1 }, b: { name: "CON", input: [2, 3] } } };

  function recording(folder) {
    const running = new TestMixer(SHOW, 4, { block: 100, isRecordable: true });
    const { said, ...speaking } = voice();
    const recorder = new Recorder(running.mixer, running.mixer.recordRings, folder, speaking);
    onTestFinished(() => recorder.close());
    return { running, recorder, said, state: running.mixer.tree.runtime.record };
  }

  test("keeps every input unchanged across the end of the ring, with each take in its own folder", async () => {
    const path = scratch();
    mkdirSync(path("take-007"));
    const { running, recorder, state } = recording(path());
    const inputs = [1, 2, 3, 4].map((seed) => noise(seed, -6, 6));
    running.mixer.set("/record/on", 1);
    for (const second of [0, 3]) {
      running.run(inputs.map((input) => between(input, second, second + 3)));
      await until(() => state.seconds === second + 3);
    }
    for (const isOn of [1, 0, 1]) running.mixer.set("/record/on", isOn);
    running.run(inputs.map((input) => between(input, 0, 0.5)));
    await recorder.close();
    expect(readdirSync(path("take-008"))).toEqual(["01-x.wav", "02-con-l.wav", "03-con-r.wav", "04.wav"]);
    expect(readWav(path("take-008")).map((samples, index) => peakDb(difference(inputs[index], samples)))).toEqual(
      Array(4).fill(-Infinity),
    );
    // A folder of takes stands for the latest.
    expect([state.take, readWav(path())[3]]).toEqual([9, between(inputs[3], 0, 0.5)]);
  });

  test("a slow disk ends the take with a warning, and the recorded part is intact", async () => {
    const path = scratch();
    const { running, recorder, said, state } = recording(path());
    running.mixer.set("/record/on", 1);
    running.run(Array(4).fill(constant(0.5, 1)));
    await until(() => state.seconds === 1);
    // As if the thread had slept through six seconds.
    const { heap } = running.mixer;
    heap.exchange(heap.root.frames, 7 * 48_000);
    recorder.poll();
    await recorder.close();
    expect([state.on, said.slice(1)]).toEqual([
      false,
      [expect.stringMatching(/take-001: the recording has stopped after 1.0 s: the disk is too slow/)],
    ]);
    expect(readWav(path())[0]).toEqual(constant(0.5, 1));
  });

  test("a folder that cannot be made is only a warning", async () => {
    const { running, said, state } = recording(scratch()("file", "text"));
    running.mixer.set("/record/on", 1);
    await until(() => !state.on);
    expect(said).toEqual([expect.stringMatching(/^warning: .*file: the recording has stopped.*The show goes on/)]);
  });

  describeWith(["sox"], "sox", () => {
    test("reads a take that has not been closed", async () => {
      const path = scratch();
      const { running, state } = recording(path());
      running.mixer.set("/record/on", 1);
      running.run(Array(4).fill(constant(0.5, 1)));
      await until(() => state.seconds === 1);
      expect(sox(["-t", "wav", "-", "-t", "f32", "-"], readFileSync(path("take-001/04.wav"))).length).toBe(4 * 48_000);
    });
  });
});

describe("playing", () => {
  async function playing(path, show = oneTrack()) {
    const readers = openWavs([path]);
    for (const reader of readers) reader.close();
    const running = new TestMixer(show, 1, { playChannels: channelsIn(readers) });
    const { mixer } = running;
    const { play } = mixer.tree.runtime;
    play.on = true;
    const playback = new Playback(mixer, mixer.playRings, readers, voice());
    onTestFinished(() => playback.thread.terminate());
    await playback.prime();
    const { writtenFrames, readFrames } = mixer.playRings.cells;
    /** Mixes in pieces of 50 ms, and lets the thread keep ahead. The live input is at 0.9. */
    async function hear(seconds, ...changes) {
      for (const change of changes) mixer.set(...change);
      const pieces = [];
      for (let piece = 0; piece < seconds / 0.05; piece++) {
        playback.poll();
        do await sleep(1);
        while (
          playback.report.serial < playback.order.serial ||
          mixer.heap.read(writtenFrames) - mixer.heap.read(readFrames) < 9600
        );
        pieces.push(running.run([constant(0.9, 0.05)].map((samples) => samples.subarray(0, 2368))));
      }
      return pieces[0].map((_, side) => joined(...pieces.map((piece) => piece[side])));
    }
    return { hear, play, playback };
  }

  test("outputs the file's exact samples, stops at its end without a click, and starts again", async () => {
    const samples = signal(2, (frame) => 0.25 * Math.sin(frame / 40));
    const { hear, play, playback } = await playing(writeWav(scratch()("a.wav"), [samples]));
    const [out] = await hear(2.2);
    expect([peakDb(difference(samples, out)), clickDb(between(out, 1.9)) < -45]).toEqual([-Infinity, true]);
    await until(() => playback.poll() ?? !play.on);
    expect([play.position, peakDb((await hear(0.3, ["/play/start", 1]))[0]) > -13]).toEqual([2, true]);
  });

  test("stops, seeks, loops and hands back to the live input, without a click", async () => {
    // The value of each sample gives its position in the file.
    const { hear } = await playing(writeWav(scratch()("a.wav"), [signal(10, (frame) => frame / 480_000)]));
    const heard = [];
    const secondsAfter = async (...step) => {
      heard.push((await hear(...step))[0]);
      return 10 * heard.at(-1).at(-1);
    };
    await secondsAfter(0.2);
    expect(await secondsAfter(0.1, ["/play/stop", 1])).toBe(0);
    expect(await secondsAfter(0.1, ["/play/on", 1])).toBeCloseTo(0.32, 1);
    expect(await secondsAfter(0.4, ["/play/seek", 7])).toSatisfy((seconds) => seconds > 7 && seconds < 7.4);
    await secondsAfter(2, ["/play/from", 3], ["/play/to", 8], ["/play/loop", 1]);
    expect(heard.at(-1).reduce((a, b) => Math.max(a, b))).toBeCloseTo(0.8, 2);
    expect(10 * heard.at(-1).at(-1)).toSatisfy((seconds) => seconds > 4 && seconds < 4.4);
    expect(await secondsAfter(0.1, ["/play/source", "live"])).toBeCloseTo(9, 5);
    expect(clickDb(joined(...heard))).toBeLessThan(-52);
  });

  test("a loop holds when its end is marked at the place being heard, and no change to it clicks", async () => {
    const { hear, play } = await playing(
      writeWav(scratch()("a.wav"), [signal(10, (frame) => 0.1 + frame / 4_800_000)]),
    );
    const heard = await hear(0.5, ["/play/loop", 1]);
    heard.push(...(await hear(1, ["/play/to", 0.5])));
    expect(play.position).toBeLessThan(0.6);
    const { share } = dice(1);
    for (let round = 0; round < 150; round++) heard.push(...(await hear(0.05, ["/play/to", 0.05 + 0.2 * share()])));
    expect(clickDb(between(joined(...heard), 0.1))).toBeLessThan(-52);
  });

  test("stems at other rates keep their pitch, level and timing, and do not alias", async () => {
    const path = scratch();
    const stems = [
      [44_100, 1000],
      [44_100, 19_000],
      [96_000, 1000],
      [22_050, 5000],
      [96_000, 30_000],
    ];
    for (const [index, [rate, hz]] of stems.entries()) {
      writeWav(
        path(`${index}.wav`),
        [Float32Array.from({ length: rate }, (_, frame) => gain(-6) * Math.sin((2 * Math.PI * hz * frame) / rate))],
        rate,
      );
    }
    const tracks = Object.fromEntries(stems.map((_, index) => [`t${index}`, { input: index + 1, output: index + 1 }]));
    const outputs = await (await playing(path(), { tracks })).hear(0.6);
    for (const [index, [, hz]] of stems.entries()) {
      const expected = hz < 24_000 ? tone(hz, -6, 0.5) : constant(0, 0.5);
      expect(peakDb(between(difference(expected, outputs[index]), 0.01))).toBeLessThan(-90);
    }
  });
});
