/** What an alignment group must not be. */
import type { Problem } from "../yaml/conform.js";
import { downstreamOf } from "./routing/tracks.js";
import { referenceOf } from "./schema/align.js";
import type { Show } from "./schema/show.js";

export function groupProblems(show: Show): Problem[] {
  const problems: Problem[] = [];
  const homes = new Map<string, string>();
  for (const [id, group] of show.align) {
    const members = [...group.tracks.keys()];
    if (!group.tracks.has(referenceOf(group))) {
      const message = `the reference must be one of the group's tracks: ${members.join(", ")}.`;
      problems.push({ path: ["align", id, "reference"], message });
    }
    for (const track of members) {
      const refuse = (message: string): number => problems.push({ path: ["align", id, "tracks", track], message });
      if (homes.has(track)) {
        refuse(`${track} is in the group ${homes.get(track)} too. A track can be in only one.`);
        continue;
      }
      homes.set(track, id);
      const fed = [...downstreamOf(show, track)].find((other) => group.tracks.has(other));
      if (fed) refuse(`${track} feeds ${fed}, which would hear its correction. Take one of them out of the group.`);
    }
  }
  return problems;
}
