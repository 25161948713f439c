/** Finds the main mix, which the audience hears, and the monitor mixes. */
import { DEFAULT_DELAY_GROUP, MAIN } from "../schema/declarations.js";
import type { Show } from "../schema/show.js";

/** The track `main`, or else the first track with an output in the default delay group. */
export function mainMixOf({ tracks }: Show): string | undefined {
  if (tracks.has(MAIN)) return MAIN;
  return [...tracks].find(([, { output, delayGroup }]) => output.length > 0 && delayGroup === DEFAULT_DELAY_GROUP)?.[0];
}

/** The buses that do not reach the main mix. */
export function monitorMixesOf(show: Show): string[] {
  const senders = new Map<string, string[]>([...show.tracks.keys()].map((id) => [id, []]));
  for (const [id, { to }] of show.tracks) for (const target of to.keys()) senders.get(target)?.push(id);
  const inMainMix = new Set([mainMixOf(show) ?? []].flat());
  for (const id of inMainMix) for (const sender of senders.get(id) ?? []) inMainMix.add(sender);
  return [...show.tracks]
    .filter(([id, { input }]) => !inMainMix.has(id) && (input.length === 0 || senders.get(id)?.length))
    .map(([id]) => id);
}
