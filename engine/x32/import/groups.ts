/** DCAs and mute groups. All are kept, in use or not, so that they keep their places on a surface. */
import { DCAS, MUTE_GROUPS } from "../file/channel-map.js";
import { upTo } from "../file/line.js";
import type { Scene } from "../file/scene.js";
import type { GroupDraft } from "./draft.js";
import type { Losses } from "./losses.js";
import type { Channel } from "./stereo-links.js";
import { labelOf } from "./strip.js";

const membersOf = (channels: readonly Channel[], kind: "dcas" | "muteGroups", number: number): Channel[] =>
  channels.filter(({ strips }) => strips.some((strip) => strip[kind].includes(number)));

export function dcasOf(scene: Scene, channels: readonly Channel[], losses: Losses): Map<string, GroupDraft> {
  return new Map(
    upTo(DCAS).map((number) => {
      const id = `dca${number}`;
      const line = scene.line(`/dca/${number}`);
      const label = labelOf(scene.line(`${line.path}/config`), losses.of(id));
      const tracks = membersOf(channels, "dcas", number).map((member) => member.id);
      return [id, { ...label, tracks, fader: line.levelDb(1), mute: !line.isOn(0) }];
    }),
  );
}

/** The desk's groups press their members' own mutes, and a scene does not say who pressed one. Silence is the safe reading. */
export function muteGroupsOf(scene: Scene, channels: readonly Channel[], losses: Losses): Map<string, GroupDraft> {
  return new Map(
    upTo(MUTE_GROUPS).map((number) => {
      const on = scene.line("/config/mute").isOn(number - 1);
      const members = membersOf(channels, "muteGroups", number);
      for (const { id, track } of on ? members : []) {
        const kind = track.mute
          ? "Muted tracks in a mute group that is on stay muted when it is released"
          : "Open tracks in a mute group that is on are silent until it is released";
        losses.add(kind, id);
      }
      return [`mute${number}`, { tracks: members.map(({ id }) => id), on }];
    }),
  );
}
