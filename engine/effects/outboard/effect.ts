import { kernel } from "../../dsp/memory/layout.js";
import { EffectIo, Ramp } from "../../dsp/memory/records.js";
import { MAX_LATENCY_FRAMES } from "../../params/limits.js";
import { action, quantity } from "../../params/parameter.js";
import { framesToMs, msToFrames } from "../../params/units.js";
import { defineEffect } from "../common/effect.js";
import { createProbe, findProbe } from "./probe.js";

const External = kernel("External", "effects/outboard/kernel", {
  io: EffectIo,
  /** Each pair is the same chunk twice where there is one channel. */
  sendLeft: "pointer",
  sendRight: "pointer",
  returnLeft: "pointer",
  returnRight: "pointer",
  /** Of the track's own sound in the send. */
  level: Ramp,
  /** Counts up to `endFrames`, and then adds one to `countsDone`. From 0 on, it plays `probe` and records `heard`. */
  nowFrames: "i32",
  endFrames: "i32",
  countsDone: "i32",
  probe: "pointer",
  probeFrames: "i32",
  heard: "pointer",
});

const LONGEST_TRIP_MS = 1000;
/** Time for a fade to end. */
const PAUSE_MS = 50;
/** The stage of a ping in which the probe goes round. */
const PROBING = 1;

/** The inserts that have been asked to ping, and have yet to. */
const asked = new WeakSet<object>();

export const external = defineEffect({
  type: "external",
  about: "Outboard gear, out of the interface and back in.",
  parameters: {
    send: { kind: "channels", about: "The outputs that feed it, which nothing else may use" },
    return: { kind: "channels", about: "The inputs that it comes back on" },
    samples: quantity("samples", [0, MAX_LATENCY_FRAMES], 0, "The round trip", { step: 1 }),
  } as const,
  actions: {
    ping: {
      spec: action(`Measures a round trip of up to ${LONGEST_TRIP_MS / 1000} s, and sets \`samples\``),
      run: (settings) => asked.add(settings),
    },
  },
  presets: {},
  isOutside: true,
  isOutboard: true,
  kernel: External,
  shared: { External },
  latencyFrames: ({ samples }) => samples,
  build({ state, settings, rateHz, address, services }, arena) {
    const { heap } = arena;
    const pauseFrames = msToFrames(PAUSE_MS, rateHz);
    const probe = createProbe();
    const heardFrames = probe.length + msToFrames(LONGEST_TRIP_MS, rateHz) + 1;
    const heard = arena.allocate(heardFrames * 4);
    arena.set(state.probe, arena.store(probe));
    arena.set(state.probeFrames, probe.length);
    arena.set(state.heard, heard);
    // A ping: the track goes dry, the probe goes round, and then the track's own sound does.
    const stages = (): [fromFrames: number, toFrames: number][] => [
      [-pauseFrames, 0],
      [-pauseFrames, heardFrames],
      [-settings.samples - pauseFrames, 0],
    ];
    let [countsBegun, countsDone] = [0, 0];
    const stage = (): number => countsDone % stages().length;

    const conclude = (): void => {
      const echo = findProbe(probe, heap.floats(heard, heardFrames));
      if (!echo) {
        const way = `output ${settings.send[0]} to input ${settings.return[0]}`;
        services.note(
          `${address}: the ping did not come back from ${way}. Check the cables and the gear, and that /panic is off.`,
        );
        return;
      }
      services.set(`${address}/samples`, echo.frames);
      const trip = `${echo.frames} samples (${framesToMs(echo.frames, rateHz).toFixed(2)} ms)`;
      services.note(`${address}: the round trip is ${trip}${echo.isInverted ? ", and inverts the polarity" : ""}.`);
    };

    return {
      warmUpFrames: settings.samples + pauseFrames,
      isStandingAside: () => countsBegun > countsDone,
      update(writer) {
        writer.set(state.sendLeft, services.sendOf(settings.send[0] ?? 0));
        writer.set(state.sendRight, services.sendOf(settings.send.at(-1) ?? 0));
        writer.set(state.returnLeft, services.returnOf(settings.return[0] ?? 0));
        writer.set(state.returnRight, services.returnOf(settings.return.at(-1) ?? 0));
        if (countsBegun === countsDone && (stage() > 0 || asked.delete(settings))) {
          const [fromFrames = 0, toFrames = 0] = stages()[stage()] ?? [];
          writer.force(state.nowFrames, fromFrames);
          writer.force(state.endFrames, toFrames);
          countsBegun += 1;
        }
        writer.glide(state.level, Number(stage() !== PROBING));
      },
      takeNews() {
        if (heap.read(state.countsDone) === countsDone) return false;
        if (stage() === PROBING) conclude();
        countsDone += 1;
        return true;
      },
    };
  },
});
