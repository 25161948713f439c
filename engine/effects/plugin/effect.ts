import type { Arena } from "../../dsp/memory/arena.js";
import { kernel } from "../../dsp/memory/layout.js";
import { EffectIo, Ramp } from "../../dsp/memory/records.js";
import type { ControlsSpec } from "../../params/parameter.js";
import { controlValues, type PluginKind, specsOf } from "../../plugins/common/plugin.js";
import { MAX_CAUSE_BYTES } from "../../plugins/instances.js";
import { findPlugin } from "../../plugins/search.js";
import {
  failure,
  framesFrom,
  isSettledOn,
  type PluginSettings,
  type PluginStatus,
  settle,
  statusOf,
  tryAll,
} from "../../plugins/status.js";
import { defineEffect, type Effect, type Instance, type Running } from "../common/effect.js";

const NO_GUEST = -1;

const Outside = kernel("Outside", "effects/plugin/kernel", {
  io: EffectIo,
  guest: "i32",
  /** Two chunks each. */
  inputs: "pointer",
  outputs: "pointer",
  /** Whether the plug-in has one input for both sides, and whether it has two outputs for a mono track. */
  joinsInputs: "i32",
  joinsOutputs: "i32",
  /** A `Ramp` for each control, and the float that the plug-in reads it from. */
  ramps: "pointer",
  controls: "pointer",
  controlCount: "i32",
  latency: "f32",
});

const SHARED = { Outside, NO_GUEST };

function build(
  standing: PluginStatus,
  instance: Instance<PluginSettings, typeof Outside.fields>,
  arena: Arena,
): Running {
  const { state, settings, rateHz, channels, latencyFrames } = instance;
  const { plugin } = standing;
  arena.set(state.guest, NO_GUEST);
  const isCurrent = (): boolean => isSettledOn(settings, standing);
  if (!plugin) return { canFollow: isCurrent, takeNews: () => !isCurrent() };

  const ramps = arena.createMany(Ramp, plugin.controls.length, state.ramps);
  const addresses = {
    inputs: arena.chunks(2)[0] ?? 0,
    outputs: arena.chunks(2)[0] ?? 0,
    controls: arena.store(Float32Array.from(controlValues(plugin, settings.controls, rateHz))),
    latency: state.latency.address,
    hasFailed: state.io.hasFailed.address,
    cause: arena.allocate(MAX_CAUSE_BYTES),
  };
  for (const field of ["inputs", "outputs", "controls"] as const) arena.set(state[field], addresses[field]);
  arena.set(state.controlCount, ramps.length);
  arena.set(state.joinsInputs, Number(plugin.inputs < plugin.outputs));
  arena.set(state.joinsOutputs, Number(plugin.outputs > channels));
  arena.set(state.latency, latencyFrames);
  const copies = plugin.outputs === 1 ? channels : 1;
  arena.set(state.guest, instance.services.addPlugin({ address: instance.address, plugin, rateHz, copies, addresses }));

  const { heap } = arena;
  let hasFailed = false;
  return {
    historyBytes: channels * 4,
    update(writer) {
      const values = controlValues(plugin, settings.controls, rateHz);
      for (const [index, ramp] of ramps.entries()) {
        const spec = plugin.controls[index]?.[1].spec;
        const isSmooth = spec?.kind === "number" && !spec.step;
        writer.glide(ramp, values[index] ?? 0, isSmooth ? writer.rampFrames : 1);
      }
    },
    takeNews() {
      if (hasFailed) return false;
      hasFailed = heap.read(state.io.hasFailed) !== 0;
      if (!hasFailed) {
        const before = standing.latencyFrames;
        standing.latencyFrames = framesFrom(heap.read(state.latency), rateHz);
        return standing.latencyFrames !== before;
      }
      const cause = Buffer.from(heap.words.buffer, addresses.cause, MAX_CAUSE_BYTES).toString().replaceAll("\0", "");
      standing.trouble = failure(
        settings,
        cause || "it produced a sample that is not a number, or is far beyond full scale",
      );
      return true;
    },
  };
}

function outsideEffect(kind: PluginKind, about: string, naming: string, presets: Effect["presets"]): Effect {
  const controls: ControlsSpec = {
    kind: "controls",
    about: "By name, as `lockstep plugins` lists them",
    declare(settings) {
      const found = findPlugin(kind, Reflect.get(settings, "plugin"));
      return typeof found === "string" ? undefined : specsOf(found);
    },
  };
  return defineEffect({
    type: kind,
    about,
    parameters: { plugin: { kind: "name", about: naming }, controls } as const,
    presets,
    isOutside: true,
    kernel: Outside,
    shared: SHARED,
    prepare: (inserts, rateHz) => tryAll(kind, inserts, rateHz),
    latencyFrames: (settings, rateHz) => statusOf(kind, settings, rateHz).latencyFrames,
    caution(settings, { rateHz }) {
      const { trouble } = statusOf(kind, settings, rateHz);
      return trouble && `${trouble} It is bypassed, and its settings are kept.`;
    },
    build: (instance, arena) => build(settle(kind, instance.settings, instance.rateHz), instance, arena),
  });
}

export const ladspa = outsideEffect("ladspa", "A LADSPA plug-in.", "Its label, found on `LADSPA_PATH`", {
  "swh-limiter": { plugin: "fastLookaheadLimiter", controls: { "limit-db": -1, "release-time-s": 0.2 } },
  "swh-plate": { plugin: "plate", controls: { "reverb-time": 2, damping: 0.4, "dry-wet-mix": 0.25 } },
  "swh-valve": { plugin: "valve", controls: { "distortion-level": 0.3, "distortion-character": 0.5 } },
});

export const custom = outsideEffect(
  "custom",
  "An effect of your own, in JavaScript or WebAssembly.",
  "The name of its file in the plug-in folder, without the ending",
  {},
);
