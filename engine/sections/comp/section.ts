import { lanesOf } from "../../dsp/memory/lanes.js";
import { wideKernel } from "../../dsp/memory/layout.js";
import { time } from "../../params/common.js";
import { group, quantity, toggle } from "../../params/parameter.js";
import { smoothingSpeed } from "../../params/units.js";
import { Detector, SWITCH_OFF_MS, writeSettings } from "../common/detector.js";
import { defineSection } from "../common/section.js";

const DB_PER_LOG2 = 20 * Math.log10(2);
/** The kernel divides by the knee's width. */
const MIN_KNEE_LOG2 = 1e-4;

const COMPRESSOR = {
  on: toggle(true, "Peak compressor"),
  threshold: quantity("dB", [-80, 0], -20, "Middle of the knee"),
  ratio: quantity(":1", [1, 100], 4, "Above the knee"),
  knee: quantity("dB", [0, 24], 6, "Width of the bend"),
  attack: time([0, 1000], 5, "Time constant of rising reduction"),
  release: time([1, 5000], 100, "Time constant of falling reduction"),
  makeup: quantity("dB", [-24, 40], 0, "Gain after compression"),
};

/** Levels are in log2 of the amplitude, where the kernel's arithmetic is cheapest. */
export const Compressor = wideKernel("Compressor", "sections/comp/kernel", {
  detector: Detector,
  kneeStartLog2: "lanes",
  kneeLog2: "lanes",
  slope: "lanes",
  makeupLog2: "lanes",
  attackSpeed: "lanes",
  releaseSpeed: "lanes",
  heldLog2: "lanes",
  gainLog2: "lanes",
  /** Meter: the largest reduction since it was last read. */
  reductionLog2: "lanes",
});

export const comp = defineSection({
  title: "Compressor",
  shortTitle: "Comp",
  page: "dynamics",
  parameters: group(COMPRESSOR, "Compressor"),
  kernel: Compressor,
  shared: { Detector, Compressor },
  create(arena, writer, laneCount) {
    const { address } = arena.create(Compressor);
    const lanes = lanesOf(Compressor, address, laneCount);
    for (const lane of lanes) writer.force(lane.kneeLog2, MIN_KNEE_LOG2);
    return { address, lanes };
  },
  tune(writer, lane, { on, threshold, ratio, knee, attack, release, makeup }, rateHz) {
    const kneeLog2 = Math.max(knee / DB_PER_LOG2, MIN_KNEE_LOG2);
    const makeupLog2 = on ? makeup / DB_PER_LOG2 : 0;
    writeSettings(writer, lane.detector, [
      [lane.detector.on, Number(on)],
      [lane.kneeStartLog2, threshold / DB_PER_LOG2 - kneeLog2 / 2],
      [lane.kneeLog2, kneeLog2],
      [lane.slope, on ? 1 - 1 / ratio : 0],
      [lane.makeupLog2, makeupLog2],
      [lane.attackSpeed, smoothingSpeed(on ? attack : SWITCH_OFF_MS, rateHz)],
      [lane.releaseSpeed, smoothingSpeed(on ? release : SWITCH_OFF_MS, rateHz)],
    ]);
    if (!writer.isLive) writer.force(lane.gainLog2, makeupLog2);
  },
  faults: ({ detector }) => [{ cell: detector.faults }],
  dynamics: {
    detector: ({ detector }) => detector,
    takeReductionDb: (heap, { reductionLog2 }) => DB_PER_LOG2 * Math.max(0, heap.exchange(reductionLog2, 0)),
  },
});
