/** The dialog that adds or changes a group, such as a DCA. */
import { FEATURES, type GroupName, type TrackLabel } from "../../../../../engine/portable.js";
import { openDialog } from "../../controls/dialog.js";
import { Checkboxes, COLOR_OPTIONS, Select, TextInput } from "../../controls/inputs.js";
import { type EditLine, guardedEdit, newId, requireText } from "../../state/edits.js";
import { readValue, show } from "../../state/engine.js";

/** A kind of group in mid-sentence: "mute group", but "DCA". */
export const groupNoun = (kind: GroupName): string =>
  FEATURES[kind].title.replace(/^.(?=[a-z])/, (c) => c.toLowerCase());

export const membersOf = (kind: GroupName, id: string | undefined): readonly string[] =>
  String(readValue(`/${kind}/${id}/tracks`) ?? "").match(/\S+/g) ?? [];

/** Changes `group`, or adds a new group if none is given. */
export function askForGroup(kind: GroupName, group?: TrackLabel): void {
  const noun = groupNoun(kind);
  const hasColor = FEATURES[kind].stored.keys.some((key) => key === "color");
  const checked = membersOf(kind, group?.id);
  openDialog({
    title: group ? `Change ${group.name}` : `Add a ${noun}`,
    text: group && `A track that joins or leaves takes on or loses what this ${noun} does, at once.`,
    submitText: group ? "Change" : "Add",
    fields: (
      <>
        <TextInput label="Name" name="name" value={group?.name} />
        {hasColor && <Select label="Colour" name="color" value={group?.color} options={COLOR_OPTIONS} />}
        <Checkboxes label="Tracks" name="tracks" items={show.value.tracks} checked={checked} />
      </>
    ),
    async submit({ text, all }) {
      const name = requireText(text("name"), "a name");
      const address = `/${kind}/${group?.id ?? newId(name, "group", show.value[kind])}`;
      // Apply only the checkboxes that the user changed, since someone else may have changed others meanwhile.
      const [chosen, members] = [all("tracks"), membersOf(kind, group?.id)];
      const tracks = show.value.tracks
        .map(({ id }) => id)
        .filter((id) => (chosen.includes(id) === checked.includes(id) ? members : chosen).includes(id));
      const settings = { name, color: text("color") || undefined, tracks };
      const clearing: EditLine[] =
        readValue(`${address}/color`) && !settings.color ? [["remove", `${address}/color`]] : [];
      await guardedEdit([group ? "change" : "add", address, settings], ...clearing)();
    },
  });
}
