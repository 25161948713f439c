/** Sends a layout as its differences from the one before. A part that has not changed must be the same object. */
import type { Layout, TrackLayout } from "./layout.js";

/** Sent after `Hello`, and whenever the layout changes, to a client that has sent a `WatchRequest`. */
export interface LayoutUpdate extends Partial<Omit<Layout, "tracks">> {
  readonly type: "layout";
  readonly isWhole: boolean;
  /** A track that has not changed is given by its id. */
  readonly tracks?: readonly (TrackLayout | string)[];
}

export function layoutUpdate(sent: Layout | undefined, now: Layout): LayoutUpdate {
  const changed = Object.entries(now).filter(([key, part]) => part !== sent?.[key as keyof Layout]);
  const known = new Set(sent?.tracks);
  const tracks = now.tracks === sent?.tracks ? undefined : now.tracks.map((each) => (known.has(each) ? each.id : each));
  // JSON leaves out what is undefined, so `main` is always sent.
  return { ...Object.fromEntries(changed), type: "layout", isWhole: !sent, main: now.main, tracks };
}

/** Undefined if the update builds on a layout that the client has dropped. A whole one then follows. */
export function updatedLayout(old: Layout | undefined, update: LayoutUpdate): Layout | undefined {
  const { type: _, isWhole, tracks, main, ...parts } = update;
  if (!old && !isWhole) return undefined;
  const known = new Map(tracks && old?.tracks.map((track) => [track.id, track]));
  const all = tracks?.flatMap((each) => (typeof each === "string" ? (known.get(each) ?? []) : each));
  return { ...old, ...parts, main, tracks: all ?? old?.tracks } as Layout;
}
