/** Keeps the device's channels in line with a show that is being edited, and an eye on its cables and latencies. */

import type { Cabling, Counts, Device } from "../drivers/common/driver.js";
import type { PortLatencies } from "../latency/frame-range.js";
import type { Plan } from "../latency/plan.js";
import type { Mixer } from "../mixer/mixer.js";
import { portLatencies } from "../show/routing/port-latency.js";
import { causeOf } from "../util/errors.js";

const CABLE_PERIOD_MS = 200;

export class Patchbay {
  cabling?: Cabling;
  private isBusy = false;
  private revision: number;
  private dueAtMs = 0;
  private planned?: { readonly plan: Plan; readonly latencies: PortLatencies };

  constructor(
    private readonly device: Device,
    private readonly mixer: Mixer,
    private readonly wanted: () => Counts,
    private readonly events: { warn(message: string): void; onNews(): void },
  ) {
    this.revision = mixer.tree.revision;
  }

  async poll(): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;
    try {
      if (this.revision !== this.mixer.tree.revision) await this.followShow();
      if (performance.now() >= this.dueAtMs) await this.followCables().then(() => this.followPlan());
    } catch (error) {
      this.events.warn(causeOf(error));
    }
    this.isBusy = false;
  }

  /** The mixer hears of a channel only once it is wired, so that its sound fades in. */
  private async followShow(): Promise<void> {
    const { device, mixer } = this;
    this.revision = mixer.tree.revision;
    // An edit may have had a plug-in tried.
    this.events.onNews();
    const counts = this.wanted();
    const lacking = (["inputs", "outputs"] as const).filter((side) => counts[side] > mixer[side].buffer.channels);
    if (lacking.length === 0) return;
    if (device.widen) {
      await device.widen(counts);
      mixer.widen(counts.inputs, counts.outputs);
    } else {
      const opened = lacking.map((side) => `${side}: ${mixer[side].buffer.channels}`).join(", ");
      this.events.warn(
        `the show uses more channels than are open (${opened}). The others are silent until the next start.`,
      );
    }
  }

  private async followPlan(): Promise<void> {
    const { plan, tree } = this.mixer;
    if (!plan || !this.device.declareLatencies) return;
    if (plan !== this.planned?.plan) this.planned = { plan, latencies: portLatencies(tree.show, plan) };
    await this.device.declareLatencies(this.planned.latencies);
  }

  private async followCables(): Promise<void> {
    this.dueAtMs = performance.now() + CABLE_PERIOD_MS;
    const cabling = await this.device.pollCables?.();
    if (JSON.stringify(cabling) === JSON.stringify(this.cabling)) return;
    this.cabling = cabling;
    this.events.onNews();
  }
}
