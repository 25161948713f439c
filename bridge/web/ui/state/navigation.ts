/** Where the user is: the view, and the selected track. */
import { computed, effect, signal } from "@preact/signals";
import { fromEvent, map, startWith } from "rxjs";
import { latest, show } from "./engine.js";
import { messagesOf, send } from "./link.js";

const SHARING_KEY = "isSelectionShared";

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
export const isSelectionShared = signal(sessionStorage.getItem(SHARING_KEY) !== "false");
effect(() => sessionStorage.setItem(SHARING_KEY, String(isSelectionShared.value)));

/** Another track would take the control from under the user's hands. */
const isBusy = (): boolean => document.querySelector(".track input:focus, .track [data-held], dialog[open]") !== null;

messagesOf("selected").subscribe(({ track }) => {
  if (isSelectionShared.value && track !== undefined && !isBusy()) chosen.value = track;
});

export function openTrack(track: string): void {
  chosen.value = track;
  if (isSelectionShared.value) send({ type: "select", track });
  location.hash = "track";
}
