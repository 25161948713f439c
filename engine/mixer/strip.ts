/** One track in the mixer, from the sum of what feeds it to its `pre` tap. Its width is fixed. */

import { bandResponse, highPassResponses, NO_FILTER } from "../dsp/filters/response.js";
import { connectDetector, tuneCompressor, tuneGate, tuneSection } from "../dsp/filters/stage.js";
import { Arena } from "../dsp/memory/arena.js";
import type { Cell, Located } from "../dsp/memory/layout.js";
import { Meter } from "../dsp/memory/records.js";
import type { MemoryWriter } from "../dsp/memory/writer.js";
import { msToFrames } from "../params/units.js";
import { keysOf } from "../show/routing/graph.js";
import { effectContextOf } from "../show/routing/insert-chains.js";
import { widthOf } from "../show/routing/tracks.js";
import { type AlignGroup, correctionOf } from "../show/schema/align.js";
import { KEYED_SECTIONS } from "../show/schema/declarations.js";
import type { Track } from "../show/schema/show.js";
import { Aligner, NO_CORRECTION } from "./aligner.js";
import { type FaultCounter, type MixerContext, type ProgramStep, step } from "./context.js";
import { Delay } from "./delay.js";
import { InsertChain } from "./insert-chain.js";
import { type Lane, moveLane } from "./lane-group.js";
import { SummingBus } from "./summing-bus.js";

type Band = Track["eq"][number];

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
  /** By the section that each has. */
  private bands: (Band | undefined)[] = [];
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
    const counters = (name: string, cells: readonly { faults: Cell }[]): FaultCounter[] =>
      cells.map(({ faults }) => ({ name, cell: faults }));
    const inBank = this.lanes.flatMap(({ hpf, gate, eq, comp }) => [
      ...counters("hpf", hpf),
      ...counters("gate", [gate.detector]),
      ...eq.flatMap((section, index) =>
        counters(`eq/${this.track.eq.indexOf(this.bands[index] as Band) + 1 || index + 1}`, [section]),
      ),
      ...counters("comp", [comp.detector]),
    ]);
    return [...inBank, ...this.inserts.faultCounters];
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
    const hpf = highPassResponses(track.hpf, rateHz);
    const eq = this.seatBands().map((band) => band && bandResponse(band, rateHz));
    for (const lane of this.lanes) {
      for (const [index, section] of lane.hpf.entries()) tuneSection(writer, section, hpf[index] ?? NO_FILTER);
      for (const [index, section] of lane.eq.entries()) tuneSection(writer, section, eq[index] ?? NO_FILTER);
      tuneGate(writer, lane.gate, track.gate, rateHz);
      tuneCompressor(writer, lane.comp, track.comp, rateHz);
    }
    for (const each of this.aligners) each.set(group ? correctionOf(group, this.id, rateHz) : NO_CORRECTION, writer);
    for (const delay of this.delays) delay.set(msToFrames(track.delay, rateHz), writer);
    this.inserts.refresh(writer);
  }

  /** A band keeps its section when others come and go, or a notch would open as it glided to the next. */
  private seatBands(): (Band | undefined)[] {
    const { eq } = this.track;
    const bands = this.bands.map((band) => (band && eq.includes(band) ? band : undefined));
    for (const band of eq) if (!bands.includes(band)) bands[[...bands, undefined].indexOf(undefined)] = band;
    this.bands = bands;
    return bands;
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
    for (const section of KEYED_SECTIONS) {
      const key = this.keyOf(section);
      for (const lane of lanes) {
        writer.set(lane.keys[section], key ?? this.context.silence);
        connectDetector(writer, lane[section].detector, key !== undefined, lanes.length > 1);
      }
    }
  }
}
