/** A show, laid out in shared memory for the kernels to run. This class lives on the control thread. */
import type { Guest } from "../effects/outside/guests.js";
import { at, UserError } from "../files/errors.js";
import { arrowsBy, levelsOf } from "../graph/order.js";
import type { Edge } from "../graph/plan.js";
import { edgesOf, excessLatency, planShow } from "../graph/routing.js";
import { cautionsOf, prepareInserts } from "../show/inserts.js";
import type { Parameter } from "../show/listing.js";
import type { Value } from "../show/parameter.js";
import { type Track, widthOf } from "../show/track.js";
import type { ParameterTree } from "../show/tree.js";
import { msToFrames } from "../show/units.js";
import { type Bank, createBank, packBanks } from "./bank.js";
import { Builder } from "./builder.js";
import { GroupCapture } from "./capture.js";
import { Heap } from "./heap.js";
import type { Link } from "./link.js";
import { LivePatch, Patch } from "./patch.js";
import { Inputs, Outputs, type PortFormat } from "./ports.js";
import { Program } from "./program.js";
import { FaultWatch, type MeterReading, takeMeters } from "./readings.js";
import type { ProgramStep, Rig } from "./rig.js";
import { Strip } from "./strip.js";

/** How long any gain, switch or crossfade takes. */
const RAMP_MS = 20;

export interface MixerOptions extends PortFormat {
  /** Sound to repeat in place of the first inputs. */
  readonly loops?: readonly Float32Array[];
  /** The outputs stay silent until `fade` is called. */
  readonly startsSilent?: boolean;
}

export class Mixer {
  readonly heap = new Heap();
  readonly inputs: Inputs;
  readonly outputs: Outputs;
  readonly faults: FaultWatch;
  readonly guests: Guest[] = [];
  /** By alignment group. */
  readonly captures = new Map<string, GroupCapture>();
  private readonly rig: Rig;
  private readonly patch: LivePatch;
  private readonly program: Program;
  private readonly strips = new Map<string, Strip>();
  private readonly banks: { bank: Bank; strips: Strip[] }[] = [];
  private readonly edges: readonly Edge[];
  private readonly links = new Map<Edge, Link>();
  private readonly staleTracks: Set<string>;
  private isPlanStale = true;
  private areCautionsStale = true;
  private cautions = new Set<string>();

  constructor(
    readonly tree: ParameterTree,
    options: MixerOptions,
  ) {
    const { heap, guests } = this;
    const { show, rateHz } = tree;
    prepareInserts(show, rateHz);
    const excess = excessLatency(show, rateHz);
    if (excess) throw new UserError(excess.message);
    const builder = new Builder(heap);
    const rampFrames = msToFrames(RAMP_MS, rateHz);
    const [silence = 0] = builder.chunks(1);
    const patch = new Patch(heap, rampFrames);
    this.rig = { show, rateHz, heap, builder, silence, guests, patch, isProgramStale: true };
    builder.set(heap.root.rampFrames, rampFrames);

    this.edges = edgesOf(show);
    this.inputs = new Inputs(this.rig, options, options.loops ?? []);
    this.createStrips();
    for (const [id, { tracks }] of show.align) {
      const taps = new Map([...tracks.keys()].map((track) => [track, this.stripOf(track).inputTap]));
      this.captures.set(id, new GroupCapture(this.rig, taps));
    }
    this.outputs = new Outputs(this.rig, options, [...this.strips.values()]);
    this.faults = new FaultWatch(heap, () => [
      ...this.inputs.faultCounters.map((counter) => [counter]),
      ...[...this.strips.values()].map(({ id, faultCounters }) =>
        faultCounters.map(({ name, cell }) => ({ name: `/tracks/${id}/${name}`, cell })),
      ),
    ]);
    this.program = new Program(this.rig);
    this.staleTracks = new Set(show.tracks.keys());
    this.refresh();
    this.rig.patch.glide(heap.root.master, options.startsSilent ? 0 : 1);
    this.patch = new LivePatch(heap, rampFrames);
    this.rig.patch = this.patch;
  }

  /** Changes a parameter, or acts, and returns the addresses that this touched. It is heard after the next `commit`. */
  set(address: string, value: Value, seconds?: number): string[] {
    const touched = this.tree.set(address, value, seconds);
    for (const parameter of touched) this.markStale(parameter);
    return touched.map((parameter) => parameter.address);
  }

  /** Sends every change since the last call. They all land before the same block. */
  commit(): void {
    if (this.guests.length > 0) this.heedPlugins();
    const hasChanges = this.staleTracks.size > 0 || this.isPlanStale;
    if (hasChanges && this.patch.isSettled) {
      this.program.tidy();
      for (const id of this.staleTracks) this.stripOf(id).inserts.tidy();
    }
    try {
      this.refresh();
    } finally {
      this.patch.post();
    }
  }

  /** Fades all outputs, for starting and stopping. */
  fade(gain: 0 | 1, timeMs: number): void {
    this.patch.glide(this.heap.root.master, gain, msToFrames(timeMs, this.rig.rateHz));
    this.patch.post();
  }

  get isFadedOut(): boolean {
    return this.heap.read(this.heap.root.master.value) === 0;
  }

  /** In the show's order of tracks. */
  takeMeters(): MeterReading[] {
    const strips = [...this.tree.show.tracks.keys()].map((id) => this.stripOf(id));
    return takeMeters(this.heap, strips, this.outputs);
  }

  /** Says where an insert cannot do all that is asked of it: once, and again if that ends and comes back. */
  takeCautions(): string[] {
    if (!this.areCautionsStale) return [];
    this.areCautionsStale = false;
    const said = this.cautions;
    this.cautions = new Set(cautionsOf(this.tree.show, this.tree.rateHz));
    return [...this.cautions].filter((caution) => !said.has(caution));
  }

  private markStale({ address, track, place, group, movesPlan }: Parameter): void {
    const isTempo = address === "/tempo";
    if (isTempo) {
      for (const [id, { inserts }] of this.tree.show.tracks) if (inserts.length > 0) this.staleTracks.add(id);
    }
    if (track !== undefined) this.staleTracks.add(track);
    for (const member of group?.tracks.keys() ?? []) this.staleTracks.add(member);
    this.isPlanStale ||= movesPlan;
    this.areCautionsStale ||= isTempo || place !== undefined;
  }

  /** A plug-in may change its latency, or fail, at any time. */
  private heedPlugins(): void {
    for (const { id, inserts } of this.strips.values()) {
      if (!inserts.takeNews()) continue;
      this.staleTracks.add(id);
      this.isPlanStale = true;
      this.areCautionsStale = true;
    }
  }

  private stripOf(id: string): Strip {
    return this.strips.get(id) as Strip;
  }

  private createStrips(): void {
    const { tracks } = this.tree.show;
    const trackOf = (id: string): Track => tracks.get(id) as Track;
    const entering = arrowsBy("to", this.edges);
    const levels = levelsOf([...tracks.keys()], this.edges);
    for (const ids of levels.flatMap((level) => packBanks(level, (id) => widthOf(trackOf(id))))) {
      const bank = createBank(this.rig);
      const freeLanes = [...bank.lanes];
      const strips = ids.map((id) => {
        const track = trackOf(id);
        const arrivals = entering(id).map((edge) => {
          const link = this.stripOf(edge.from).linkTo(edge, widthOf(track));
          this.links.set(edge, link);
          return { via: edge.via, link };
        });
        const inputs = track.input.map((number) => this.inputs.chunkOf(number));
        return new Strip(this.rig, id, track, freeLanes.splice(0, widthOf(track)), inputs, arrivals);
      });
      for (const strip of strips) this.strips.set(strip.id, strip);
      this.banks.push({ bank, strips });
    }
  }

  private refresh(): void {
    // Marks are cleared first, so that a change for which there is no memory fails once, and not for ever.
    try {
      for (const id of this.staleTracks) {
        this.staleTracks.delete(id);
        at(`/tracks/${id}`, () => this.stripOf(id).refresh());
      }
      if (this.isPlanStale) this.compensate();
    } finally {
      if (this.rig.isProgramStale) this.program.replace(this.steps());
      this.rig.isProgramStale = false;
    }
  }

  private compensate(): void {
    this.isPlanStale = false;
    const { show, rateHz } = this.tree;
    const plan = planShow(show, rateHz);
    const applied = (frames = 0): number => (show.pdc.on ? frames : 0);
    for (const { id, start, outputDelay } of plan.nodes.values()) {
      this.stripOf(id).input.setDelay(applied(start));
      this.stripOf(id).output.setDelay(applied(outputDelay));
    }
    for (const [index, edge] of this.edges.entries()) this.links.get(edge)?.setDelay(applied(plan.edges[index]?.delay));
    for (const capture of this.captures.values()) capture.compensate((id) => applied(plan.nodes.get(id)?.start));
  }

  private steps(): ProgramStep[] {
    const banks = this.banks.flatMap(({ bank, strips }) => [
      ...strips.flatMap((strip) => strip.stepsBeforeBank),
      ...bank.steps,
      ...strips.flatMap((strip) => strip.stepsAfterBank),
    ]);
    const captures = [...this.captures.values()].flatMap(({ steps }) => steps);
    return [...this.inputs.steps, ...banks, ...captures, ...this.outputs.steps];
  }
}
