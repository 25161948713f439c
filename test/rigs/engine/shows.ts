/** Shows that several suites use. */
import fc from "fast-check";
import { latent } from "./test-mixer.js";

/** The worked examples in the two appendices of Thejane (2006). */
export const APPENDIX_A = {
  tracks: {
    generator: { input: 1, to: ["group", "fx"] },
    group: { inserts: [latent(1212, "a"), latent(1212, "b"), latent(1212, "c")], to: ["master", "fx"] },
    fx: { inserts: [latent(1212, "a"), latent(1212, "b")], to: ["master"] },
    master: { output: 1 },
  },
};

export const APPENDIX_B = {
  tracks: {
    ins1: { input: 1, to: ["master", "s2"] },
    ins2: { input: 2, inserts: [latent(5120)], to: ["master", "ins1", "s2"] },
    ins3: { input: 3, to: ["ins2", "master", "s1"] },
    s1: { input: 4, inserts: [latent(2679)], output: 2 },
    s2: { input: 5, to: ["master"] },
    master: { input: 6, inserts: [latent(427)], output: 1 },
  },
};

/** Channels with a high-pass, a gate, four EQ bands and a compressor, into 16 mono mixes and a stereo main. */
export function referenceRig(channels = 64) {
  const mixes = Array.from({ length: 16 }, (_, index) => [`mix${index + 1}`, { output: index + 3 }]);
  const buses = [...mixes, ["main", { output: [1, 2] }]];
  const channel = (index) => ({
    input: (index % 256) + 1,
    hpf: { freq: 80 },
    gate: { threshold: -50 },
    eq: [200, 400, 600, 800].map((freq) => ({ type: "bell", freq, gain: 3, q: 1 })),
    comp: { threshold: -20, ratio: 4 },
    to: Object.fromEntries(buses.map(([id]) => [id, -30])),
  });
  const strips = Array.from({ length: channels }, (_, index) => [`ch${index + 1}`, channel(index)]);
  return { tracks: Object.fromEntries([...strips, ...buses]) };
}

/** Two channels, the main mix and a wedge. */
export const DUO = {
  name: "Duo",
  tracks: {
    vox: { name: "Vox", color: "yellow", input: 1, to: { main: 0, wedge: { level: -6, tap: "pre" } } },
    gtr: { name: "Guitar", input: 2, fader: -10, to: ["main"] },
    wedge: { name: "Wedge", output: 3, delayGroup: "stage" },
    main: { name: "Main", output: 1 },
  },
};

/** Gives every channel of the reference rig a new level. */
export function moveFaders(mixer, step) {
  for (let channel = 1; channel <= 64; channel++) mixer.set(`/tracks/ch${channel}/fader`, -((step + channel) % 20));
  mixer.commit();
}

/** Gives every channel a new level, and every EQ band a new gain and frequency. */
export function moveFadersAndEq(mixer, step) {
  for (let channel = 1; channel <= 64; channel++) {
    for (let band = 1; band <= 4; band++) {
      mixer.set(`/tracks/ch${channel}/eq/${band}/gain`, 1 + ((step + channel) % 6));
      mixer.set(`/tracks/ch${channel}/eq/${band}/freq`, 200 * band + 10 * (step % 6));
    }
  }
  moveFaders(mixer, step);
}

const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

const trackRecipe = fc.record({
  samples: fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 300 })),
  taps: fc.array(sometimes(fc.constantFrom("input", "pre", "post")), { minLength: 8, maxLength: 8 }),
  gateKey: sometimes(fc.nat()),
  compKey: sometimes(fc.nat()),
  delayGroup: sometimes(fc.constantFrom("main", "stage", "stream")),
  place: fc.nat(),
});

/**
 * Loop-free mono shows, listed in any order. Track `tN` hears input 1, and may have output N + 1. Keyed processors are
 * off, which leaves them in the plan and out of the sound.
 */
export const randomShows = fc.array(trackRecipe, { minLength: 1, maxLength: 8, size: "max" }).map((recipes) => {
  const tracks = recipes.map(({ samples, taps, gateKey, compKey, delayGroup, place }, index) => {
    const keyed = (key) => (key === undefined || index === 0 ? undefined : { on: false, key: `t${key % index}` });
    const sends = recipes.flatMap((_, target) =>
      target > index && taps[target] ? [[`t${target}`, { tap: taps[target] }]] : [],
    );
    const settings = {
      input: 1,
      inserts: [latent(samples)],
      to: Object.fromEntries(sends),
      gate: keyed(gateKey),
      comp: keyed(compKey),
    };
    return { place, entry: [`t${index}`, delayGroup ? { ...settings, output: index + 1, delayGroup } : settings] };
  });
  return { tracks: Object.fromEntries(tracks.sort((a, b) => a.place - b.place).map(({ entry }) => entry)) };
});

/** Every path from a track's input to an output. This walks the show itself, and does not use the plan. */
export function pathsOf({ tracks }, id) {
  const track = tracks[id];
  const own = track.inserts[0].samples;
  const hops = [
    ...Object.entries(track.to).map(([to, { tap }]) => ({
      from: id,
      to,
      via: "send",
      latency: tap === "input" ? 0 : own,
    })),
    ...Object.keys(tracks).flatMap((to) =>
      ["gate", "comp"].filter((via) => tracks[to][via]?.key === id).map((via) => ({ from: id, to, via, latency: own })),
    ),
  ];
  return [
    ...(track.output ? [{ hops: [], last: id, latency: own }] : []),
    ...hops.flatMap((hop) =>
      pathsOf({ tracks }, hop.to).map((rest) => ({
        ...rest,
        hops: [hop, ...rest.hops],
        latency: hop.latency + rest.latency,
      })),
    ),
  ];
}
