/** The buttons that have to do with tempo: the light of the tap button, and sync. */
import { defer, map, type Observable, repeat, startWith, switchMap, tap, timer } from "rxjs";
import { clamp } from "../../../engine/remote.js";
import type { EngineClient } from "../../client/engine-client.js";
import type { Role } from "../common/button-role.js";
import { lapsing } from "../common/time.js";
import { apply, type Context } from "../view/context.js";
import { isAnyOn, selectionRole } from "./selection.js";

const FLASH_MS = 90;

/** Lit at the start of each beat. The beats count from the last tap or beat of MIDI clock. */
export function beatLight$(context: Context): Observable<boolean> {
  const { client, clock } = context;
  const beatMs = (): number => 60_000 / Number(client.settings.get("/tempo")?.value);
  const beatsFromNow = (): Observable<unknown> => {
    let lastMs = clock.now();
    const next$ = defer(() => timer(clamp(lastMs + beatMs() - clock.now(), 0, beatMs()), clock)).pipe(
      // From when it was due, so that lateness does not add up, unless a whole flash was missed.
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
    lapsing(FLASH_MS, false, clock),
  );
}

/** The address of each delay on a track, or on all tracks. A delay is whatever has a length in notes. */
function delaysOf({ settings }: EngineClient, track: string | undefined): string[] {
  const prefix = track === undefined ? "/tracks/" : `/tracks/${track}/`;
  return [...settings]
    .filter(([address, { spec }]) => address.startsWith(prefix) && spec.kind === "number" && spec.taper === "notes")
    .map(([address]) => address.replace(/\/bars$/, ""));
}

/** Switches the selected track's delays, or all of them while no track is selected. It is lit if any is synced. */
export function syncRole(context: Context): Role {
  const { client, view } = context;
  return selectionRole(context, {
    targetsOf: delaysOf,
    press(delays) {
      const sync = !isAnyOn(client, delays, "sync");
      for (const delay of delays) apply(context, `${delay}/sync`, sync);
      for (const delay of delays.toReversed()) view.show(`${delay}/${sync ? "bars" : "time"}`);
    },
    lightOf: (delays) => isAnyOn(client, delays, "sync"),
    heeds: (address) => address.endsWith("/sync"),
  });
}
