/**
 * Gains in a row that move against each other, as a trim up and its fader down. On straight ramps their product would
 * swell on the way: by 10 dB where each moves 20.
 */
import { currentValue, type Parameter } from "../listing.js";
import type { Value } from "../parameter.js";
import { downstreamOf, type Show } from "../track.js";

/** Smaller moves swell by less than 3 dB. */
const LEAST_DB = 10;

const isGain = ({ address }: Parameter): boolean => /\/(trim|fader|level|gain|makeup)$/.test(address);
/** A track's fader and sends lie side by side, or are multiplied into one gain. */
const isLast = ({ address }: Parameter): boolean => /\/(fader|level)$/.test(address);
const tracksOf = ({ track, members }: Parameter): string[] =>
  track === undefined ? [...(members?.keys() ?? [])] : [track];

/** Those of `touched` that do, with how far each has moved. */
export function opposedGains(
  show: Show,
  touched: readonly Parameter[],
  before: ReadonlyMap<string, Value>,
): Map<Parameter, number> {
  const moves = touched.filter(isGain).flatMap((parameter) => {
    const db = Number(currentValue(parameter)) - Number(before.get(parameter.address));
    return Number.isFinite(db) && Math.abs(db) > LEAST_DB ? { parameter, db } : [];
  });
  const opposed = new Map<Parameter, number>();
  for (const first of moves) {
    const { parameter } = first;
    const target = /^\/tracks\/[^/]+\/to\/([^/]+)/.exec(parameter.address)?.[1];
    const starts = target === undefined ? tracksOf(parameter) : [target];
    const reached = new Set([
      ...(isLast(parameter) && !target ? [] : starts),
      ...starts.flatMap((id) => [...downstreamOf(show, id)]),
    ]);
    const later = moves.filter(
      (other) => other.db * first.db < 0 && tracksOf(other.parameter).some((id) => reached.has(id)),
    );
    for (const move of later.length > 0 ? [first, ...later] : []) opposed.set(move.parameter, move.db);
  }
  return opposed;
}
