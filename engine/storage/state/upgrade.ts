/** Brings a state that an earlier release saved up to date. */
import { insertSchema } from "../../show/schema/inserts.js";
import { packScene, type UnpackedScene } from "../../show/schema/scenes.js";
import { type Show, showSchema } from "../../show/schema/show.js";
import { BlobIndex } from "./blob-index.js";
import { newId, type StateCopy, type StoredState } from "./stored-state.js";

/** Format 1 was one file, with the text and the scenes in it. */
export interface Format1State extends Pick<StoredState, "savedAtMs" | "path" | "scene" | "panic" | "banned"> {
  readonly text: string;
  readonly show: StoredState["show"] & { readonly scenes: readonly UnpackedScene[] };
}

export function fromFormat1({ text, show: { scenes, ...show }, ...fields }: Format1State): StateCopy {
  const index = new BlobIndex();
  index.setScenes(scenes.map(packScene), []);
  const stored = { text: index.setText([text], []), cutRecord: "", scenes: index.storedScenes, show };
  return { state: { ...fields, ...stored, run: newId(), sequence: 0, isStopped: true }, blobs: index.blobs };
}

/** Adds defaults for keys that are newer than the saved show. An insert that no longer parses stays as it was saved. */
export function withDefaults({ tracks, ...rest }: StoredState["show"]): Show | undefined {
  const bare = new Map([...tracks].map(([id, track]) => [id, { ...track, inserts: [] }]));
  const show = showSchema.safeParse({ ...rest, tracks: bare }).data;
  for (const [id, track] of show?.tracks ?? []) {
    track.inserts = tracks.get(id)?.inserts.map((insert) => insertSchema(0).safeParse(insert).data ?? insert) ?? [];
  }
  return show;
}
