import fc from "fast-check";
import { expect, test } from "vitest";
import { latencyReport } from "../../../engine/show/routing/latency-report.js";
import { APPENDIX_A, APPENDIX_B, pathsOf, randomShows } from "../../rigs/engine/shows.js";
import { latent, showOf, treeOf } from "../../rigs/engine/test-mixer.js";

const planOf = (show) => latencyReport(showOf(show), 48_000);

test("the plan matches appendix A of Thejane (2006)", () => {
  const { groups, tracks, outputs } = planOf(APPENDIX_A);
  expect(groups).toEqual({ main: 6060 });
  expect(tracks).toEqual({
    generator: { tl: 0, hd: 6060, ind: 0, od: { group: 0, fx: 3636 } },
    group: { tl: 3636, hd: 6060, ind: 0, od: { master: 2424, fx: 0 } },
    fx: { tl: 2424, hd: 2424, ind: 3636, od: { master: 0 } },
    master: { tl: 0, hd: 0, ind: 6060, od: {} },
  });
  expect(outputs).toEqual([{ track: "master", group: "main", delay: 0 }]);
});

test("the plan matches appendix B of Thejane (2006)", () => {
  const { groups, tracks, outputs, setBy } = planOf(APPENDIX_B);
  expect(groups).toEqual({ main: 5547 });
  expect(tracks).toEqual({
    ins1: { tl: 0, hd: 427, ind: 5120, od: { s2: 0, master: 0 } },
    ins2: { tl: 5120, hd: 5547, ind: 0, od: { ins1: 0, master: 0, s2: 0 } },
    ins3: { tl: 0, hd: 5547, ind: 0, od: { ins2: 0, master: 5120, s1: 2868 } },
    s1: { tl: 2679, hd: 2679, ind: 2868, od: {} },
    s2: { tl: 0, hd: 427, ind: 5120, od: { master: 0 } },
    master: { tl: 427, hd: 427, ind: 5120, od: {} },
  });
  expect(outputs.map(({ delay }) => delay)).toEqual([0, 0]);
  expect(setBy.main).toEqual([
    { track: "ins2", insert: "latency", samples: 5120 },
    { track: "master", insert: "latency", samples: 427 },
  ]);
});

test("every path is in step, at the least latency that its group allows", () => {
  fc.assert(
    fc.property(randomShows, (show) => {
      const plan = planOf(show);
      const delayOf = ({ from, to, via }) =>
        via === "send"
          ? plan.tracks[from].od[to]
          : plan.keys.find((key) => key.to === to && key.processor === via).delay;
      const slowest = {};
      for (const id of Object.keys(show.tracks)) {
        for (const { hops, last, latency } of pathsOf(show, id)) {
          const { group, delay } = plan.outputs.find(({ track }) => track === last);
          const delays = [plan.tracks[id].ind, ...hops.map(delayOf), delay];
          expect(Math.min(...delays)).toBeGreaterThanOrEqual(0);
          expect(delays.reduce((sum, each) => sum + each, latency)).toBe(plan.groups[group]);
          slowest[group] = Math.max(slowest[group] ?? 0, latency);
        }
      }
      expect(plan.groups).toEqual(slowest);
      for (const [group, inserts] of Object.entries(plan.setBy)) {
        expect(inserts.reduce((sum, { samples }) => sum + samples, 0)).toBe(slowest[group]);
      }
    }),
    { seed: 1, numRuns: 400 },
  );
});

test("a track that reaches no output, and an insert that is not compensated, delay nothing", () => {
  const { groups, tracks } = planOf({
    tracks: {
      a: { input: 1, inserts: [{ ...latent(300), compensate: false }], to: ["main", "unused"] },
      unused: { inserts: [latent(5000)] },
      main: { output: 1 },
    },
  });
  expect(groups).toEqual({ main: 0 });
  expect(tracks.a).toEqual({ tl: 0, hd: 0, ind: 0, od: { main: 0, unused: 0 } });
});

test("bypass, mute, a send's switch and a track's own delay leave the plan alone", () => {
  const tree = treeOf(APPENDIX_B);
  tree.set("/tracks/ins2/inserts/latency/bypass", 1);
  tree.set("/tracks/ins2/mute", 1);
  tree.set("/tracks/ins3/to/ins2/on", 0);
  tree.set("/tracks/ins1/delay", 100);
  expect(latencyReport(tree.show, 48_000)).toEqual(planOf(APPENDIX_B));
});

test("a change that would pass the limit of 10 s is refused, and leaves the value as it was", () => {
  const tree = treeOf(APPENDIX_B);
  expect(() => tree.set("/tracks/ins2/inserts/latency/samples", 479_900)).toThrow(
    /ins2 → master has 480327 samples.*limit of 10 s/,
  );
  expect(latencyReport(tree.show, 48_000).groups).toEqual({ main: 5547 });
});
