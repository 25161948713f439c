/** Four channels that go through the strip's sections together, one in each lane of a vector. */
import { Arena } from "../dsp/memory/arena.js";
import type { Cell, Located } from "../dsp/memory/layout.js";
import { Gather, LANES, type Quad, Scatter } from "../dsp/memory/records.js";
import type { MemoryWriter } from "../dsp/memory/writer.js";
import type { Section } from "../sections/common/section.js";
import { SECTION_LIST, type SectionName } from "../sections/index.js";
import { type MixerContext, type ProgramStep, step } from "./context.js";

const QUAD_FIELDS = ["a", "b", "c", "d"] as const;

/** One channel's share of a section. `key` points at what the section listens to, if it can have a key. */
interface SectionLane {
  readonly name: SectionName;
  readonly section: Section;
  readonly cells: object;
  readonly key?: Cell;
}

/** One channel's share of a lane group. */
export interface Lane {
  readonly source: Cell;
  readonly output: Cell;
  /** In signal order. */
  readonly sections: readonly SectionLane[];
}

export interface LaneGroup {
  readonly steps: readonly ProgramStep[];
  readonly lanes: readonly Lane[];
  readonly memory: Arena;
}

/** Every lane starts silent, and one that no track takes stays so. */
export function createLaneGroup({ heap, directWriter, silence }: MixerContext): LaneGroup {
  const arena = new Arena(heap);
  const gather = arena.create(Gather);
  const states = SECTION_LIST.map(([name, section]) => ({ name, section, ...section.create(arena, directWriter) }));
  const scatter = arena.create(Scatter);

  const lanes = QUAD_FIELDS.map((field, index): Lane => {
    const pointer = (quad: Located<typeof Quad>): Cell => {
      // An unused lane puts out silence, so it can write to that chunk as well as read it.
      arena.set(quad[field], silence);
      return quad[field];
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

/** Has a lane of another lane group carry on with this lane's filters and dynamics, in mid-sound. */
export function moveLane(from: Lane, to: Lane, writer: MemoryWriter): void {
  for (const [index, { cells }] of from.sections.entries()) {
    writer.moveAll(cells, to.sections[index]?.cells ?? cells, ["keys", "faults"]);
  }
}

/** Shares out tracks among banks. Stereo tracks go first, so that each pair sits in lanes that the detectors link. */
export function packLaneGroups<T>(tracks: readonly T[], widthOf: (track: T) => number): T[][] {
  const banks: T[][] = [];
  let lanesUsed = 0;
  for (const track of tracks.toSorted((a, b) => widthOf(b) - widthOf(a))) {
    if (lanesUsed % LANES === 0) banks.push([]);
    banks.at(-1)?.push(track);
    lanesUsed += widthOf(track);
  }
  return banks;
}
