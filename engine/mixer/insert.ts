/** The control side of slot.as.ts: keeps an instance of an effect in line with its settings. */
import { KERNELS } from "../dsp/catalogue.js";
import type { Located } from "../dsp/layout.js";
import { Slot, Voice } from "../dsp/records.js";
import type { Effect, Instance } from "../effects/effect.js";
import { effectOf } from "../effects/index.js";
import type { Insert } from "../show/schema.js";
import { Builder } from "./builder.js";
import { Patch } from "./patch.js";
import { type FaultCounter, type ProgramStep, type Rig, step } from "./rig.js";

export class InsertSlot {
  readonly step: ProgramStep;
  readonly faults: FaultCounter;
  private readonly effect: Effect;
  private readonly slot: Located<typeof Slot>;
  /** By address. The wanted voice, and older ones that may still be sounding. */
  private readonly voices = new Map<number, { instance: Instance; memory: Builder }>();
  private builtFrom?: string;

  constructor(
    private readonly rig: Rig,
    private readonly settings: Insert,
    audio: number,
    private readonly channels: number,
  ) {
    this.effect = effectOf(settings);
    this.slot = rig.builder.create(Slot, { audio });
    this.step = step(Slot, this.slot);
    this.faults = { name: `inserts/${settings.id}`, cell: this.slot.faults };
  }

  refresh(): void {
    const { patch } = this.rig;
    const builtFrom = JSON.stringify(this.effect.rebuiltBy.map((key) => Reflect.get(this.settings, key)));
    if (builtFrom !== this.builtFrom) {
      const voice = this.createVoice();
      patch.set(this.slot.wanted, voice);
      if (!patch.isLive) patch.set(this.slot.current, voice);
      this.builtFrom = builtFrom;
    }
    for (const { instance } of this.voices.values()) this.effect.update?.(instance, patch);
    patch.glide(this.slot.bypass, Number(this.settings.bypass));
  }

  /** Frees the voices that will not sound again. No batch may be on its way. */
  tidy(): void {
    if (this.voices.size < 2) return;
    // In the order that a voice passes through them, so that one in passing is not missed.
    const inUse = [this.slot.wanted, this.slot.incoming, this.slot.current].map((cell) => this.rig.heap.read(cell));
    for (const [address, { memory }] of this.voices) {
      if (inUse.includes(address)) continue;
      memory.free();
      this.voices.delete(address);
    }
  }

  private createVoice(): number {
    const { effect, channels } = this;
    const { heap, rateHz, patch } = this.rig;
    const memory = new Builder(heap);
    const latencyFrames = effect.latencyFrames(this.settings, rateHz);
    const state = memory.create(effect.kernel);
    const instance = { state, settings: this.settings, rateHz, channels, latencyFrames };
    const { historyBytes, warmUpFrames } = effect.build(instance, memory);
    memory.set(state.io.audio, memory.chunks(channels)[0] ?? 0);
    memory.set(state.io.channels, channels);
    memory.set(state.io.history, memory.allocate(historyBytes));
    memory.set(state.io.historyBytes, historyBytes);
    effect.update?.(instance, new Patch(heap, patch.rampFrames));

    const voice = memory.create(Voice, { latencyFrames, warmUpFrames });
    memory.set(voice.effect.kernel, KERNELS.indexOf(effect.kernel));
    memory.set(voice.effect.state, state.address);
    memory.set(voice.level.value, 1);
    for (const ring of [voice.dryLeft, voice.dryRight].slice(0, channels)) memory.fitRing(ring, latencyFrames);
    this.voices.set(voice.address, { instance, memory });
    return voice.address;
  }
}
