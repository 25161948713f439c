/** One track in the mixer, from the sum of what feeds it to its `pre` tap. Its width is fixed. */

import { Arena } from "../dsp/memory/arena.js";
import type { Located } from "../dsp/memory/layout.js";
import { Meter } from "../dsp/memory/records.js";
import type { MemoryWriter } from "../dsp/memory/writer.js";
import { msToFrames } from "../params/units.js";
import { connectDetector } from "../sections/common/detector.js";
import { keysOf } from "../show/routing/graph.js";
import { effectContextOf } from "../show/routing/insert-chains.js";
import { widthOf } from "../show/routing/tracks.js";
import { type AlignGroup, correctionOf } from "../show/schema/align.js";
import type { Track } from "../show/schema/show.js";
import { Aligner, NO_CORRECTION } from "./aligner.js";
import { type FaultCounter, type MixerContext, type ProgramStep, step } from "./context.js";
import { Delay } from "./delay.js";
import { InsertChain } from "./insert-chain.js";
import { type Lane, moveLane } from "./lane-group.js";
import { SummingBus } from "./summing-bus.js";

export class Strip {
  readonly memory: Arena;
  readonly inputTap: number[];
  readonly preTap: number[];
  /** Into the input tap. */
  readonly adders: SummingBus[];
  readonly inserts: InsertChain;
  readonly meter: Located<typeof Meter>;
  lanes: readonly Lane[] = [];
  /** By the processor that listens, or once did. */
  private readonly keyAdders = new Map<string, SummingBus>();
  private readonly delays: Delay[];
  private aligners: Aligner[] = [];
  private group?: AlignGroup;
  private keyed = new Set<string>();
  /** Until it is first refreshed, nothing in it has to glide. */
  private isNew = true;

  constructor(
    private readonly context: MixerContext,
    readonly id: string,
    readonly track: Track,
  ) {
    const memory = new Arena(context.heap);
    const width = widthOf(track);
    this.memory = memory;
    this.inputTap = memory.chunks(width);
    this.preTap = memory.chunks(width);
    this.adders = this.inputTap.map((chunk) => new SummingBus(context, memory, chunk));
    this.delays = this.inputTap.map((chunk) => new Delay(context, memory, chunk));
    const audio = this.preTap[0] ?? 0;
    const surroundings = effectContextOf(context.show, track, context.rateHz);
    const site = { context, surroundings, keyOf: (via: string) => this.keyOf(via), track: id, name: "inserts", audio };
    this.inserts = new InsertChain(site, track.inserts, memory);
    this.meter = memory.create(Meter, { source: audio, channels: width });
  }

  get stepsBeforeBank(): ProgramStep[] {
    return [
      ...[...this.adders, ...this.keyAdders.values()].flatMap((adder) => adder.steps),
      ...this.aligners.map((aligner) => aligner.step),
      ...this.delays.flatMap((delay) => delay.steps),
    ];
  }

  get stepsAfterBank(): ProgramStep[] {
    return [...this.inserts.steps, step(Meter, this.meter)];
  }

  /** In the order that the signal meets them. */
  get faultCounters(): FaultCounter[] {
    const inSections = this.lanes
      .flatMap(({ sections }) => sections)
      .flatMap(({ name, section, cells }) =>
        section
          .faults(cells, this.track[name])
          .map(({ cell, band }) => ({ name: band ? `${name}/${band}` : name, cell })),
      );
    return [...inSections, ...this.inserts.faultCounters];
  }

  keyAdder(via: string): SummingBus {
    const adder = this.keyAdders.get(via) ?? new SummingBus(this.context, this.memory);
    this.keyAdders.set(via, adder);
    return adder;
  }

  /** Takes its place in a new bank. */
  occupy(lanes: readonly Lane[]): void {
    const { writer, directWriter } = this.context;
    for (const [side, lane] of lanes.entries()) {
      const old = this.lanes[side];
      if (old) moveLane(old, lane, writer);
      this.delays[side]?.connect(lane.source, directWriter);
      directWriter.set(lane.output, this.preTap[side] ?? 0);
    }
    this.lanes = lanes;
    this.connectDetectors();
  }

  /** Follows the show's keys and alignment groups. */
  reshape(): void {
    const { context, id, memory, writer } = this;
    this.keyed = new Set(keysOf(this.track).flatMap(({ from, via }) => (from === id ? [] : via)));
    this.connectDetectors();
    this.group = [...context.show.align.values()].find(({ tracks }) => tracks.has(id));
    if (!this.group || this.aligners.length > 0) return;
    this.aligners = this.inputTap.map((chunk) => new Aligner(context, memory, chunk, writer.isLive));
    for (const [side, { output }] of this.aligners.entries()) this.delays[side]?.listenTo(output, writer);
  }

  /** Brings the sound in line with the track's settings. Only what has changed is sent. */
  refresh(): void {
    const { track, group, writer } = this;
    const { rateHz } = this.context;
    this.isNew = false;
    for (const { sections } of this.lanes) {
      for (const { name, section, cells } of sections) section.tune(writer, cells, track[name], rateHz);
    }
    for (const each of this.aligners) each.set(group ? correctionOf(group, this.id, rateHz) : NO_CORRECTION, writer);
    for (const delay of this.delays) delay.set(msToFrames(track.delay, rateHz), writer);
    this.inserts.refresh(writer);
  }

  private get writer(): MemoryWriter {
    return this.isNew ? this.context.directWriter : this.context.writer;
  }

  /** The chunk that a processor hears in place of its own signal, if any. */
  private keyOf(via: string): number | undefined {
    return this.keyed.has(via) ? this.keyAdder(via).output : undefined;
  }

  private connectDetectors(): void {
    const { writer, lanes } = this;
    for (const { name, section, cells, key } of lanes.flatMap(({ sections }) => sections)) {
      if (!key || !section.dynamics) continue;
      const chunk = this.keyOf(name);
      writer.set(key, chunk ?? this.context.silence);
      connectDetector(writer, section.dynamics.detector(cells), chunk !== undefined, lanes.length > 1);
    }
  }
}
