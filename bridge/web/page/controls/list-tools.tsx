/** What any item of a show's list can have done to it. */
import type { VNode } from "preact";
import { edit } from "../state/edits.js";
import { confirm } from "./dialog.js";
import { Button } from "./inputs.js";

interface ItemProps {
  readonly address: string;
  readonly name: string;
}

interface RemoveProps extends Pick<ItemProps, "name"> {
  /** A function, where someone else's edit could change it while the question is up. */
  readonly address: string | (() => string);
  readonly text?: string;
  readonly warning?: string;
}

export function Remove({ address, name, text = "✕", warning = "" }: RemoveProps): VNode {
  const onPress = (): void =>
    confirm(
      `Remove ${name}?`,
      "Remove",
      () => edit("remove", typeof address === "string" ? address : address()),
      `${warning} Undo, in the Show view, brings it back.`,
    );
  return (
    <Button label={`Remove ${name}`} look="quiet" onPress={onPress}>
      {text}
    </Button>
  );
}

export function Move({
  address,
  name,
  index,
  count,
  arrows = "↑↓",
}: ItemProps & { index: number; count: number; arrows?: string }): VNode | null {
  if (count < 2) return null;
  return (
    <>
      <Button
        label={`Move ${name} earlier`}
        look="quiet"
        isDisabled={index === 0}
        onPress={() => edit("move", address, index)}
      >
        {arrows[0]}
      </Button>
      <Button
        label={`Move ${name} later`}
        look="quiet"
        isDisabled={index === count - 1}
        onPress={() => edit("move", address, index + 2)}
      >
        {arrows[1]}
      </Button>
    </>
  );
}
