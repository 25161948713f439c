import { expect, test } from "vitest";
import { Broadcasts } from "../../../engine/server/broadcasts.js";
import { constant, gain, seededRandom } from "../../rigs/audio/signals.js";
import { oneTrack, TestMixer } from "../../rigs/engine/test-mixer.js";

test("surfaces and browsers each get every peak once, in whatever order they read", () => {
  const running = new TestMixer(oneTrack());
  const feeds = new Broadcasts(running.mixer, {});
  const take = { meters: () => feeds.takeMeters(true)[0].peakDb, frames: () => feeds.takeFrame().tracks[0][0] };
  const loudestDb = { meters: -Infinity, frames: -Infinity };
  const { pick } = seededRandom(1);
  for (let step = 0; step < 60; step++) {
    const [db, reader] = [pick([-40, -30, -20, -10]), pick(Object.keys(take))];
    running.run([constant(gain(db), 0.016)]);
    for (const each of Object.keys(take)) loudestDb[each] = Math.max(loudestDb[each], db);
    expect(take[reader]()).toBeCloseTo(loudestDb[reader], 1);
    loudestDb[reader] = -Infinity;
  }
});

test("the layout is made again when a latency changes, and not when a fader moves", () => {
  const { mixer } = new TestMixer(oneTrack({ inserts: [{ type: "limiter", lookahead: 1 }] }));
  const feeds = new Broadcasts(mixer, {});
  const { layout } = feeds;
  mixer.set("/tracks/a/fader", -3);
  expect(feeds.layout).toBe(layout);
  mixer.set("/tracks/a/inserts/limiter/lookahead", 2);
  const beforeCommit = feeds.layout;
  mixer.commit();
  expect([beforeCommit, feeds.layout].map(({ plan }) => plan.groups.main)).toEqual([48, 96]);
});

test("the layout's plan says whether compensation is on", () => {
  const { mixer } = new TestMixer(oneTrack());
  const feeds = new Broadcasts(mixer, {});
  const { layout } = feeds;
  mixer.set("/pdc/on", false);
  mixer.commit();
  expect([layout, feeds.layout].map(({ plan }) => plan.on)).toEqual([true, false]);
});

test("a removed track leaves the layout's plan, even if its id is a property of every object", () => {
  const { mixer } = new TestMixer({ tracks: { ...oneTrack().tracks, constructor: { input: 1 } } });
  const feeds = new Broadcasts(mixer, {});
  expect(Object.keys(feeds.layout.plan.tracks)).toContain("constructor");
  mixer.set("/show/remove", "/tracks/constructor");
  mixer.commit();
  expect(Object.keys(feeds.layout.plan.tracks)).toEqual(["a"]);
});
