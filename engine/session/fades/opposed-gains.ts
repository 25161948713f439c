/**
 * Finds gains in series that move in opposite directions, such as a trim up and its fader down.
 * On linear ramps their product would rise on the way: by 10 dB if each moves 20 dB.
 */
import type { Plan } from "../../latency/plan.js";
import type { Value } from "../../params/parameter.js";
import { planShow } from "../../show/routing/graph.js";
import { downstreamOf } from "../../show/routing/tracks.js";
import { SEND } from "../../show/schema/declarations.js";
import type { Show } from "../../show/schema/show.js";
import { getOrInsert } from "../../util/maps.js";
import { currentValue, type Parameter } from "../addresses/parameters.js";

/** Smaller moves make the level rise by less than 3 dB. */
const MIN_MOVE_DB = 10;

/** The parameters that have just changed, each with the value that it had. */
export type ValuesBefore = ReadonlyMap<Parameter, Value | undefined>;

const GAIN_KEYS = new Set(["trim", "fader", "level", "gain", "makeup"]);
const isGain = ({ key }: Parameter): boolean => GAIN_KEYS.has(key);
/** A track's fader and sends come last. They are in parallel, or are multiplied into one gain. */
const isOutputGain = ({ key }: Parameter): boolean => key === "fader" || key === "level";
const tracksOf = ({ track, members }: Parameter): string[] =>
  track === undefined ? [...(members?.keys() ?? [])] : [track];

export interface OpposedGain {
  readonly parameter: Parameter;
  readonly db: number;
  /** How much later a sound passes this gain than it passes the earliest of the opposed gains. */
  readonly lagSeconds: number;
}

/** The tracks that a gain passes its sound to. A gain before the fader passes it to its own track. */
function tracksFedBy(show: Show, parameter: Parameter): string[] {
  const { spec, address } = parameter;
  if (spec === SEND.level) return [address.slice(`${parameter.owner}/to/`.length, -"/level".length)];
  const own = tracksOf(parameter);
  return isOutputGain(parameter) ? own.flatMap((id) => [...(show.tracks.get(id)?.to.keys() ?? [])]) : own;
}

/** The time that a sound takes from the inputs to a gain. A gain inside an insert counts as before the inserts. */
function secondsUntil(parameter: Parameter, show: Show, plan: Plan, rateHz: number): number {
  const [id = ""] = tracksOf(parameter);
  const { start = 0, latency = 0 } = plan.tracks.get(id) ?? {};
  if (parameter.key === "trim") return 0;
  return (start + (isOutputGain(parameter) ? latency : 0)) / rateHz + (show.tracks.get(id)?.delay ?? 0) / 1000;
}

type Move = Omit<OpposedGain, "lagSeconds">;

/** Returns the changed gains that oppose another one. */
export function opposedGains(show: Show, rateHz: number, before: ValuesBefore): OpposedGain[] {
  const moves: Move[] = [];
  /** The moves up, and those down, of each track's gains. */
  const byTrack = [new Map<string, Move[]>(), new Map<string, Move[]>()] as const;
  for (const [parameter, value] of before) {
    const db = isGain(parameter) ? Number(currentValue(parameter)) - Number(value) : 0;
    if (!Number.isFinite(db) || Math.abs(db) <= MIN_MOVE_DB) continue;
    const move = { parameter, db };
    moves.push(move);
    for (const id of tracksOf(parameter)) getOrInsert(byTrack[db > 0 ? 0 : 1], id, () => []).push(move);
  }
  const opposed = new Set<Move>();
  const opposedLists = new Set<Move[]>();
  const reached = new Map<string, string[]>();
  const reachedFrom = (id: string): string[] => getOrInsert(reached, id, () => [id, ...downstreamOf(show, id)]);
  for (const first of moves) {
    for (const fed of tracksFedBy(show, first.parameter)) {
      for (const id of reachedFrom(fed)) {
        const later = byTrack[first.db > 0 ? 1 : 0].get(id);
        if (later) opposed.add(first);
        if (later) opposedLists.add(later);
      }
    }
  }
  for (const move of [...opposedLists].flat()) opposed.add(move);
  if (opposed.size === 0) return [];
  const plan = planShow(show, rateHz);
  const timed = [...opposed].map((move) => ({ ...move, seconds: secondsUntil(move.parameter, show, plan, rateHz) }));
  const firstSeconds = timed.reduce((least, { seconds }) => Math.min(least, seconds), Infinity);
  return timed.map(({ parameter, db, seconds }) => ({ parameter, db, lagSeconds: seconds - firstSeconds }));
}
