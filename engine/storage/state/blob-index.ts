/** Knows which blob holds each scene and each piece of the show file's text, so that only new ones are written. */
import type { Scene } from "../../show/schema/scenes.js";
import { newId, type StateUpdate, type StoredScene, sceneBlob, storedScene, type Transaction } from "./stored-state.js";

const PIECE_LENGTH = 256 * 1024;

/** Never cuts between the two halves of a character. */
export function piecesOf(text: string): string[] {
  const pieces: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + PIECE_LENGTH;
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end += 1;
    pieces.push(text.slice(start, end));
  }
  return pieces;
}

export class BlobIndex {
  scenes: readonly { readonly scene: Scene; readonly id: string }[] = [];
  text = "";
  textIds: readonly string[] = [];

  get storedScenes(): StoredScene[] {
    return this.scenes.map(({ scene, id }) => storedScene(scene, id));
  }

  /** The text of every blob, by its id. */
  get blobs(): Map<string, string> {
    const pieces = piecesOf(this.text).map((piece, index) => [this.textIds[index] ?? "", piece] as const);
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
      updates.push({ type: "blob", id, text: sceneBlob(scene) });
      return { scene, id };
    });
    const removedCount = old.length - kept - start;
    this.scenes = old.toSpliced(start, removedCount, ...added);
    return [start, removedCount, added.map(({ scene, id }) => storedScene(scene, id))];
  }

  /** New blobs are added to `updates`. */
  setText(text: string, updates: StateUpdate[]): void {
    const isSame = text === this.text;
    // An equal text is kept too, since comparing a string with itself takes no time.
    this.text = text;
    if (isSame) return;
    const blobs = piecesOf(text).map((piece) => ({ type: "blob", id: newId(), text: piece }) as const);
    this.textIds = blobs.map(({ id }) => id);
    updates.push(...blobs);
  }
}
