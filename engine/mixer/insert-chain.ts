/** The inserts of a track, or those that a host runs. One that comes or goes fades, and the others carry on. */

import type { Arena } from "../dsp/memory/arena.js";
import type { Located } from "../dsp/memory/layout.js";
import { type Chain, Slot } from "../dsp/memory/records.js";
import type { MemoryWriter } from "../dsp/memory/writer.js";
import type { Insert } from "../params/parameter.js";
import { type FaultCounter, type ProgramStep, step } from "./context.js";
import { type ChainContext, type Hosting, InsertSlot } from "./insert-slot.js";
import { Program } from "./program.js";

const hosting: Hosting = (...parts) => new InsertChain(...parts);

/** The most slots that are already in the order of `ids`. */
function inOrder(slots: readonly InsertSlot[], ids: readonly string[]): InsertSlot[] {
  const runs: InsertSlot[][] = [[]];
  const placeOf = (slot?: InsertSlot): number => (slot ? ids.indexOf(slot.id) : -1);
  const longest = (among: InsertSlot[][]): InsertSlot[] => among.reduce((a, b) => (b.length > a.length ? b : a));
  for (const slot of slots.filter((each) => placeOf(each) >= 0)) {
    runs.push([...longest(runs.filter((run) => placeOf(run.at(-1)) < placeOf(slot))), slot]);
  }
  return longest(runs);
}

export class InsertChain {
  /** With those that are leaving. */
  private slots: InsertSlot[] = [];
  /** One for each insert. */
  private wanted?: InsertSlot[];
  private readonly program?: Program;

  /** It lasts as long as `memory` does. A host's `cells` are kept aimed at its steps. */
  constructor(
    private readonly site: ChainContext,
    private readonly inserts: readonly Insert[],
    memory: Arena,
    cells?: Located<typeof Chain>,
  ) {
    this.program = cells && new Program(site.context, cells.program);
    memory.adopt(this);
  }

  get steps(): ProgramStep[] {
    // There may have been no memory for one. A host is then dropped whole.
    return this.slots.filter((slot) => this.program || slot.hasVoice).map(({ cells }) => step(Slot, cells));
  }

  get faultCounters(): FaultCounter[] {
    return this.slots.flatMap((slot) => slot.faultCounters);
  }

  refresh(writer: MemoryWriter): void {
    const { inserts, wanted } = this;
    const isInLine = wanted?.length === inserts.length && wanted.every(({ id }, index) => id === inserts[index]?.id);
    if (!isInLine) this.rearrange(writer);
    for (const [index, settings] of inserts.entries()) this.wanted?.[index]?.refresh(settings, writer);
  }

  /** Whether any insert in it has had something to report since the last call. */
  takeNews(): boolean {
    return this.slots.map((slot) => slot.takeNews()).some(Boolean);
  }

  /** Frees what has faded out, and returns whether that is everything. No batch may be on its way. */
  tidy(): boolean {
    const { context } = this.site;
    const done = this.slots.filter((slot) => slot.tidy());
    const isTidy = done.length === this.slots.length;
    const gone = done.filter((slot) => slot.isLeaving && !this.wanted?.includes(slot));
    for (const slot of gone) context.retire(slot);
    if (gone.length > 0)
      this.replace(
        this.slots.filter((slot) => !gone.includes(slot)),
        context.writer,
      );
    return isTidy;
  }

  free(): void {
    for (const part of [...this.slots, this.program]) part?.free();
  }

  private rearrange(writer: MemoryWriter): void {
    const kept = inOrder(
      this.wanted ?? [],
      this.inserts.map(({ id }) => id),
    );
    const slots = [...this.slots];
    for (const slot of slots) if (!kept.includes(slot)) slot.leave(writer);
    let place = 0;
    this.wanted = this.inserts.map((settings) => {
      const slot = kept.find(({ id }) => id === settings.id) ?? new InsertSlot(this.site, settings.id, hosting);
      if (!slots.includes(slot)) {
        if (writer.isLive) slot.enter(settings);
        slots.splice(place, 0, slot);
      }
      place = slots.indexOf(slot) + 1;
      return slot;
    });
    this.replace(slots, writer);
  }

  private replace(slots: InsertSlot[], writer: MemoryWriter): void {
    this.slots = slots;
    if (this.program) this.program.replace(this.steps, writer);
    else this.site.context.isProgramStale = true;
  }
}
