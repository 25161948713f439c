/** The tap button's light, and the button that syncs delays to the tempo. */

import { defer, map, type Observable, repeat, startWith, switchMap, tap, timer } from "rxjs";
import { getOrInsert } from "../../../engine/portable.js";
import { clamp } from "../../../engine/remote.js";
import type { EngineClient } from "../../client/engine-client.js";
import type { ButtonRole } from "../common/button-role.js";
import { revertAfter } from "../common/clock.js";
import type { SurfaceContext } from "../view/context.js";
import { isAnyOn, selectionRole } from "./selection.js";

const FLASH_MS = 90;

/** True at the start of each beat. Beats count from the last tap or beat of MIDI clock. */
export function beatLight$(context: SurfaceContext): Observable<boolean> {
  const { client, clock } = context;
  const beatMs = (): number => 60_000 / Number(client.settings.get("/tempo")?.value);
  const beatsFromNow = (): Observable<unknown> => {
    let lastMs = clock.now();
    const next$ = defer(() => timer(clamp(lastMs + beatMs() - clock.now(), 0, beatMs()), clock)).pipe(
      // Counts from when the beat was due, so that lateness does not add up, unless a whole flash was missed.
      tap(() => {
        lastMs = Math.max(lastMs + beatMs(), clock.now() - FLASH_MS);
      }),
      repeat(),
    );
    return client.watch("/tempo").pipe(
      switchMap(() => next$),
      startWith(0),
    );
  };
  return client.beats$.pipe(
    startWith(undefined),
    switchMap(beatsFromNow),
    map(() => true),
    revertAfter(FLASH_MS, false, clock),
  );
}

/** A track's delays, for as long as its addresses stay the same. */
const delaysByAddresses = new WeakMap<object, string[]>();

/** The address of each delay on a track, or on all tracks. Any parameter with a length in notes marks a delay. */
function delaysOf({ settings, tracks }: EngineClient, track: string | undefined): string[] {
  const isInNotes = (address: string): boolean => Reflect.get(settings.get(address)?.spec ?? {}, "taper") === "notes";
  return (track === undefined ? tracks.map(({ id }) => id) : [track]).flatMap((id) => {
    const addresses = settings.addressesOf(`/tracks/${id}`);
    const list = (): string[] => [...addresses].filter(isInNotes).map((address) => address.replace(/\/bars$/, ""));
    return getOrInsert(delaysByAddresses, addresses, list);
  });
}

/** Switches sync on the selected track's delays, or on all delays if none is selected. Lit if any is synced. */
export function syncRole(context: SurfaceContext): ButtonRole {
  const { client, view } = context;
  return selectionRole(context, {
    addressesOf: delaysOf,
    press(delays) {
      const sync = !isAnyOn(client, delays, "sync");
      for (const delay of delays) context.setValue(`${delay}/sync`, sync);
      for (const delay of delays.toReversed()) view.show(`${delay}/${sync ? "bars" : "time"}`);
    },
    lightOf: (delays) => isAnyOn(client, delays, "sync"),
    affectsLight: (address) => address.endsWith("/sync"),
  });
}
