import { processingOrder } from "../latency/order.js";
import type { Plan } from "../latency/plan.js";
import { widthOf } from "../show/routing/tracks.js";
import { type ConnectionSpec, connectionSpecsOf, type RoutingContext, trackLevels } from "./connection-specs.js";
import type { MixerContext, ProgramStep } from "./context.js";
import { createLaneGroup, type LaneGroup, packLaneGroups } from "./lane-group.js";
import { LiveConnection } from "./live-connection.js";
import { Strip } from "./strip.js";
import type { SummingBus } from "./summing-bus.js";

/** A unique key for a strip. Its id is not enough: a strip that is fading out may have the id of a new one. */
const stripKey = ({ preTap }: Strip): string => String(preTap[0]);

/** The map key of a connection that is handing over to its replacement. */
const formerKey = (key: string): string => `former ${key}`;

/**
 * Keeps strips, lane groups and connections up to date with a show's routing. A new connection fades in, a removed one
 * fades out first, and the others are not disturbed.
 */
export class Router {
  /** The strips of the show's tracks, in the show's order. */
  strips = new Map<string, Strip>();
  /** All strips that run, including those that are fading out. */
  private readonly sounding = new Set<Strip>();
  private readonly connections = new Map<string, LiveConnection>();
  private readonly leaving = new Map<string, LiveConnection>();
  private stuck: [key: string, connection: LiveConnection][] = [];
  private byOwner = new Map<Strip, LiveConnection[]>();
  private laneGroups = new Map<string, { group: LaneGroup; strips: Strip[] }>();

  constructor(
    private readonly context: MixerContext,
    private readonly routing: Omit<RoutingContext, "strips" | "show">,
  ) {}

  get isFading(): boolean {
    return this.leaving.size > 0;
  }

  get steps(): ProgramStep[] {
    return [...this.laneGroups.values()].flatMap(({ group, strips }) => [
      ...strips.flatMap((strip) => strip.stepsBeforeSections),
      ...group.steps,
      ...strips.flatMap((strip) => strip.stepsAfterSections),
    ]);
  }

  /** Afterwards, call `refresh` for every strip, and then `compensate`. */
  reroute(nowFrames: number): void {
    const { context, connections, leaving } = this;
    this.updateStrips();
    const specs = connectionSpecsOf({ ...this.routing, show: context.show, strips: this.strips });
    const changed = new Set<SummingBus>();
    for (const [key, connection] of connections) {
      connection.spec = specs.get(key) ?? connection.spec;
      connection.leaving = specs.has(key) ? undefined : (connection.leaving ?? {});
      if (connection.leaving) connection.setGains([]);
      if (connection.leaving) leaving.set(key, connection);
      else leaving.delete(key);
      if (nowFrames < (connection.leaving?.silentAtFrame ?? Infinity)) continue;
      connection.remove();
      for (const bus of connection.buses) changed.add(bus);
      for (const map of [connections, leaving]) map.delete(key);
    }
    this.dropUnusedStrips();

    // A new send that would close a loop with one that is still fading out waits until that one has gone.
    const kept = [...connections.values()].map(({ spec }) => spec);
    const added = [...specs].filter(([key]) => !connections.has(key));
    const wholeOrder = this.order([...kept, ...added.map(([, spec]) => spec)]);
    const hasLoop = wholeOrder.flat().length < this.sounding.size;
    for (const [key, spec] of added) {
      const isTakingOver = connections.has(formerKey(key));
      if (hasLoop && spec.to && !isTakingOver) continue;
      const connection = new LiveConnection(context, spec, isTakingOver);
      connections.set(key, connection);
      for (const bus of connection.buses) changed.add(bus);
    }
    for (const bus of changed) bus.layOut();
    this.assignLaneGroups(hasLoop ? this.order(kept) : wholeOrder);
    for (const strip of this.strips.values()) strip.updateKeysAndAlignment();

    this.byOwner = new Map([...this.strips.values()].map((strip) => [strip, []]));
    for (const each of connections.values()) if (!each.leaving) this.byOwner.get(each.spec.owner)?.push(each);
    context.isProgramStale = true;
  }

  /** Whether all fade-outs have ended, so that `reroute` is due. Call only when all writes have been applied. */
  hasFaded(nowFrames: number): boolean {
    let lastFrame = -Infinity;
    for (const { delayFrames, leaving = {} } of this.leaving.values()) {
      leaving.silentAtFrame ??= nowFrames + 2 * this.context.writer.rampFrames + delayFrames;
      lastFrame = Math.max(lastFrame, leaving.silentAtFrame);
    }
    return this.isFading && nowFrames >= lastFrame;
  }

  refresh(strip: Strip): void {
    const levels = trackLevels(this.context.show, this.routing.muteFades, strip);
    for (const connection of this.byOwner.get(strip) ?? []) connection.setGains(connection.spec.gains(levels));
    strip.refresh();
  }

  compensate(plan: Plan): void {
    const { context, connections } = this;
    const buses = new Set<SummingBus>();
    for (const [key, connection] of connections) {
      const { spec, leaving } = connection;
      const former = connections.get(formerKey(key));
      if (former) connection.takeOverFrom(former);
      else connection.requestDelay(leaving ? undefined : (context.show.pdc.on && spec.delayIn(plan)) || 0);
      for (const bus of connection.buses) buses.add(bus);
    }
    for (const bus of buses) bus.retime();
    this.stuck = [...connections].filter(([, { isStuck }]) => isStuck);
  }

  /**
   * A connection that needs less than its bus's shared delay hands over to a direct one of the same delay, so that
   * their fades add up to no change. The direct one is shortened afterwards. Returns whether `reroute` is due.
   */
  startHandovers(): boolean {
    const ready = this.stuck.filter(([, { isSettled }]) => isSettled);
    for (const [key, connection] of ready) this.connections.set(formerKey(key), connection).delete(key);
    if (ready.length > 0) this.stuck = [];
    return ready.length > 0;
  }

  private updateStrips(): void {
    const strips = [...this.context.show.tracks].map(([id, track]) => {
      const old = this.strips.get(id);
      const strip =
        old?.track === track && old.preTap.length === widthOf(track) ? old : new Strip(this.context, id, track);
      this.sounding.add(strip);
      return [id, strip] as const;
    });
    this.strips = new Map(strips);
  }

  private dropUnusedStrips(): void {
    const needed = new Set<Strip | undefined>(this.strips.values());
    for (const { spec } of this.leaving.values()) needed.add(spec.owner).add(spec.to);
    for (const strip of this.sounding) {
      if (needed.has(strip)) continue;
      this.sounding.delete(strip);
      this.context.retire(strip.memory);
    }
  }

  /** The strips in levels, where each level is fed only by earlier ones. */
  private order(specs: readonly ConnectionSpec[]): Strip[][] {
    const byKey = new Map([...this.sounding].map((strip) => [stripKey(strip), strip]));
    const endpoints = specs.flatMap(({ owner, to }) => (to ? { from: stripKey(owner), to: stripKey(to) } : []));
    return processingOrder([...byKey.keys()], endpoints).map((level) => level.map((key) => byKey.get(key) as Strip));
  }

  /** A lane group whose strips stay together is kept. */
  private assignLaneGroups(levels: readonly Strip[][]): void {
    const old = this.laneGroups;
    const packs = levels.flatMap((level) => packLaneGroups(level, ({ preTap }) => preTap.length));
    this.laneGroups = new Map(
      packs.map((strips) => {
        const key = strips.map(stripKey).join();
        const kept = old.get(key);
        old.delete(key);
        return [key, kept ?? { group: this.createGroupFor(strips), strips }];
      }),
    );
    for (const { group } of old.values()) this.context.retire(group.memory);
  }

  private createGroupFor(strips: readonly Strip[]): LaneGroup {
    const group = createLaneGroup(this.context);
    const freeLanes = [...group.lanes];
    for (const strip of strips) strip.moveToLanes(freeLanes.splice(0, strip.preTap.length));
    return group;
  }
}
