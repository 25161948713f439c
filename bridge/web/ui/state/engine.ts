/** The bridge's own mirror of the engine, run in the browser, with its values as signals. */
import { batch, computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import { filter, map, merge, type Observable, Subject, skip, switchMap, take } from "rxjs";
import { type Layout, type TrackLabel, type TrackLayout, UserError, type Value } from "../../../../engine/portable.js";
import { EngineClient, type Setting } from "../../../client/engine-client.js";
import type { DeskMessage } from "../../protocol/messages.js";
import { messages$, messagesOf, outage, send, stamp } from "./link.js";
import { complain, forgetRefusal, tell } from "./notices.js";

const DESK_TYPES: readonly string[] = [
  "hello",
  "changed",
  "refused",
  "frame",
  "impulses",
  "layout",
  "lost",
] satisfies DeskMessage["type"][];

export const client = new EngineClient({
  events$: messages$.pipe(filter((message): message is DeskMessage => DESK_TYPES.includes(message.type))),
  send: (request) => request.type === "set" && send(request),
  stamp,
});

export function latest<T>(values$: Observable<T>): ReadonlySignal<T | undefined> {
  const value = signal<T | undefined>(undefined);
  values$.subscribe((next) => {
    value.value = next;
  });
  return value;
}

type Names = Pick<EngineClient, "name" | "tracks" | "dcas" | "muteGroups" | "scenes">;
const namesOf = ({ name, tracks, dcas, muteGroups, scenes }: EngineClient): Names => ({
  name,
  tracks,
  dcas,
  muteGroups,
  scenes,
});

const beat = latest(messagesOf("beat"));
export const status = computed(() => beat.value?.status);
/** The monitor mix that this page's link is limited to. */
export const ownMix = computed(() => beat.value?.mix);
export const rateHz = computed(() => status.value?.rate ?? client.meters?.status.rate ?? 1);
export const isLive = latest(merge(client.tracks$, client.lost$).pipe(map(() => client.isConnected)));
/** New whenever addresses come or go. */
export const show = signal<Names>(namesOf(client));
export const layout: ReadonlySignal<Layout | undefined> = latest(client.layout$);

client.lost$
  .pipe(
    filter(() => outage.value === undefined),
    switchMap(() => client.tracks$.pipe(skip(1), take(1))),
  )
  .subscribe(() => tell("The engine was restarted, or out of reach, and is back.", "warning"));

const settings = new Map<string, Signal<Setting | undefined>>();

client.changes$.subscribe((address) => {
  const setting = settings.get(address);
  if (setting) setting.value = client.settings.get(address);
});
client.tracks$.subscribe(() =>
  batch(() => {
    for (const [address, setting] of settings) setting.value = client.settings.get(address);
    show.value = namesOf(client);
  }),
);

/** A component that calls this is drawn again when the setting changes. */
export function settingAt(address: string): Setting | undefined {
  const setting = settings.get(address) ?? signal(client.settings.get(address));
  settings.set(address, setting);
  return setting.value;
}

export const read = (address: string): Value | undefined => settingAt(address)?.value;
export const numberAt = (address: string): number => Number(read(address) ?? 0);
export const isOnAt = (address: string): boolean => read(address) === true;

export const labelOf = (id: string): TrackLabel =>
  show.value.tracks.find((track) => track.id === id) ?? { id, name: id };
export const trackOf = (id: string): TrackLayout | undefined => layout.value?.tracks.find((track) => track.id === id);

/** For a dialog. A band or a line is known by its number, which an edit on another page may give to its neighbour. */
export function pinned(address: string): () => string {
  const asked = show.value;
  return () => {
    if (show.value === asked || !/\/\d+(\/|$)/.test(address)) return address;
    throw new UserError("the show has been edited meanwhile. Cancel, and check that this is still the one.");
  };
}

/** Resolves once the engine has done it. */
export function request(address: string, value: Value = true): Promise<void> {
  return new Promise((resolve, reject) => {
    const refuse = (reason: string): void => reject(new UserError(reason));
    forgetRefusal();
    const serial = client.set(address, value, refuse);
    merge(client.handled$.pipe(filter((handled) => handled >= serial)), client.lost$)
      .pipe(take(1))
      .subscribe(() =>
        client.isConnected ? resolve() : refuse("The connection was lost. Check whether the last change was made."),
      );
  });
}

/** Emits when the engine or the bridge has refused a `set`. */
export const refused$ = new Subject<void>();

/** The serial of the latest `set`, until it is answered. */
let unanswered: number | undefined;
client.handled$.subscribe((handled) => {
  if (handled >= (unanswered ?? 0)) unanswered = undefined;
});
// The banner goes as soon as the link is back, which may be before anyone has looked up.
client.lost$.subscribe(() => {
  if (unanswered !== undefined) complain("The link stalled or broke. The last change may not have been made.");
  unanswered = undefined;
});

export function set(address: string, value: Value = true): void {
  const onRefused = (reason: string): void => {
    refused$.next();
    complain(reason);
  };
  try {
    if (client.isConnected) unanswered = client.set(address, value, onRefused);
  } catch (error) {
    complain(error);
  }
}
