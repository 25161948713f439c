/** Buttons that remove or reorder an item of any list in the show. */
import type { VNode } from "preact";
import { edit } from "../state/edits.js";
import { guardedAddress } from "../state/engine.js";
import { confirm } from "./dialog.js";
import { Button } from "./inputs.js";

interface ItemProps {
  readonly address: string;
  readonly name: string;
}

interface RemoveProps extends Pick<ItemProps, "name"> {
  /** Give a function if another user's edit could change the address while the dialog is open. */
  readonly address: string | (() => string);
  readonly text?: string;
  readonly warning?: string;
}

export function RemoveButton({ address, name, text = "✕", warning = "" }: RemoveProps): VNode {
  const onPress = (): void => {
    const addressNow = typeof address === "string" ? guardedAddress(address) : address;
    const remove = (): Promise<void> => edit("remove", addressNow());
    confirm(`Remove ${name}?`, "Remove", remove, `${warning} Undo, in the Show view, brings it back.`);
  };
  return (
    <Button label={`Remove ${name}`} look="quiet" onPress={onPress}>
      {text}
    </Button>
  );
}

export function MoveButtons(props: ItemProps & { index: number; count: number }): VNode | null {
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
