/**
 * Keeps strips, banks and links in line with a show's shape. What is new fades in, what has gone fades out before it is
 * removed, and everything else carries on untouched.
 */
import { levelsOf as orderOf } from "../latency/order.js";
import type { Plan } from "../latency/plan.js";
import { widthOf } from "../show/routing/tracks.js";
import { Connection } from "./connection.js";
import type { MixerContext, ProgramStep } from "./context.js";
import { createLaneGroup, type LaneGroup, packLaneGroups } from "./lane-group.js";
import { type Ends, levelsOf, type Route, routesOf } from "./routes.js";
import { Strip } from "./strip.js";
import type { SummingBus } from "./summing-bus.js";

interface Wire {
  readonly link: Connection;
  route: Route;
  /** Set once it is not wanted. `silentAtFrame` is known once the audio thread has begun its fade. */
  leaving?: { silentAtFrame?: number };
}

/** A strip's name among those that are sounding, where two may share an id. */
const nameOf = ({ preTap }: Strip): string => String(preTap[0]);

/** The key of a link that is handing its route over to another. */
const formerKey = (key: string): string => `former ${key}`;

export class Wiring {
  /** In the show's order. */
  strips = new Map<string, Strip>();
  /** With those that are leaving. */
  private readonly sounding = new Set<Strip>();
  private readonly wires = new Map<string, Wire>();
  private readonly leaving = new Map<string, Wire>();
  private stuck: [key: string, wire: Wire][] = [];
  private owned = new Map<Strip, Wire[]>();
  private banks = new Map<string, { bank: LaneGroup; strips: Strip[] }>();

  constructor(
    private readonly context: MixerContext,
    private readonly ends: Omit<Ends, "strips" | "show">,
  ) {}

  get isFading(): boolean {
    return this.leaving.size > 0;
  }

  get steps(): ProgramStep[] {
    return [...this.banks.values()].flatMap(({ bank, strips }) => [
      ...strips.flatMap((strip) => strip.stepsBeforeBank),
      ...bank.steps,
      ...strips.flatMap((strip) => strip.stepsAfterBank),
    ]);
  }

  /** Every strip must then be refreshed, and the plan applied. */
  rewire(nowFrames: number): void {
    const { context, wires, leaving } = this;
    this.followTracks();
    const routes = routesOf({ ...this.ends, show: context.show, strips: this.strips });
    const changed = new Set<SummingBus>();
    for (const [key, wire] of wires) {
      wire.route = routes.get(key) ?? wire.route;
      wire.leaving = routes.has(key) ? undefined : (wire.leaving ?? {});
      if (wire.leaving) wire.link.setGains([]);
      if (wire.leaving) leaving.set(key, wire);
      else leaving.delete(key);
      if (nowFrames < (wire.leaving?.silentAtFrame ?? Infinity)) continue;
      wire.link.remove();
      for (const sink of wire.link.sinks) changed.add(sink);
      for (const map of [wires, leaving]) map.delete(key);
    }
    this.dropUnlinkedStrips();

    // A send that would close a loop with one that is still fading has to wait for that.
    const kept = [...wires.values()].map(({ route }) => route);
    const added = [...routes].filter(([key]) => !wires.has(key));
    const wholeOrder = this.order([...kept, ...added.map(([, route]) => route)]);
    const hasLoop = wholeOrder.flat().length < this.sounding.size;
    for (const [key, route] of added) {
      const isTakingOver = wires.has(formerKey(key));
      if (hasLoop && route.to && !isTakingOver) continue;
      const link = new Connection(context, route.sources, route.sinks, isTakingOver);
      wires.set(key, { link, route });
      for (const sink of link.sinks) changed.add(sink);
    }
    for (const adder of changed) adder.layOut();
    this.seat(hasLoop ? this.order(kept) : wholeOrder);
    for (const strip of this.strips.values()) strip.reshape();

    this.owned = new Map([...this.strips.values()].map((strip) => [strip, []]));
    for (const wire of wires.values()) if (!wire.leaving) this.owned.get(wire.route.owner)?.push(wire);
    context.isProgramStale = true;
  }

  /** Whether it is time to rewire, because all that was leaving has gone quiet. No batch may be on its way. */
  hasFaded(nowFrames: number): boolean {
    let lastFrame = -Infinity;
    for (const { link, leaving = {} } of this.leaving.values()) {
      leaving.silentAtFrame ??= nowFrames + 2 * this.context.writer.rampFrames + link.delayFrames;
      lastFrame = Math.max(lastFrame, leaving.silentAtFrame);
    }
    return this.isFading && nowFrames >= lastFrame;
  }

  refresh(strip: Strip): void {
    const levels = levelsOf({ show: this.context.show, muteFades: this.ends.muteFades }, strip);
    for (const { link, route } of this.owned.get(strip) ?? []) link.setGains(route.gains(levels));
    strip.refresh();
  }

  compensate(plan: Plan): void {
    const { context, wires } = this;
    const sinks = new Set<SummingBus>();
    for (const [key, { link, route, leaving }] of wires) {
      const former = wires.get(formerKey(key));
      if (former) link.match(former.link);
      else link.wantDelay(leaving ? undefined : (context.show.pdc.on && route.delayIn(plan)) || 0);
      for (const sink of link.sinks) sinks.add(sink);
    }
    for (const sink of sinks) sink.retime();
    this.stuck = [...wires].filter(([, { link }]) => link.isStuck);
  }

  /**
   * A link that is stuck in a shared delay hands over to a direct one of the same length, so that their fades add up to
   * no change, and that one is shortened afterwards. Returns whether it is time to rewire for that.
   */
  startHandovers(): boolean {
    const ready = this.stuck.filter(([, { link }]) => link.isSettled);
    for (const [key, wire] of ready) this.wires.set(formerKey(key), wire).delete(key);
    if (ready.length > 0) this.stuck = [];
    return ready.length > 0;
  }

  private followTracks(): void {
    const strips = [...this.context.show.tracks].map(([id, track]) => {
      const old = this.strips.get(id);
      const strip =
        old?.track === track && old.preTap.length === widthOf(track) ? old : new Strip(this.context, id, track);
      this.sounding.add(strip);
      return [id, strip] as const;
    });
    this.strips = new Map(strips);
  }

  private dropUnlinkedStrips(): void {
    const needed = new Set<Strip | undefined>(this.strips.values());
    for (const { route } of this.leaving.values()) needed.add(route.owner).add(route.to);
    for (const strip of this.sounding) {
      if (needed.has(strip)) continue;
      this.sounding.delete(strip);
      this.context.retire(strip.memory);
    }
  }

  /** Levels of strips, each of which hears only earlier ones. */
  private order(routes: readonly Route[]): Strip[][] {
    const byName = new Map([...this.sounding].map((strip) => [nameOf(strip), strip]));
    const arrows = routes.flatMap(({ owner, to }) => (to ? { from: nameOf(owner), to: nameOf(to) } : []));
    return orderOf([...byName.keys()], arrows).map((level) => level.map((name) => byName.get(name) as Strip));
  }

  /** A bank whose strips stay together is kept. */
  private seat(levels: readonly Strip[][]): void {
    const old = this.banks;
    const packs = levels.flatMap((level) => packLaneGroups(level, ({ preTap }) => preTap.length));
    this.banks = new Map(
      packs.map((strips) => {
        const key = strips.map(nameOf).join();
        const kept = old.get(key);
        old.delete(key);
        return [key, kept ?? { bank: this.createBank(strips), strips }];
      }),
    );
    for (const { bank } of old.values()) this.context.retire(bank.memory);
  }

  private createBank(strips: readonly Strip[]): LaneGroup {
    const bank = createLaneGroup(this.context);
    const freeLanes = [...bank.lanes];
    for (const strip of strips) strip.occupy(freeLanes.splice(0, strip.preTap.length));
    return bank;
  }
}
