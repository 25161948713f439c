import { describe, expect, test } from "vitest";
import { expectHits } from "../../rigs/audio/expectations.js";
import { between, clickDb, fadedTone, frames, impulse, peakDb, seededRandom, tone } from "../../rigs/audio/signals.js";
import { mix, monoToStereo, oneTrack, TestMixer, throughInsert, treeOf } from "../../rigs/engine/test-mixer.js";
import { scratchHome } from "../../rigs/files.js";

const ADDRESS = "/tracks/a/inserts/echo";
const echo = (settings) => ({ type: "echo", decay: 0.5, mix: 1, ...settings });
const showWith = (settings, tempo = 120) => ({ tempo, ...oneTrack({ inserts: [echo(settings)] }) });
const atSeconds = (...times) => times.map((seconds, index) => [frames(seconds), 0.5 ** (index + 1)]);

test("of Y echoes in a time X, echo k comes at X / 2^(Y-k) with the gain decay^k", () => {
  expectHits(mix(showWith({ time: 1000, echoes: 4 }), [impulse(2.1, 1)])[0], atSeconds(0.125, 0.25, 0.5, 1));
});

test("mix is (1 - mix)·dry + mix·wet", () => {
  const [out] = mix(showWith({ time: 10, echoes: 1, mix: 0.25 }), [impulse(0.1, 1)]);
  expectHits(out, [
    [0, 0.75],
    [480, 0.125],
  ]);
});

test.each([
  [1, 120, 2],
  ["1/4", 100, 0.6],
  ["1/8.", 120, 0.375],
  ["1/4 triplet", 80, 0.5],
  [16, 300, 12.8],
])("%s bar at %i BPM is %d s", (bars, tempo, seconds) => {
  const [out] = mix(showWith({ sync: true, bars, echoes: 1 }, tempo), [impulse(seconds + 0.1, 1)]);
  expectHits(out, atSeconds(seconds));
});

test("ping-pong alternates sides from the left, and half of it halves the level on the far side", () => {
  const settings = { time: 80, echoes: 4 };
  const all = atSeconds(0.01, 0.02, 0.04, 0.08);
  const [left, right] = monoToStereo(echo({ ...settings, pingpong: true }), impulse(0.1, 1));
  expectHits(left, [all[0], all[2]]);
  expectHits(right, [all[1], all[3]]);
  const [leaning] = monoToStereo(echo({ ...settings, pingpong: 0.5 }), impulse(0.1, 1));
  expectHits(
    leaning,
    all.map(([frame, level], index) => [frame, index % 2 ? level / 2 : level]),
  );
  expectHits(throughInsert(echo({ ...settings, pingpong: true }), impulse(0.1, 1)), all);
});

test("a running echo follows the sync switch and a tapped tempo", () => {
  const taps = [0, 0.4, 0.8].map((seconds) => [seconds, "/tempo/tap", true]);
  const events = [[0, `${ADDRESS}/sync`, true], ...taps];
  const [out] = mix(showWith({ time: 10, bars: 0.25, echoes: 1 }), [impulse(2, 1, frames(1))], { events });
  expectHits(out, atSeconds(1.4));
});

test("a time longer than the delay line keeps the line's contents, and fades in the oldest part", () => {
  const events = [[5, `${ADDRESS}/time`, 3000]];
  expectHits(mix(showWith({ time: 100, echoes: 1 }), [impulse(8, 1, frames(4))], { events })[0], [
    [frames(4.1), 0.5],
    [frames(7), 0.5],
  ]);
  const [out] = mix(showWith({ time: 100, echoes: 1, decay: 1 }), [tone(200, -6, 8)], { events });
  expect(clickDb(between(out, 1))).toBeLessThan(-60);
  expect(peakDb(between(out, 7))).toBeCloseTo(-6, 2);
});

describe("the four bugs of the Delayyyyyy plug-in", () => {
  test("with more echoes than synced divisions, those that fit are played, and a warning gives their number", () => {
    const running = new TestMixer(showWith({ sync: true, bars: 0.25, echoes: 8 }));
    const sounding = () => running.read(`${ADDRESS}/sounding`);
    expectHits(running.run([impulse(1, 1)])[0], atSeconds(0.125, 0.25, 0.5));
    expect([sounding(), running.mixer.takeWarnings()]).toEqual([3, [expect.stringMatching("only 3 of its echoes")]]);
    for (const [key, value, count] of [
      ["bars", "1/16", 1],
      ["bars", "1/4T", 2],
      ["sync", false, 8],
    ]) {
      running.mixer.set(`${ADDRESS}/${key}`, value);
      expect(sounding()).toBe(count);
    }
    expect(() => running.mixer.set(`${ADDRESS}/sounding`, 2)).toThrow("read, but not set");
  });

  test("settings that are saved come back", () => {
    scratchHome();
    const settings = { time: 123.4, sync: true, bars: 1 / 6, echoes: 2, decay: 0.9, pingpong: 0.3, mix: 0.7 };
    const tree = treeOf(showWith({}));
    for (const [key, value] of Object.entries(settings)) tree.set(`${ADDRESS}/${key}`, value);
    tree.set(`${ADDRESS}/preset/store`, "Mine");
    expect(monoToStereo({ type: "echo", preset: "mine" }, impulse(1))).toEqual(
      monoToStereo(echo(settings), impulse(1)),
    );
  });

  test("the echo is audible before any control has moved", () => {
    expect(peakDb(between(throughInsert({ type: "echo" }, impulse(1, 1)), 0.1))).toBeGreaterThan(-20);
  });

  describe("moving the controls at random makes no click", () => {
    const DELAYS = [
      [echo({ mix: 0.5 }), "echo"],
      [{ type: "hostdelay", feedback: 0.4, mix: 0.5 }, "hostdelay"],
      [{ type: "replicator", lines: [{ feedback: 0.4, gain: -6 }] }, "replicator/lines/1"],
    ];
    const cases = DELAYS.flatMap(([insert, name]) => [
      [name, 1, 7, insert],
      [name, 2, 90, insert],
    ]);

    test.each(cases)("%s, seed %i, a change every %i ms for ten seconds", (name, seed, spacingMs, insert) => {
      const { fraction, pick } = seededRandom(seed);
      const prefix = `/tracks/a/inserts/${name}`;
      const moves = [
        () => [`${prefix}/time`, 0.1 * 100_000 ** fraction()],
        () => [`${prefix}/time`, 100 + 20 * fraction()],
        () => [`${prefix}/sync`, fraction() < 0.5],
        () => [`${prefix}/bars`, 2 ** (8 * fraction() - 4)],
        () => ["/tempo", 40 + 260 * fraction()],
        ...(name === "echo" ? [() => [`${prefix}/echoes`, 1 + 15 * fraction()]] : []),
      ];
      const events = Array.from({ length: 10_000 / spacingMs }, (_, step) => [
        (step * spacingMs) / 1000,
        ...pick(moves)(),
      ]);
      const out = throughInsert(insert, fadedTone(440, -12, 10, 2400), { events });
      expect(clickDb(out)).toBeLessThan(-50);
      expect(peakDb(out)).toBeLessThan(-3);
    });
  });
});
