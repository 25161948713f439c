/** The current view and the selected track. */
import { computed, effect, type ReadonlySignal, signal } from "@preact/signals";
import { fromEvent, map, startWith } from "rxjs";
import { latest, show } from "./engine.js";
import { messagesOf, send } from "./link.js";

const SHARING_KEY = "isSelectionShared";

/** A signal of `read()`, which is called again on each window event of this type. */
export const windowSignal = <T>(type: string, read: () => T): ReadonlySignal<T | undefined> =>
  latest(fromEvent(window, type).pipe(startWith(0), map(read)));

/** The view's name is kept in the URL's hash, so that Back and a reload work. */
export const viewName = windowSignal("hashchange", () => location.hash.slice(1));

const chosen = signal<string | undefined>(undefined);
export const selectedTrack = computed(
  () => show.value.tracks.find(({ id }) => id === chosen.value) ?? show.value.tracks[0],
);

/** Whether this browser shares the selected track with the surfaces. A second engineer would switch this off. */
export const isSelectionShared = signal(sessionStorage.getItem(SHARING_KEY) !== "false");
effect(() => sessionStorage.setItem(SHARING_KEY, String(isSelectionShared.value)));

/** While the user types or drags, a change of track would remove the control that is in use. */
const isEditing = (): boolean =>
  document.querySelector(".track input:focus, .track [data-held], dialog[open]") !== null;

messagesOf("selected").subscribe(({ track }) => {
  if (isSelectionShared.value && track !== undefined && !isEditing()) chosen.value = track;
});

export function openTrack(track: string): void {
  chosen.value = track;
  if (isSelectionShared.value) send({ type: "select", track });
  location.hash = "track";
}
