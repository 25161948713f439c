/** One track in the mixer: what feeds it, its lanes in a bank, its inserts, and the links that leave it. */
import type { Cell, Located } from "../dsp/layout.js";
import { Meter } from "../dsp/records.js";
import { bandResponse, highPassResponses, NO_FILTER } from "../dsp/response.js";
import type { Edge } from "../graph/plan.js";
import { type AlignGroup, correctionOf } from "../show/align.js";
import { KEYED_SECTIONS } from "../show/declarations.js";
import { surroundingsOf } from "../show/inserts.js";
import { type Track, widthOf } from "../show/track.js";
import { dbToGain, msToFrames } from "../show/units.js";
import { Aligner } from "./aligner.js";
import type { Lane } from "./bank.js";
import { Delay } from "./delay.js";
import { InsertChain } from "./insert.js";
import { Link, panGains, sumOf } from "./link.js";
import { type FaultCounter, type ProgramStep, type Rig, step } from "./rig.js";
import { tuneCompressor, tuneGate, tuneSection } from "./tuning.js";

/** A send or key that arrives at a strip. */
export interface Arrival {
  readonly via: Edge["via"];
  readonly link: Link;
}

export class Strip {
  readonly input: Link;
  readonly output: Link;
  readonly meter: Located<typeof Meter>;
  readonly inputTap: number[];
  private readonly preTap: number[];
  private readonly sums: ProgramStep[];
  private readonly aligners: Aligner[];
  private readonly group?: AlignGroup;
  private readonly delays: Delay[];
  readonly inserts: InsertChain;
  /** The links whose gain depends on this track's settings. */
  private readonly links: Link[];

  constructor(
    private readonly rig: Rig,
    readonly id: string,
    readonly track: Track,
    readonly lanes: readonly Lane[],
    inputs: readonly number[],
    private readonly arrivals: readonly Arrival[],
  ) {
    const width = widthOf(track);
    this.inputTap = rig.builder.chunks(width);
    this.preTap = rig.builder.chunks(width);
    const audio = this.preTap[0] ?? 0;

    this.input = new Link(rig, inputs, width, () => lanes.map(() => dbToGain(track.trim) * (track.polarity ? -1 : 1)));
    this.output = this.linkFrom(this.preTap, track.output.length, () => dbToGain(track.fader));
    this.links = [this.input, this.output];

    const sends = arrivals.filter(({ via }) => via === "send").map(({ link }) => link);
    const feeds = [...(inputs.length > 0 ? [this.input] : []), ...sends];
    this.sums = this.inputTap.map((sum, side) =>
      sumOf(
        rig,
        feeds.flatMap((link) => link.strandsInto(side)),
        sum,
      ),
    );
    this.group = [...rig.show.align.values()].find(({ tracks }) => tracks.has(id));
    this.aligners = this.group ? this.inputTap.map((chunk) => new Aligner(rig, chunk)) : [];
    const aligned = this.inputTap.map((chunk, side) => this.aligners[side]?.output ?? chunk);
    this.delays = lanes.map((lane, side) => new Delay(rig, aligned[side] ?? 0, lane.source));
    for (const [side, lane] of lanes.entries()) rig.builder.set(lane.output, this.preTap[side] ?? 0);
    const keys = this.hearKeys();
    for (const section of KEYED_SECTIONS) this.connectDetector(section, keys.get(section));
    const site = { rig, surroundings: surroundingsOf(rig.show, track, rig.rateHz), keys, name: "inserts", audio };
    this.inserts = new InsertChain(site, track.inserts, rig.builder);
    this.meter = rig.builder.create(Meter, { source: audio, channels: width });
  }

  get stepsBeforeBank(): ProgramStep[] {
    const links = [this.input, ...this.arrivals.map(({ link }) => link)];
    return [
      ...links.flatMap((link) => link.steps),
      ...this.sums,
      ...this.aligners.map((aligner) => aligner.step),
      ...this.delays.flatMap((delay) => delay.steps),
    ];
  }

  get stepsAfterBank(): ProgramStep[] {
    return [...this.inserts.steps, step(Meter, this.meter), ...this.output.steps];
  }

  /** In the order that the signal meets them. */
  get faultCounters(): FaultCounter[] {
    const counters = (name: string, cells: readonly { faults: Cell }[]): FaultCounter[] =>
      cells.map(({ faults }) => ({ name, cell: faults }));
    const inBank = this.lanes.flatMap(({ hpf, gate, eq, comp }) => [
      ...counters("hpf", hpf),
      ...counters("gate", [gate.detector]),
      ...eq.flatMap((section, index) => counters(`eq/${index + 1}`, [section])),
      ...counters("comp", [comp.detector]),
    ]);
    return [...inBank, ...this.inserts.faultCounters];
  }

  /** The link for a send or key that starts here. A key is mono, at unity. */
  linkTo({ to, tap, via }: Edge, toWidth: number): Link {
    const { track } = this;
    const send = via === "send" ? track.to.get(to) : undefined;
    const link = this.linkFrom(tap === "input" ? this.inputTap : this.preTap, send ? toWidth : 1, () =>
      send ? Number(send.on) * dbToGain(send.level + (tap === "post" ? track.fader : 0)) : 1,
    );
    this.links.push(link);
    return link;
  }

  /** Brings the sound in line with the track's settings. Only what has changed is sent. */
  refresh(): void {
    const { patch, rateHz } = this.rig;
    const { track } = this;
    const hpf = highPassResponses(track.hpf, rateHz);
    const eq = track.eq.map((band) => bandResponse(band, rateHz));
    for (const lane of this.lanes) {
      for (const [index, section] of lane.hpf.entries()) tuneSection(patch, section, hpf[index] ?? NO_FILTER);
      for (const [index, section] of lane.eq.entries()) tuneSection(patch, section, eq[index] ?? NO_FILTER);
      tuneGate(patch, lane.gate, track.gate, rateHz);
      tuneCompressor(patch, lane.comp, track.comp, rateHz);
    }
    if (this.group) for (const aligner of this.aligners) aligner.set(correctionOf(this.group, this.id, rateHz));
    for (const delay of this.delays) delay.set(msToFrames(track.delay, rateHz));
    for (const link of this.links) link.refresh();
    this.inserts.refresh(patch);
  }

  private linkFrom(sources: readonly number[], toWidth: number, gain: () => number): Link {
    return new Link(this.rig, sources, toWidth, () => {
      const level = this.track.mute ? 0 : gain();
      return panGains(sources.length, toWidth, this.track.pan).map((share) => share * level);
    });
  }

  /** The chunk that carries each key, by the processor that listens to it. */
  private hearKeys(): Map<string, number> {
    const keys = this.arrivals.filter(({ via }) => via !== "send");
    return new Map(
      keys.map(({ via, link }) => {
        const [heard = 0] = this.rig.builder.chunks(1);
        this.sums.push(sumOf(this.rig, link.strandsInto(0), heard));
        return [via, heard];
      }),
    );
  }

  private connectDetector(section: (typeof KEYED_SECTIONS)[number], key: number | undefined): void {
    const { builder, silence } = this.rig;
    for (const lane of this.lanes) {
      builder.set(lane.keys[section], key ?? silence);
      builder.set(lane[section].detector.keyed, key ? 1 : 0);
      builder.set(lane[section].detector.linked, this.lanes.length - 1);
    }
  }
}
