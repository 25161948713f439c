/** Opens more channels as the show is edited, tracks the device's cables, and declares our latencies to it. */
import { type Cabling, type ChannelCounts, type Device, DIRECTIONS } from "../drivers/common/driver.js";
import type { PortLatencies } from "../latency/frame-range.js";
import type { Plan } from "../latency/plan.js";
import type { Mixer } from "../mixer/mixer.js";
import { portLatencies } from "../show/routing/port-latency.js";
import { causeOf, quoted } from "../util/errors.js";
import type { Logger } from "../util/logger.js";

const CABLE_PERIOD_MS = 200;
const FADE_MS = { out: 20, in: 200 } as const;

export class DeviceSync {
  cabling?: Cabling;
  private isBusy = false;
  private isStopped = false;
  private revision: number;
  private dueAtMs = 0;
  private planned?: { readonly plan: Plan; readonly latencies: PortLatencies };

  constructor(
    private readonly device: Device,
    private readonly mixer: Mixer,
    private readonly wantedChannels: () => ChannelCounts,
    private readonly events: Logger & { onChange(): void },
  ) {
    this.revision = mixer.tree.revision;
  }

  async poll(): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;
    try {
      if (this.revision !== this.mixer.tree.revision) await this.syncChannels();
      if (performance.now() >= this.dueAtMs) await this.syncCables().then(() => this.syncLatencies());
    } catch (error) {
      this.events.warn(causeOf(error));
    }
    this.isBusy = false;
  }

  /** After this, a card that returns does not fade the outputs back in. */
  stop(): void {
    this.isStopped = true;
  }

  /** The mixer gets a new channel only after it is connected, so that its sound fades in. */
  private async syncChannels(): Promise<void> {
    const { device, mixer } = this;
    this.revision = mixer.tree.revision;
    // An edit may have scanned a plug-in, and a restart needs that result.
    this.events.onChange();
    const counts = this.wantedChannels();
    const lacking = DIRECTIONS.filter((direction) => counts[direction] > mixer[direction].buffer.channels);
    if (lacking.length === 0) return;
    if (device.ensureChannels) {
      await device.ensureChannels(counts);
      mixer.widen(counts.inputs, counts.outputs);
    } else {
      const opened = lacking.map((direction) => `${direction}: ${mixer[direction].buffer.channels}`).join(", ");
      this.events.warn(
        `the show uses more channels than are open (${opened}). The others are silent until the next start.`,
      );
    }
  }

  private async syncLatencies(): Promise<void> {
    const { plan, tree } = this.mixer;
    if (!plan || !this.device.declareLatencies) return;
    if (plan !== this.planned?.plan) this.planned = { plan, latencies: portLatencies(tree.show, plan) };
    await this.device.declareLatencies(this.planned.latencies);
  }

  private async syncCables(): Promise<void> {
    this.dueAtMs = performance.now() + CABLE_PERIOD_MS;
    const cabling = await this.device.pollCables?.();
    if (!cabling || this.isStopped || JSON.stringify(cabling) === JSON.stringify(this.cabling)) return;
    this.announce(cabling, this.cabling);
    // The outputs are down while no card hears them, or a card that returns would start at full level.
    const isUp = !cabling.isUnheard;
    if (isUp !== !this.cabling?.isUnheard) this.mixer.fade(isUp, isUp ? FADE_MS.in : FADE_MS.out);
    this.cabling = cabling;
    this.events.onChange();
  }

  private announce({ cards, missing, inputs, outputs }: Cabling, before: Cabling | undefined): void {
    const { note, warn } = this.events;
    for (const card of missing) {
      if (!before?.missing.includes(card)) warn(`${quoted(card)} has gone. The mix plays again when it is back.`);
    }
    for (const card of before?.missing ?? []) if (!missing.includes(card)) note(`${quoted(card)} is back.`);
    if (outputs === 0 || before?.outputs || cards.outputs === undefined || missing.length > 0) return;
    const other = inputs > 0 && cards.inputs !== undefined && cards.inputs !== cards.outputs;
    note(`connected to ${quoted(cards.outputs)}${other ? `, with input from ${quoted(String(cards.inputs))}` : ""}`);
  }
}
