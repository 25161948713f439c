import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { delayed, melody, scaled } from "../../rigs/audio/microphones.js";
import { between, difference, noise, rmsDb } from "../../rigs/audio/signals.js";
import { readWav, scratch, writeWav } from "../../rigs/files.js";
import { lockstep } from "../../rigs/processes/launch.js";

const SOURCE = melody(1, 1.5);
const CHANNELS = [SOURCE, scaled(delayed(SOURCE, 48.5), -1), delayed(SOURCE, -96), noise(7, -20, 1.5)];

test("align prints each offset in samples, ms and cm, or why there is none", async () => {
  const { code, stdout } = await lockstep(["align", writeWav(scratch()("kit.wav"), CHANNELS)]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/2 +kit.wav:2 +48.50 +1.010 +34.7 +inverted +0.9\d +0.00 +by correlation/);
  expect(stdout).toMatch(/3 +kit.wav:3 +-96.00 +-2.000 +-68.6 +normal +0.9\d +144.50 /);
  expect(stdout).toMatch(/4 +kit.wav:4 .*no answer: it has too little in common with the reference/);
});

test("align takes several files in order, with any reference, of any length and with bad samples", async () => {
  const path = scratch();
  const files = [
    writeWav(path("z.wav"), CHANNELS.slice(0, 2)),
    writeWav(path("a.wav"), [
      between(CHANNELS[2], 0, 1.3).map((sample, frame) => (frame === 9000 ? Number.NaN : sample)),
    ]),
    writeWav(path("m.wav"), [CHANNELS[3]]),
  ];
  const { stdout } = await lockstep(["align", ...files, "--reference", 3, "--range", "5,0 ms", "--json"]);
  const near = (value) => expect.closeTo(value, 1);
  expect(JSON.parse(stdout)).toMatchObject({
    rate: 48_000,
    channels: [
      { offset: near(96), inverted: false, delay: near(48.5) },
      { offset: near(144.5), inverted: true, delay: 0 },
      { offset: 0, inverted: false, delay: near(144.5), confidence: 1 },
      { offset: null, inverted: false, delay: 0, confidence: 0, reason: "unrelated" },
    ],
  });
});

test("--out writes the aligned channels in full, and leaves a channel with no answer unchanged", async () => {
  const path = scratch();
  await lockstep(["align", writeWav(path("in.wav"), CHANNELS), "--out", path("out.wav")]);
  const outputs = readWav(path("out.wav"));
  expect(outputs[0].length).toBe(SOURCE.length + 145);
  const wanted = between(delayed(SOURCE, 48.5), 0.01, 1.49);
  // The source's noise reaches half the rate, where no short filter can delay by half a sample.
  for (const output of outputs.slice(0, 3)) {
    expect(rmsDb(difference(wanted, between(output, 0.01))) - rmsDb(wanted)).toBeLessThan(-35);
  }
  expect(rmsDb(difference(CHANNELS[3], outputs[3]))).toBe(-Infinity);
});

test.each([
  [["mono.wav"], "mono.wav: there is only one channel."],
  [["mono.wav", "slow.wav"], "slow.wav: its rate is 44100 Hz, but"],
  [["mono.wav", "gone.wav"], "gone.wav: "],
  [["mono.wav", "mono.wav", "--reference", "3"], "--reference 3: there are only 2 channels."],
  [["mono.wav", "mono.wav", "--range", "0"], "It must be a number from 1 to 1000."],
  [["mono.wav", "mono.wav", "--out", "mono.wav"], "cannot also be the output."],
])("%j is refused, and harms no file", async (args, message) => {
  const path = scratch();
  writeWav(path("slow.wav"), [SOURCE], 44_100);
  const before = readFileSync(writeWav(path("mono.wav"), [SOURCE]));
  const { code, stdout, stderr } = await lockstep([
    "align",
    ...args.map((arg) => (arg.endsWith(".wav") ? path(arg) : arg)),
  ]);
  expect([code, stdout, stderr]).toEqual([1, "", expect.stringContaining(message)]);
  expect(readFileSync(path("mono.wav")).equals(before)).toBe(true);
});
