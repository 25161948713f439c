/** Four or eight channels that go through the strip's sections together, one in each lane of a vector. */
import { laneChoice } from "../dsp/lane-count.js";
import { Arena } from "../dsp/memory/arena.js";
import type { Cell, Located } from "../dsp/memory/layout.js";
import { Gather, LanePointers, Scatter } from "../dsp/memory/records.js";
import type { MemoryWriter } from "../dsp/memory/writer.js";
import type { Section } from "../sections/common/section.js";
import { SECTION_LIST, type SectionName } from "../sections/index.js";
import { type MixerContext, type ProgramStep, step } from "./context.js";

const LANE_FIELDS = Object.keys(LanePointers.fields) as (keyof typeof LanePointers.fields)[];

/** One channel's state in a section. `key` is the pointer to the section's key signal, if it can have one. */
interface SectionLane {
  readonly name: SectionName;
  readonly section: Section;
  readonly cells: object;
  readonly key?: Cell;
}

/** One channel of a lane group. */
export interface Lane {
  readonly source: Cell;
  readonly output: Cell;
  /** The sections in signal order. */
  readonly sections: readonly SectionLane[];
}

export interface LaneGroup {
  readonly steps: readonly ProgramStep[];
  readonly lanes: readonly Lane[];
  readonly memory: Arena;
}

/** Every lane starts silent, and stays silent unless a track uses it. */
export function createLaneGroup({ heap, directWriter, silence }: MixerContext): LaneGroup {
  const arena = new Arena(heap);
  const laneCount = laneChoice().lanes;
  const gather = arena.create(Gather);
  const states = SECTION_LIST.map(([name, section]) => ({
    name,
    section,
    ...section.create(arena, directWriter, laneCount),
  }));
  const scatter = arena.create(Scatter);

  const lanes = LANE_FIELDS.slice(0, laneCount).map((field, index): Lane => {
    const pointer = (pointers: Located<typeof LanePointers>): Cell => {
      // An unused lane puts out silence, so it can write to that chunk as well as read it.
      arena.set(pointers[field], silence);
      return pointers[field];
    };
    const sections = states.map(({ name, section, lanes }) => {
      const cells = lanes[index] as object;
      return { name, section, cells, key: section.dynamics && pointer(section.dynamics.detector(cells).keys) };
    });
    return { source: pointer(gather.sources), output: pointer(scatter.outputs), sections };
  });
  const steps = [
    step(Gather, gather),
    ...states.map((state) => step(state.section.kernel, state)),
    step(Scatter, scatter),
  ];
  return { steps, lanes, memory: arena };
}

/** Moves the state of a lane's filters and dynamics to a lane of another group, while the audio runs. */
export function moveLane(from: Lane, to: Lane, writer: MemoryWriter): void {
  for (const [index, { cells }] of from.sections.entries()) {
    writer.moveAll(cells, to.sections[index]?.cells ?? cells, ["keys", "faults"]);
  }
}

/** Divides tracks into lane groups. Stereo tracks go first, so that each gets a pair of lanes that detectors link. */
export function packLaneGroups<T>(tracks: readonly T[], widthOf: (track: T) => number): T[][] {
  const groups: T[][] = [];
  const laneCount = laneChoice().lanes;
  let lanesUsed = 0;
  for (const track of tracks.toSorted((a, b) => widthOf(b) - widthOf(a))) {
    if (lanesUsed % laneCount === 0) groups.push([]);
    groups.at(-1)?.push(track);
    lanesUsed += widthOf(track);
  }
  return groups;
}
