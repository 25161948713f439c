/** A show, laid out in shared memory for the kernels to run. This class lives on the control thread. */

import { Arena } from "../dsp/memory/arena.js";
import { Heap } from "../dsp/memory/heap.js";
import type { PortFormat } from "../dsp/memory/port-buffer.js";
import { LiveWriter, MemoryWriter } from "../dsp/memory/writer.js";
import type { InsertServices } from "../effects/common/effect.js";
import { effectOf } from "../effects/index.js";
import type { Plan } from "../latency/plan.js";
import type { Value } from "../params/parameter.js";
import { msToFrames } from "../params/units.js";
import type { PluginInstance } from "../plugins/instances.js";
import type { Parameter } from "../session/addresses/listing.js";
import type { ParameterTree } from "../session/tree/tree.js";
import { excessLatency, planShow } from "../show/routing/graph.js";
import { placesOf, prepareInserts } from "../show/routing/insert-chains.js";
import { at, causeOf, UserError } from "../util/errors.js";
import { Captures } from "./align-capture.js";
import { Cautions } from "./cautions.js";
import type { MixerContext, ProgramStep } from "./context.js";
import { PlayRings, RecordRings } from "./disk-rings.js";
import { FaultWatch, type MeterReading, takeMeters } from "./meters.js";
import { Inputs, Outputs } from "./ports.js";
import { Program } from "./program.js";
import type { Strip } from "./strip.js";
import { Wiring } from "./wiring.js";

/** How long any gain, switch or crossfade takes. */
const RAMP_MS = 20;

export interface MixerOptions extends PortFormat {
  /** Sound to repeat in place of the first inputs. */
  readonly loops?: readonly Float32Array[];
  /** The outputs stay silent until `fade` is called. */
  readonly startsSilent?: boolean;
  /** Turns every output down, for a test signal. */
  readonly outputGain?: number;
  readonly isRecordable?: boolean;
  /** How many inputs files may be played into. */
  readonly playChannels?: number;
  /** Called for each plug-in, before any of its code runs. What it returns is opened in its place. */
  readonly admit?: (guest: PluginInstance, index: number, memory: WebAssembly.Memory) => PluginInstance;
}

export class Mixer {
  readonly heap = new Heap();
  readonly inputs: Inputs;
  readonly outputs: Outputs;
  readonly faults: FaultWatch;
  readonly plugins: PluginInstance[] = [];
  readonly captures: Captures;
  readonly recordRings?: RecordRings;
  readonly playRings?: PlayRings;
  /** The latency plan as of the last `commit`. */
  plan?: Plan;
  private readonly outputGain: number;
  private readonly context: MixerContext;
  private readonly writer: LiveWriter;
  private readonly program: Program;
  private readonly wiring: Wiring;
  private readonly staleTracks = new Set<string>();
  /** Those that may have voices to free, and those whose inserts may have news. */
  private readonly untidy = new Set<Strip>();
  private watched: Strip[] = [];
  private readonly retired: { free(): void }[] = [];
  /** The revision of the tree that it is wired for. */
  private revision?: number;
  /** The revision of the last `commit`. */
  private edits: number;
  private isPlanStale = true;
  private readonly cautions = new Cautions();
  private isUp: boolean;
  private mixedFrames = 0;

  constructor(
    readonly tree: ParameterTree,
    options: MixerOptions,
  ) {
    const { heap } = this;
    const { show, rateHz, runtime } = tree;
    prepareInserts(show, rateHz);
    const excess = excessLatency(show, rateHz);
    if (excess) throw new UserError(excess.message);
    const arena = new Arena(heap);
    const rampFrames = msToFrames(RAMP_MS, rateHz);
    const [silence = 0] = arena.chunks(1);
    const directWriter = new MemoryWriter(heap, rampFrames);
    const retire: MixerContext["retire"] = (memory) => this.retired.push(memory);
    const services = this.servicesFor(options);
    const context = {
      show,
      rateHz,
      heap,
      arena,
      silence,
      services,
      retire,
      directWriter,
      writer: directWriter,
      isProgramStale: true,
    };
    arena.set(heap.root.rampFrames, rampFrames);

    this.context = context;
    this.outputGain = options.outputGain ?? 1;
    this.inputs = new Inputs(context, options, options.loops ?? []);
    this.outputs = new Outputs(context, options);
    if (options.isRecordable) this.recordRings = new RecordRings(context);
    if (options.playChannels) this.playRings = new PlayRings(context, options.playChannels);
    const inputOf = (number: number): number => this.playRings?.chunks[number - 1] ?? this.inputs.chunkOf(number);
    this.wiring = new Wiring(context, { runtime, muteFades: tree.fades.muteFades, outputs: this.outputs, inputOf });
    this.captures = new Captures(context);
    this.faults = new FaultWatch(heap, () => [
      ...this.inputs.faultCounters.map((counter) => [counter]),
      ...[...this.wiring.strips.values()].map(({ id, faultCounters }) =>
        faultCounters.map(({ name, cell }) => ({ name: `/tracks/${id}/${name}`, cell })),
      ),
    ]);
    this.program = new Program(context, heap.root.program);
    this.isUp = !options.startsSilent;
    this.edits = tree.revision;
    this.refresh();
    this.writer = new LiveWriter(heap, rampFrames);
    context.writer = this.writer;
    tree.listeners.add((touched) => {
      for (const parameter of touched) this.markStale(parameter);
    });
  }

  /** How much has been mixed. It has to be read more often than the audio thread's count wraps, as `commit` does. */
  get frames(): number {
    this.mixedFrames += (this.heap.read(this.heap.root.frames) - this.mixedFrames) | 0;
    return this.mixedFrames;
  }

  /** Whether it has work in hand that wants a `commit` every few milliseconds. */
  get isBusy(): boolean {
    return this.tree.fades.isActive || this.wiring.isFading;
  }

  get isFadedOut(): boolean {
    return this.heap.read(this.heap.root.master.value) === 0;
  }

  /** Changes a parameter, or acts. It is heard after the next `commit`. */
  set(address: string, value: Value, seconds?: number): void {
    this.tree.set(address, value, seconds);
  }

  /** Sends every change since the last call. They all land before the same block. */
  commit(): void {
    const { tree, frames } = this;
    if (this.writer.isSettled) this.tidy(frames);
    if (tree.fades.isActive) tree.announce(tree.fades.advance(frames / tree.rateHz));
    this.heedInserts();
    const isEdited = this.edits !== tree.revision;
    this.edits = tree.revision;
    try {
      this.refresh();
    } catch (error) {
      // An edit for which there is no memory must not be saved, or the engine could never start again.
      if (isEdited) tree.set("/undo", true);
      this.edits = tree.revision;
      throw error;
    } finally {
      this.writer.post();
    }
  }

  /** For when the driver has gained channels. */
  widen(inputs: number, outputs: number): void {
    this.inputs.widen(inputs);
    this.outputs.widen(outputs);
    this.revision = undefined;
  }

  /** Fades all outputs, for starting and stopping. */
  fade(isUp: boolean, timeMs: number): void {
    this.isUp = isUp;
    this.setMaster(msToFrames(timeMs, this.context.rateHz));
    this.writer.post();
  }

  /** In the order of the tracks as of the last `commit`. */
  takeMeters(): MeterReading[] {
    return takeMeters(this.heap, this.wiring.strips.values(), this.outputs);
  }

  takeCautions(): string[] {
    return this.cautions.takeNew(this.tree);
  }

  private servicesFor({ admit = (guest) => guest }: MixerOptions): InsertServices {
    const { plugins, tree } = this;
    return {
      addPlugin: (guest) => plugins.push(admit(guest, plugins.length, this.heap.memory)) - 1,
      returnOf: (input) => this.inputs.chunkOf(input),
      sendOf: (output) => this.outputs.sendOf(output),
      note: tree.note,
      set(address, value) {
        try {
          tree.set(address, value);
        } catch (error) {
          tree.note(causeOf(error));
        }
      },
    };
  }

  private markStale({ address, key, track, place, members, movesPlan }: Parameter): void {
    const isTempo = address === "/tempo";
    if (isTempo) {
      for (const [id, { inserts }] of this.tree.show.tracks) if (inserts.length > 0) this.staleTracks.add(id);
    }
    if (track !== undefined) this.staleTracks.add(track);
    for (const member of members?.keys() ?? []) this.staleTracks.add(member);
    this.isPlanStale ||= movesPlan;
    this.cautions.isStale ||= isTempo || key === "solo" || place !== undefined;
  }

  /** A plug-in may change its latency, or fail, at any time, and a ping comes back when it does. */
  private heedInserts(): void {
    for (const { id, inserts } of this.watched) {
      if (!inserts.takeNews()) continue;
      this.staleTracks.add(id);
      this.isPlanStale = true;
      this.cautions.isStale = true;
    }
  }

  /** No batch may be on its way. */
  private tidy(nowFrames: number): void {
    for (const memory of this.retired.splice(0)) memory.free();
    for (const strip of this.untidy) if (strip.inserts.tidy()) this.untidy.delete(strip);
    if (this.wiring.hasFaded(nowFrames)) this.revision = undefined;
  }

  private setMaster(frames?: number): void {
    this.context.writer.glide(
      this.heap.root.master,
      this.isUp && !this.tree.runtime.panic ? this.outputGain : 0,
      frames,
    );
  }

  private rewire(): void {
    const { wiring, inputs } = this;
    this.revision = this.tree.revision;
    for (const rings of [this.recordRings, this.playRings]) rings?.follow(inputs);
    wiring.rewire(this.mixedFrames);
    this.captures.follow(wiring.strips);
    const strips = [...wiring.strips.values()];
    this.watched = strips.filter(({ track }) => placesOf(track).some(({ insert }) => effectOf(insert).isOutside));
    this.untidy.clear();
    for (const { id } of strips) this.staleTracks.add(id);
    this.isPlanStale = true;
    this.cautions.isStale = true;
  }

  /** Marks are cleared first, so that a change for which there is no memory fails once, and not for ever. */
  private refresh(): void {
    const { context, wiring } = this;
    try {
      this.setMaster();
      if (this.revision !== this.tree.revision) this.rewire();
      for (const id of this.staleTracks) {
        this.staleTracks.delete(id);
        const strip = wiring.strips.get(id);
        if (strip) at(`/tracks/${id}`, () => wiring.refresh(strip));
        if (strip) this.untidy.add(strip);
      }
      if (this.isPlanStale) this.compensate();
      if (wiring.startHandovers()) {
        this.revision = undefined;
        this.refresh();
      }
    } finally {
      if (context.isProgramStale) this.program.replace(this.steps(), context.writer);
      context.isProgramStale = false;
    }
  }

  private compensate(): void {
    this.isPlanStale = false;
    const { show, rateHz } = this.tree;
    const plan = planShow(show, rateHz);
    this.plan = plan;
    this.wiring.compensate(plan);
    this.captures.compensate((id) => (show.pdc.on && plan.nodes.get(id)?.start) || 0);
  }

  private steps(): ProgramStep[] {
    const { inputs, recordRings, playRings, wiring, captures, outputs } = this;
    return [inputs, recordRings, playRings, wiring, captures, outputs].flatMap((part) => part?.steps ?? []);
  }
}
