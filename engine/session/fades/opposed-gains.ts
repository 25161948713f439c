/**
 * Finds gains in series that move in opposite directions, such as a trim up and its fader down.
 * On linear ramps their product would rise on the way: by 10 dB if each moves 20 dB.
 */
import type { Plan } from "../../latency/plan.js";
import type { Value } from "../../params/parameter.js";
import { planShow } from "../../show/routing/graph.js";
import { downstreamOf } from "../../show/routing/tracks.js";
import type { Show } from "../../show/schema/show.js";
import { currentValue, type Parameter } from "../addresses/parameters.js";

/** Smaller moves make the level rise by less than 3 dB. */
const MIN_MOVE_DB = 10;

const isGain = ({ address }: Parameter): boolean => /\/(trim|fader|level|gain|makeup)$/.test(address);
/** A track's fader and sends come last. They are in parallel, or are multiplied into one gain. */
const isOutputGain = ({ address }: Parameter): boolean => /\/(fader|level)$/.test(address);
const tracksOf = ({ track, members }: Parameter): string[] =>
  track === undefined ? [...(members?.keys() ?? [])] : [track];

export interface OpposedGain {
  readonly parameter: Parameter;
  readonly db: number;
  /** How much later a sound passes this gain than it passes the earliest of the opposed gains. */
  readonly lagSeconds: number;
}

/** The tracks whose gains come after this gain in the signal path. */
function tracksAfter(show: Show, parameter: Parameter): Set<string> {
  const target = /^\/tracks\/[^/]+\/to\/([^/]+)/.exec(parameter.address)?.[1];
  const starts = target === undefined ? tracksOf(parameter) : [target];
  return new Set([
    ...(isOutputGain(parameter) && !target ? [] : starts),
    ...starts.flatMap((id) => [...downstreamOf(show, id)]),
  ]);
}

/** The time that a sound takes from the inputs to a gain. A gain inside an insert counts as before the inserts. */
function secondsUntil(parameter: Parameter, show: Show, plan: Plan, rateHz: number): number {
  const [id = ""] = tracksOf(parameter);
  const { start = 0, latency = 0 } = plan.tracks.get(id) ?? {};
  if (parameter.key === "trim") return 0;
  return (start + (isOutputGain(parameter) ? latency : 0)) / rateHz + (show.tracks.get(id)?.delay ?? 0) / 1000;
}

/** Returns the gains in `touched` that oppose another one. */
export function opposedGains(
  show: Show,
  rateHz: number,
  touched: readonly Parameter[],
  before: ReadonlyMap<string, Value>,
): OpposedGain[] {
  const moves = touched.filter(isGain).flatMap((parameter) => {
    const db = Number(currentValue(parameter)) - Number(before.get(parameter.address));
    return Number.isFinite(db) && Math.abs(db) > MIN_MOVE_DB ? { parameter, db } : [];
  });
  const opposed = new Set(
    moves.flatMap((first) => {
      const after = tracksAfter(show, first.parameter);
      const later = moves.filter(
        ({ db, parameter }) => db * first.db < 0 && tracksOf(parameter).some((id) => after.has(id)),
      );
      return later.length > 0 ? [first, ...later] : [];
    }),
  );
  if (opposed.size === 0) return [];
  const plan = planShow(show, rateHz);
  const timed = [...opposed].map((move) => ({ ...move, seconds: secondsUntil(move.parameter, show, plan, rateHz) }));
  const firstSeconds = Math.min(...timed.map(({ seconds }) => seconds));
  return timed.map(({ parameter, db, seconds }) => ({ parameter, db, lagSeconds: seconds - firstSeconds }));
}
