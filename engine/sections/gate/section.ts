import { lanesOf } from "../../dsp/memory/lanes.js";
import { wideKernel } from "../../dsp/memory/layout.js";
import { CHUNK_FRAMES } from "../../dsp/memory/records.js";
import { time } from "../../params/common.js";
import { group, quantity, toggle } from "../../params/parameter.js";
import { dbToGain, gainToDb, msToFrames, smoothingSpeed } from "../../params/units.js";
import { Detector, SWITCH_OFF_MS, writeSettings } from "../common/detector.js";
import { defineSection } from "../common/section.js";

const DB_PER_TIME_CONSTANT = 20 / Math.LN10;
/** Half a cycle of 50 Hz. A shorter hold would let the gate close between the peaks of a low note. */
const MIN_HOLD_MS = 10;

const GATE = {
  on: toggle(true, "Noise gate"),
  threshold: quantity("dB", [-100, 0], -50, "Opens at this peak level, and closes 3 dB lower"),
  range: quantity("dB", [0, 120], 40, "Attenuation when closed"),
  attack: time([0, 1000], 1, "Time constant of opening"),
  hold: time([0, 5000], 50, "Stays open this long, and at least 10 ms, so that low notes do not chatter"),
  release: time([1, 5000], 100, "Time to fall through the range"),
};

export const Gate = wideKernel("Gate", "sections/gate/kernel", {
  detector: Detector,
  threshold: "lanes",
  floor: "lanes",
  attackSpeed: "lanes",
  releaseSpeed: "lanes",
  holdFrames: "lanes",
  openFrames: "lanes",
  gain: "lanes",
  /** Meter: the largest 1/gain since it was last read. */
  attenuation: "lanes",
});

export const gate = defineSection({
  title: "Gate",
  shortTitle: "Gate",
  page: "dynamics",
  parameters: group(GATE, "Noise gate"),
  kernel: Gate,
  shared: { Detector, Gate },
  create(arena, writer, laneCount) {
    const { address } = arena.create(Gate);
    const lanes = lanesOf(Gate, address, laneCount);
    for (const lane of lanes) {
      for (const cell of [lane.gain, lane.attackSpeed, lane.detector.speedLimit]) writer.force(cell, 1);
      // A hold that could end within a chunk would keep the whole lane group on the kernel's slow path.
      writer.force(lane.holdFrames, 2 * CHUNK_FRAMES);
    }
    return { address, lanes };
  },
  tune(writer, lane, { on, threshold, range, attack, hold, release }, rateHz) {
    const floor = dbToGain(-range);
    writeSettings(writer, lane.detector, [
      [lane.detector.on, Number(on)],
      [lane.threshold, on ? dbToGain(threshold) : 0],
      [lane.floor, floor],
      [lane.attackSpeed, smoothingSpeed(on ? attack : SWITCH_OFF_MS, rateHz)],
      [lane.releaseSpeed, smoothingSpeed(release / Math.max(1, range / DB_PER_TIME_CONSTANT), rateHz)],
      [lane.holdFrames, msToFrames(Math.max(hold, MIN_HOLD_MS), rateHz)],
    ]);
    if (!writer.isLive) writer.force(lane.gain, on ? floor : 1);
  },
  faults: ({ detector }) => [{ cell: detector.faults }],
  dynamics: {
    detector: ({ detector }) => detector,
    takeReductionDb: (heap, { attenuation }) => gainToDb(Math.max(1, heap.exchange(attenuation, 0))),
  },
});
