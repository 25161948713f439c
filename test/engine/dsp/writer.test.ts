import { expect, test } from "vitest";
import { constant } from "../../rigs/audio/signals.js";
import { TestMixer } from "../../rigs/engine/test-mixer.js";

const PAIR = { tracks: { a: { input: 1, output: 1 }, b: { input: 1, output: 2 } } };

test("changes that are committed together start on the same frame", () => {
  const [a, b] = new TestMixer(PAIR).run(
    [constant(0.5, 0.1)],
    ["a", "b"].map((id) => [0.01, `/tracks/${id}/mute`, 1]),
  );
  expect(a).toEqual(b);
  expect([a[511], a.at(-1)]).toEqual([0.5, 0]);
});

test("while the audio thread is held up, any number of commits are merged and none is lost", () => {
  const running = new TestMixer(PAIR);
  running.mixer.set("/tracks/b/polarity", 1);
  const before = running.mixer.heap.allocate(1024);
  for (let step = 0; step <= 20_000; step++) {
    running.mixer.set("/tracks/a/fader", -step / 1000);
    running.mixer.commit();
  }
  expect(running.mixer.heap.allocate(1024) - before).toBeLessThan(4096);
  expect(running.run([constant(0.5, 0.1)]).map((out) => out.at(-1))).toEqual([expect.closeTo(0.05, 6), -0.5]);
});
