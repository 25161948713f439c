/** Where the user is: the view, and the selected track. */
import { computed, signal } from "@preact/signals";
import { fromEvent, map, startWith } from "rxjs";
import { latest, show } from "./desk.js";
import { messagesOf, send } from "./link.js";

/** In the address, so that Back and a reload work. */
export const viewName = latest(
  fromEvent(window, "hashchange").pipe(
    startWith(0),
    map(() => location.hash.slice(1)),
  ),
);

const chosen = signal<string | undefined>(undefined);
export const selected = computed(() => show.value.tracks.find(({ id }) => id === chosen.value) ?? show.value.tracks[0]);

/** Whether the selection is the one that all surfaces share. A second engineer would switch this off. */
export const isSelectionShared = signal(true);

messagesOf("selected").subscribe(({ track }) => {
  if (isSelectionShared.value && track !== undefined) chosen.value = track;
});

export function openTrack(track: string): void {
  chosen.value = track;
  if (isSelectionShared.value) send({ type: "select", track });
  location.hash = "track";
}
