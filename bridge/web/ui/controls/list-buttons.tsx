/** A row for an item of a list, and the buttons that act on an item. */
import type { ComponentChildren, VNode } from "preact";
import { edit, guardedEdit } from "../state/edits.js";
import { confirm } from "./dialog.js";
import { Button } from "./inputs.js";

interface RemoveProps {
  readonly name: string;
  readonly address: string;
  readonly text?: string;
  /** Says what else will change. It is called when the question is asked. */
  readonly warning?: () => string;
}

export const ItemRow = (props: { name: string; detail: string; children: ComponentChildren }): VNode => (
  <div class="row line">
    <div class="spacer">
      <b>{props.name}</b>
      <small>{props.detail}</small>
    </div>
    {props.children}
  </div>
);

/** Shows only its verb. Its accessible name also says what it acts on. */
export const VerbButton = (props: { verb: string; name: string; look?: string; onPress(): unknown }): VNode => (
  <Button label={`${props.verb} ${props.name}`} look={props.look} onPress={props.onPress}>
    {props.verb}
  </Button>
);

export function RemoveButton({ address, name, text = "✕", warning }: RemoveProps): VNode {
  const onPress = (): void => {
    const details = `${warning?.() ?? ""} Undo, in the Show view, brings it back.`;
    confirm(`Remove ${name}?`, "Remove", guardedEdit(["remove", address]), details);
  };
  return (
    <Button label={`Remove ${name}`} look="quiet" onPress={onPress}>
      {text}
    </Button>
  );
}

export function MoveButtons(props: { address: string; name: string; index: number; count: number }): VNode | null {
  const { address, name, index, count } = props;
  if (count < 2) return null;
  const button = (direction: string, arrow: string, to: number): VNode => (
    <Button
      label={`Move ${name} ${direction}`}
      look="quiet"
      isDisabled={to < 0 || to === count}
      onPress={() => edit("move", address, to + 1)}
    >
      {arrow}
    </Button>
  );
  return (
    <>
      {button("earlier", "↑", index - 1)}
      {button("later", "↓", index + 1)}
    </>
  );
}
