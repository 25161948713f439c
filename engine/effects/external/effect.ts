import { kernel } from "../../dsp/layout.js";
import { EffectIo, Ramp } from "../../dsp/records.js";
import { MAX_LATENCY_FRAMES } from "../../show/declarations.js";
import { action, quantity } from "../../show/parameter.js";
import { framesToMs, msToFrames } from "../../show/units.js";
import { defineEffect } from "../effect.js";
import { createProbe, findProbe } from "./probe.js";

const External = kernel("External", "effects/external/kernel", {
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
  build({ state, settings, rateHz, address, services }, builder) {
    const { heap } = builder;
    const pauseFrames = msToFrames(PAUSE_MS, rateHz);
    const probe = createProbe();
    const heardFrames = probe.length + msToFrames(LONGEST_TRIP_MS, rateHz) + 1;
    const heard = builder.allocate(heardFrames * 4);
    builder.set(state.probe, builder.store(probe));
    builder.set(state.probeFrames, probe.length);
    builder.set(state.heard, heard);
    // After a ping the track stays dry until its own sound has been round.
    let phase: "idle" | "listening" | "heard" | "refilling" = "idle";
    let countsDone = 0;

    const conclude = (): void => {
      const echo = findProbe(probe, heap.floats(heard, heardFrames));
      if (!echo) {
        const way = `output ${settings.send[0]} to input ${settings.return[0]}`;
        services.note(`${address}: the ping did not come back from ${way}. Check the cables and the gear.`);
        return;
      }
      services.set(`${address}/samples`, echo.frames);
      const trip = `${echo.frames} samples (${framesToMs(echo.frames, rateHz).toFixed(2)} ms)`;
      services.note(`${address}: the round trip is ${trip}${echo.isInverted ? ", and inverts the polarity" : ""}.`);
    };

    return {
      warmUpFrames: settings.samples + pauseFrames,
      isStandingAside: () => phase !== "idle",
      update(patch) {
        const count = (fromFrames: number, toFrames: number): void => {
          patch.force(state.nowFrames, fromFrames);
          patch.force(state.endFrames, toFrames);
        };
        patch.set(state.sendLeft, services.sendOf(settings.send[0] ?? 0));
        patch.set(state.sendRight, services.sendOf(settings.send.at(-1) ?? 0));
        patch.set(state.returnLeft, services.returnOf(settings.return[0] ?? 0));
        patch.set(state.returnRight, services.returnOf(settings.return.at(-1) ?? 0));
        if (phase === "heard") {
          phase = "refilling";
          count(-settings.samples - pauseFrames, 0);
        } else if (phase === "idle" && asked.delete(settings)) {
          phase = "listening";
          count(-pauseFrames, heardFrames);
        }
        patch.glide(state.level, Number(phase !== "listening"));
      },
      takeNews() {
        if (heap.read(state.countsDone) === countsDone) return false;
        countsDone += 1;
        if (phase === "listening") conclude();
        phase = phase === "listening" ? "heard" : "idle";
        return true;
      },
    };
  },
});
