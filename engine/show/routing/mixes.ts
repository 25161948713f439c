/** Which tracks are the house's mix, and which are the musicians'. */
import { DEFAULT_DELAY_GROUP, MAIN } from "../schema/declarations.js";
import type { Show } from "../schema/show.js";

/** `main`, or else the first track with an output in the house's delay group. */
export function mainOf({ tracks }: Show): string | undefined {
  if (tracks.has(MAIN)) return MAIN;
  return [...tracks].find(([, { output, delayGroup }]) => output.length > 0 && delayGroup === DEFAULT_DELAY_GROUP)?.[0];
}

/** The mixes that the house does not hear. */
export function monitorsOf(show: Show): string[] {
  const senders = new Map<string, string[]>([...show.tracks.keys()].map((id) => [id, []]));
  for (const [id, { to }] of show.tracks) for (const target of to.keys()) senders.get(target)?.push(id);
  const house = new Set([mainOf(show) ?? []].flat());
  for (const id of house) for (const sender of senders.get(id) ?? []) house.add(sender);
  return [...show.tracks]
    .filter(([id, { input }]) => !house.has(id) && (input.length === 0 || senders.get(id)?.length))
    .map(([id]) => id);
}
