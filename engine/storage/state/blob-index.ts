/** Knows which blob holds each scene and each piece of the show file's text, so that only new ones are written. */
import type { Scene } from "../../show/schema/scenes.js";
import { newId, type StateUpdate, type StoredScene, sceneBlob, storedScene, type Transaction } from "./stored-state.js";

/** Joins the parts that are cut in the middle of a character, whose halves UTF-8 cannot hold. */
function withWholeCharacters(parts: readonly string[]): string[] {
  const pieces: string[] = [];
  for (const part of parts) pieces.push(/[\udc00-\udfff]/.test(part.charAt(0)) ? (pieces.pop() ?? "") + part : part);
  return pieces.filter((piece) => piece !== "");
}

/** Sending a joined string leaves a whole copy in it. So the text is joined for each reader, and is soon garbage. */
const sceneUpdate = (id: string, scene: Scene): StateUpdate => ({
  type: "blob",
  id,
  get text(): string {
    return sceneBlob(scene);
  },
});

export class BlobIndex {
  scenes: readonly { readonly scene: Scene; readonly id: string }[] = [];
  pieces: readonly { readonly text: string; readonly id: string }[] = [];

  get storedScenes(): StoredScene[] {
    return this.scenes.map(({ scene, id }) => storedScene(scene, id));
  }

  /** The text of every blob, by its id. */
  get blobs(): Map<string, string> {
    const pieces = this.pieces.map(({ id, text }) => [id, text] as const);
    return new Map([...pieces, ...this.scenes.map(({ scene, id }) => [id, sceneBlob(scene)] as const)]);
  }

  /** Returns how the list has changed, if it has. New blobs are added to `updates`. */
  setScenes(scenes: readonly Scene[], updates: StateUpdate[]): Transaction["scenes"] {
    const old = this.scenes;
    const shorter = Math.min(old.length, scenes.length);
    let [start, kept] = [0, 0];
    while (start < shorter && old[start]?.scene === scenes[start]) start += 1;
    if (start === old.length && start === scenes.length) return undefined;
    while (start + kept < shorter && old.at(-1 - kept)?.scene === scenes.at(-1 - kept)) kept += 1;
    const removed = new Map(old.slice(start, old.length - kept).map((entry) => [entry.scene.name, entry]));
    const added = scenes.slice(start, scenes.length - kept).map((scene) => {
      const before = removed.get(scene.name);
      if (before?.scene.mix === scene.mix) return { scene, id: before.id };
      const id = newId();
      updates.push(sceneUpdate(id, scene));
      return { scene, id };
    });
    const removedCount = old.length - kept - start;
    this.scenes = old.toSpliced(start, removedCount, ...added);
    return [start, removedCount, added.map(({ scene, id }) => storedScene(scene, id))];
  }

  /** Returns the ids of the text's blobs. New ones are added to `updates`. */
  setText(parts: readonly string[], updates: StateUpdate[]): string[] {
    const known = new Map(this.pieces.map(({ text, id }) => [text, id]));
    this.pieces = withWholeCharacters(parts).map((text) => {
      const id = known.get(text) ?? newId();
      if (!known.has(text)) updates.push({ type: "blob", id, text });
      return { text, id };
    });
    return this.pieces.map(({ id }) => id);
  }
}
