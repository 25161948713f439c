/** Making and changing DCAs and mute groups. */
import type { TrackLabel } from "../../../../../engine/portable.js";
import { ask } from "../../controls/dialog.js";
import { COLOR_OPTIONS, Select, TextInput, Ticks } from "../../controls/inputs.js";
import { edit, idFor, needed } from "../../state/edits.js";
import { layout, show } from "../../state/engine.js";

export const GROUP_NOUNS = { dcas: "DCA", muteGroups: "mute group" } as const;
export type GroupKind = keyof typeof GROUP_NOUNS;

export const membersOf = (kind: GroupKind, id: string | undefined): readonly string[] =>
  layout.value?.[kind].find((group) => group.id === id)?.tracks ?? [];

/** Without `group`, for a new one. */
export function askForGroup(kind: GroupKind, group?: TrackLabel): void {
  const noun = GROUP_NOUNS[kind];
  const ticked = membersOf(kind, group?.id);
  ask({
    title: group ? `Change ${group.name}` : `Add a ${noun}`,
    text: group && `A track that joins or leaves takes on or loses what this ${noun} does, at once.`,
    verb: group ? "Change" : "Add",
    fields: (
      <>
        <TextInput label="Name" name="name" value={group?.name} />
        {kind === "dcas" && <Select label="Colour" name="color" value={group?.color} options={COLOR_OPTIONS} />}
        <Ticks label="Tracks" name="tracks" items={show.value.tracks} ticked={ticked} />
      </>
    ),
    async submit({ text, all }) {
      const name = needed(text("name"), "a name");
      const address = `/${kind}/${group?.id ?? idFor(name, "group", show.value[kind])}`;
      // Only the ticks that were changed count, since someone else may have changed others meanwhile.
      const [chosen, members] = [all("tracks"), membersOf(kind, group?.id)];
      const tracks = show.value.tracks
        .map(({ id }) => id)
        .filter((id) => (chosen.includes(id) === ticked.includes(id) ? members : chosen).includes(id));
      await edit(group ? "change" : "add", address, { name, color: text("color") || undefined, tracks });
      if (group?.color && !text("color")) await edit("remove", `${address}/color`);
    },
  });
}
