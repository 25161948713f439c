/** The rules for alignment groups that the schema cannot check. */
import type { Problem } from "../yaml/conform.js";
import { downstreamOf } from "./routing/tracks.js";
import { referenceOf } from "./schema/align.js";
import type { Show } from "./schema/show.js";

export function alignProblems(show: Show): Problem[] {
  const problems: Problem[] = [];
  const groupByTrack = new Map<string, string>();
  for (const [id, group] of show.align) {
    const members = [...group.tracks.keys()];
    if (!group.tracks.has(referenceOf(group))) {
      const message = `the reference must be one of the group's tracks: ${members.join(", ")}.`;
      problems.push({ path: ["align", id, "reference"], message });
    }
    for (const track of members) {
      const report = (message: string): number => problems.push({ path: ["align", id, "tracks", track], message });
      if (groupByTrack.has(track)) {
        report(`${track} is in the group ${groupByTrack.get(track)} too. A track can be in only one.`);
        continue;
      }
      groupByTrack.set(track, id);
      const target = [...downstreamOf(show, track)].find((other) => group.tracks.has(other));
      if (!target) continue;
      report(`${track} feeds ${target}, which would hear its correction. Take one of them out of the group.`);
    }
  }
  return problems;
}
