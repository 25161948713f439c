/** The dialog that adds an insert. It offers whatever the engine says that it has. */
import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import type { InsertLayout, Layout } from "../../../../../engine/portable.js";
import { ask } from "../../controls/dialog.js";
import { Select, TextInput, wordOptions } from "../../controls/inputs.js";
import { titleOf } from "../../controls/words.js";
import { channelsIn, edit, freshId, needed, stemOf } from "../../state/edits.js";
import { latest, layout } from "../../state/engine.js";
import { messagesOf, send } from "../../state/link.js";

type Kind = Layout["kinds"][number];

const found = latest(messagesOf("plugins"));

export const kindOf = (type: string): Kind | undefined => layout.value?.kinds.find((kind) => kind.type === type);

/** What has no default. */
const requiredBy = (kind: Kind | undefined): [string, Kind["parameters"][string]][] =>
  Object.entries(kind?.parameters ?? {}).filter(([, spec]) => spec.kind === "name" || spec.kind === "channels");

function PluginChoice({ type, name }: { type: string; name: string }): VNode {
  const plugins = found.value?.plugins.filter((plugin) => plugin.type === type);
  if (!plugins?.length)
    return <p class="dim">{plugins ? "This machine has no plug-in of that kind." : "Looking for plug-ins…"}</p>;
  return (
    <Select
      label={titleOf(name)}
      name={name}
      options={plugins.map(({ plugin, about }) => [plugin, `${about} (${plugin})`])}
    />
  );
}

function InsertFields(): VNode {
  const kinds = layout.value?.kinds ?? [];
  const type = useSignal(kinds[0]?.type ?? "");
  const kind = kindOf(type.value);
  const choose = (chosen: string): void => {
    type.value = chosen;
    if (requiredBy(kindOf(chosen)).some(([, spec]) => spec.kind === "name")) send({ type: "plugins" });
  };
  return (
    <>
      <Select
        label="Effect"
        name="type"
        value={type.value}
        options={wordOptions(kinds.map((each) => each.type))}
        commit={choose}
      />
      <p class="dim">{kind?.about}</p>
      {requiredBy(kind).map(([key, spec]) =>
        spec.kind === "name" ? (
          <PluginChoice key={type.value + key} type={type.value} name={key} />
        ) : (
          <TextInput key={key} label={titleOf(key)} name={key} hint={spec.about} />
        ),
      )}
      {!!kind?.presets.length && (
        <Select key={type.value} label="Preset" name="preset" options={[["", "None"], ...wordOptions(kind.presets)]} />
      )}
      <Select
        label="At first"
        name="start"
        options={[
          ["", "Heard"],
          ["bypassed", "Bypassed"],
        ]}
      />
    </>
  );
}

export function askForInsert(address: string, label: string, chain: readonly InsertLayout[]): void {
  ask({
    title: `Add an insert to ${label}`,
    verb: "Add",
    fields: <InsertFields />,
    submit({ text }) {
      const type = text("type");
      const required = requiredBy(kindOf(type)).map(([key, { kind }]) => {
        const typed = needed(text(key), `its ${key}`);
        return [key, kind === "channels" ? channelsIn(typed) : typed];
      });
      const id = freshId(stemOf(text("plugin")) || type, chain);
      return edit("add", address, {
        type,
        id,
        preset: text("preset") || undefined,
        bypass: !!text("start"),
        ...Object.fromEntries(required),
      });
    },
  });
}
