/** A button that works on whatever the selected track has of something, or on all of it while no track is selected. */
import {
  combineLatest,
  distinctUntilChanged,
  filter,
  ignoreElements,
  map,
  merge,
  type Observable,
  startWith,
  switchMap,
  tap,
  withLatestFrom,
} from "rxjs";
import type { Desk } from "../desk.js";
import type { Context } from "./context.js";

export interface SelectionButton<Light> {
  /** The addresses that it works on. */
  targetsOf(desk: Desk, track: string | undefined): string[];
  press(targets: readonly string[]): void;
  lightOf(targets: readonly string[]): Light;
  /** Whether a change of this address may change the light. */
  heeds(address: string): boolean;
}

/** Whether the switch `key` is on under any of these addresses. */
export const isAnyOn = ({ settings }: Desk, targets: readonly string[], key: string): boolean =>
  targets.some((target) => settings.get(`${target}/${key}`)?.value === true);

export function operateOnSelection<Light>(
  { desk, view }: Context,
  presses$: Observable<unknown>,
  { targetsOf, press, lightOf, heeds }: SelectionButton<Light>,
): Observable<Light> {
  const targets$ = combineLatest([desk.tracks$, view.selected$]).pipe(map(([, track]) => targetsOf(desk, track)));
  const news$ = desk.changes$.pipe(filter(heeds), startWith(undefined));
  return merge(
    presses$.pipe(
      withLatestFrom(targets$),
      tap(([, targets]) => desk.isConnected && press(targets)),
      ignoreElements(),
    ),
    targets$.pipe(
      switchMap((targets) => news$.pipe(map(() => lightOf(targets)))),
      distinctUntilChanged(),
    ),
  );
}
