/** Four channels that go through the strip together, one in each lane of a vector. */

import { HIGH_PASS_SECTIONS, NO_FILTER } from "../dsp/filters/response.js";
import { idleCompressor, idleGate, tuneSection } from "../dsp/filters/stage.js";
import { Arena } from "../dsp/memory/arena.js";
import { type Cell, type Located, locate } from "../dsp/memory/layout.js";
import { Compressor, Filters, Gate, Gather, LANES, type Quad, Scatter, Section } from "../dsp/memory/records.js";
import type { MemoryWriter } from "../dsp/memory/writer.js";
import { LIMITS } from "../params/limits.js";
import { type MixerContext, type ProgramStep, step } from "./context.js";

const QUAD_FIELDS = ["a", "b", "c", "d"] as const;

/** One channel's share of a bank. */
export interface Lane {
  readonly source: Cell;
  readonly output: Cell;
  readonly hpf: readonly Located<typeof Section>[];
  readonly gate: Located<typeof Gate>;
  readonly eq: readonly Located<typeof Section>[];
  readonly comp: Located<typeof Compressor>;
  readonly keys: { readonly gate: Cell; readonly comp: Cell };
}

export interface LaneGroup {
  readonly steps: readonly ProgramStep[];
  readonly lanes: readonly Lane[];
  readonly memory: Arena;
}

/** Every lane starts out silent and doing nothing, and one that no track takes stays so. */
export function createLaneGroup(context: MixerContext): LaneGroup {
  const { heap, directWriter: writer, silence } = context;
  const arena = new Arena(heap);
  const filters = (count: number): Located<typeof Filters> =>
    arena.create(Filters, { sections: arena.allocate(count * Section.bytes), count });
  const gather = arena.create(Gather);
  const hpf = filters(HIGH_PASS_SECTIONS);
  const gate = arena.create(Gate);
  const eq = filters(LIMITS.bands);
  const comp = arena.create(Compressor);
  const scatter = arena.create(Scatter);

  const lanes = QUAD_FIELDS.map((field, index): Lane => {
    const pointer = (quad: Located<typeof Quad>): Cell => {
      // An unused lane puts out silence, so it can write to that chunk as well as read it.
      arena.set(quad[field], silence);
      return quad[field];
    };
    const sections = ({ sections, count }: Located<typeof Filters>): Located<typeof Section>[] =>
      Array.from({ length: heap.read(count) }, (_, place) => {
        const section = locate(Section, heap.read(sections) + place * Section.bytes, index);
        tuneSection(writer, section, NO_FILTER);
        return section;
      });
    return {
      source: pointer(gather.sources),
      output: pointer(scatter.outputs),
      hpf: sections(hpf),
      gate: idleGate(writer, locate(Gate, gate.address, index)),
      eq: sections(eq),
      comp: idleCompressor(writer, locate(Compressor, comp.address, index)),
      keys: { gate: pointer(gate.detector.keys), comp: pointer(comp.detector.keys) },
    };
  });
  const steps = [step(Gather, gather), step(Filters, hpf), step(Gate, gate), step(Filters, eq), step(Compressor, comp)];
  return { steps: [...steps, step(Scatter, scatter)], lanes, memory: arena };
}

/** Has a lane of another bank carry on with this one's filters and dynamics, in mid-sound. */
export function moveLane(from: Lane, to: Lane, writer: MemoryWriter): void {
  for (const part of ["hpf", "gate", "eq", "comp"] as const) writer.moveAll(from[part], to[part], ["keys", "faults"]);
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
