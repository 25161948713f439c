/** The Scenes card. Recalling or overwriting a scene always asks for confirmation. */
import type { VNode } from "preact";
import { comparableName, formatQuantity, type Layout, UserError } from "../../../../../engine/portable.js";
import { Card } from "../../controls/card.js";
import { confirm, openDialog } from "../../controls/dialog.js";
import { Button, TextInput } from "../../controls/inputs.js";
import { MoveButtons, RemoveButton, VerbButton } from "../../controls/list-buttons.js";
import { type EditLine, guardedEdit, requireText } from "../../state/edits.js";
import { guardedRequest, isOnAt, layout, readValue, show } from "../../state/engine.js";

type Scene = Layout["scenes"][number];

/** Uses the scene's number, as a name may hold spaces. Names match first, so zeros are added until none matches. */
function addressOf(name: string): string {
  const { scenes } = show.value;
  let number = String(scenes.indexOf(name) + 1);
  while (scenes.includes(number)) number = `0${number}`;
  return `/scenes/${number}`;
}

function confirmRecall({ name, fade }: Scene): void {
  const warning = `The mix changes ${fade > 0 ? `over ${fade / 1000} s` : "at once"}. Undo takes it back.`;
  confirm(`Recall ${name}?`, "Recall", guardedRequest("/scene/recall", name), warning);
}

function confirmOverwrite(name: string): void {
  const warning = "Undo brings the old scene back.";
  confirm(`Store the mix over ${name}?`, "Overwrite", guardedRequest("/scene/store", name), warning);
}

function askForNewScene(): void {
  const { scenes } = show.value;
  openDialog({
    title: "Store the mix as a new scene",
    submitText: "Store",
    fields: <TextInput label="Name" name="name" value={`Scene ${scenes.length + 1}`} />,
    submit({ text }) {
      const name = requireText(text("name"), "a name");
      return scenes.some((other) => comparableName(other) === comparableName(name))
        ? confirmOverwrite(name)
        : guardedRequest("/scene/store", name)();
    },
  });
}

function askForSettings({ name, fade, program, scope }: Scene): void {
  openDialog({
    title: `Change ${name}`,
    submitText: "Change",
    fields: (
      <>
        <TextInput label="Name" name="name" value={name} />
        <TextInput label="Fade" name="fade" value={formatQuantity(fade / 1000, "s")} hint="0 s" />
        <TextInput label="MIDI program" name="program" value={String(program ?? "")} hint="none" />
        <TextInput label="Scope" name="scope" value={scope.join(" ")} hint="everything, or /tracks/*/fader" />
      </>
    ),
    async submit({ text }) {
      if (!show.value.scenes.includes(name)) throw new UserError("this scene has been renamed or removed meanwhile.");
      const address = addressOf(name);
      const settings = {
        name: text("name"),
        // A number without a unit is in seconds, as the field showed it.
        fade: (text("fade").trim() || "0").replace(/\d$/, "$& s"),
        program: text("program").trim() || undefined,
        scope: text("scope").split(/\s+/).filter(Boolean),
      };
      const clearing: EditLine[] = program !== undefined && !settings.program ? [["remove", `${address}/program`]] : [];
      // The program goes first, since a new name may change what the address stands for.
      await guardedEdit(...clearing, ["change", address, settings])();
    },
  });
}

export function ScenesCard(): VNode {
  const scenes = layout.value?.scenes ?? [];
  const current = readValue("/scene/recall");
  return (
    <Card
      title="Scenes"
      look="double tall"
      tools={
        <Button look="primary" onPress={askForNewScene}>
          Store new
        </Button>
      }
    >
      {scenes.length === 0 && (
        <p class="dim">A scene holds the whole mix, to recall for a song or a band. This show has none yet.</p>
      )}
      <ol class="scenes">
        {scenes.map((scene, index) => {
          const { name, fade, program, scope } = scene;
          const isFading = name === current && isOnAt("/scene/fading");
          const details = [
            isFading && "fading…",
            fade > 0 && `${fade / 1000} s fade`,
            program && `program ${program}`,
            scope.length > 0 && "scoped",
          ];
          return (
            <li key={name} aria-current={name === current}>
              <span class="number">{index + 1}</span>
              <div>
                <b>{name}</b>
                <small>{details.filter(Boolean).join(" · ")}</small>
              </div>
              <VerbButton verb="Recall" name={name} onPress={() => confirmRecall(scene)} />
              <div class="row">
                <VerbButton look="quiet" verb="Update" name={name} onPress={() => confirmOverwrite(name)} />
                <VerbButton look="quiet" verb="Change" name={name} onPress={() => askForSettings(scene)} />
                <MoveButtons address={addressOf(name)} name={name} index={index} count={scenes.length} />
                <RemoveButton address={addressOf(name)} name={name} />
              </div>
            </li>
          );
        })}
      </ol>
    </Card>
  );
}
