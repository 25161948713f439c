/** What any item of a show's list can have done to it. */
import type { VNode } from "preact";
import { edit } from "../state/edits.js";
import { pinned } from "../state/engine.js";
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
  const onPress = (): void => {
    const addressNow = typeof address === "string" ? pinned(address) : address;
    confirm(
      `Remove ${name}?`,
      "Remove",
      () => edit("remove", addressNow()),
      `${warning} Undo, in the Show view, brings it back.`,
    );
  };
  return (
    <Button label={`Remove ${name}`} look="quiet" onPress={onPress}>
      {text}
    </Button>
  );
}

export function Move({ address, name, index, count }: ItemProps & { index: number; count: number }): VNode | null {
  if (count < 2) return null;
  return (
    <>
      <Button
        label={`Move ${name} earlier`}
        look="quiet"
        isDisabled={index === 0}
        onPress={() => edit("move", address, index)}
      >
        ↑
      </Button>
      <Button
        label={`Move ${name} later`}
        look="quiet"
        isDisabled={index === count - 1}
        onPress={() => edit("move", address, index + 2)}
      >
        ↓
      </Button>
    </>
  );
}
