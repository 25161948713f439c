import { expect, test } from "vitest";
import { between, clickDb, constant, frames, joined, noise, peakDb, tone } from "../../rigs/audio/signals.js";
import { nullingPaths, oneTrack, showOf, TestMixer } from "../../rigs/engine/test-mixer.js";

const EXTERNAL = { type: "external", send: 2, return: 2 };
const BLOCK = 64;

/** Runs with output 2 looped to input 2. `gear(past)` returns one sample; `past(n)` is what was sent n frames ago. */
function withOutboard(show, input, gear, events) {
  const running = new TestMixer(show, 2, { block: BLOCK });
  const [out, sent] = [0, 1].map(() => new Float32Array(input.length));
  for (let start = 0; start + BLOCK <= input.length; start += BLOCK) {
    for (const [seconds, ...change] of events) if (frames(seconds) === start) running.mixer.set(...change);
    const back = Float32Array.from({ length: BLOCK }, (_, frame) => gear((late) => sent[start + frame - late] ?? 0));
    const blocks = running.run([input.subarray(start, start + BLOCK), back]);
    out.set(blocks[0], start);
    sent.set(blocks[1], start);
  }
  return { out, notes: running.notes, read: running.read };
}

const PING = [[0.1, "/tracks/bus/inserts/external/ping", 1]];

test.each([64, 777, 48_000])("a ping finds a round trip of %i samples, and the paths then null", (trip) => {
  const { out, read } = withOutboard(nullingPaths(EXTERNAL), noise(1, -12, 4), (past) => past(trip), PING);
  expect(read("/tracks/bus/inserts/external/samples")).toBe(trip);
  expect([peakDb(between(out, 0, 0.1)) > -20, peakDb(between(out, 3))]).toEqual([true, -Infinity]);
});

test("a ping finds the round trip through gear that is quiet, dull, noisy and inverting", () => {
  const hiss = noise(3, -50, 2);
  let frame = 0;
  const gear = (past) => hiss[frame++] - 0.02 * (past(299) + 2 * past(300) + past(301));
  const { notes } = withOutboard(nullingPaths(EXTERNAL), tone(200, -12, 1.5), gear, PING);
  expect(notes).toEqual([
    "/tracks/bus/inserts/external: the round trip is 300 samples (6.25 ms), and inverts the polarity.",
  ]);
});

test.each([
  ["silence", constant(0, 2)],
  ["noise", noise(2, -12, 2)],
  ["a tone", tone(440, -6, 2)],
  ["a knock", joined(constant(0, 0.5), noise(2, 0, 0.01), constant(0, 1.5))],
])("a ping that gets only %s back leaves the stored round trip unchanged", (_, sound) => {
  let frame = 0;
  const { notes, read } = withOutboard(
    nullingPaths({ ...EXTERNAL, samples: 5 }),
    constant(0, 1.5),
    () => sound[frame++],
    PING,
  );
  expect([notes, read("/tracks/bus/inserts/external/samples")]).toEqual([
    [expect.stringMatching("did not come back from output 2 to input 2")],
    5,
  ]);
});

test("during a ping the output has the dry track, and nothing of the ping", () => {
  const events = [[0.2, "/tracks/a/inserts/external/ping", 1]];
  const { out } = withOutboard(
    oneTrack({ inserts: [{ ...EXTERNAL, samples: 240 }] }),
    tone(200, -12, 2),
    (past) => past(480),
    events,
  );
  expect(clickDb(between(out, 0.1))).toBeLessThan(-52);
  for (let seconds = 0.1; seconds < 1.9; seconds += 0.01)
    expect(peakDb(between(out, seconds, seconds + 0.01))).toBeCloseTo(-12, 1);
});

test("a stereo send keeps left and right apart, and a mono send carries their mean", () => {
  const levels = (send, back) => {
    const show = oneTrack({ input: [1, 2], output: [1, 2], inserts: [{ type: "external", send, return: back }] });
    return new TestMixer(show, 4)
      .run([0.5, 0.25, 0.125, 0.0625].map((level) => constant(level)))
      .map((output) => output.at(-1));
  };
  expect([levels([3, 4], [3, 4]), levels(3, 4)]).toEqual([
    [0.125, 0.0625, 0.5, 0.25],
    [0.0625, 0.0625, 0.375],
  ]);
});

test("outboard gear needs both a send and a return, and cannot share its send output", () => {
  expect(() => showOf(oneTrack({ inserts: [{ ...EXTERNAL, send: 1 }] }))).toThrow(
    "inserts.1.send: output 1 is taken by a",
  );
  expect(() => showOf(oneTrack({ inserts: [{ type: "external", send: 2 }] }))).toThrow(
    "inserts.1.return: this is needed",
  );
});
