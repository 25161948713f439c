/** A button that works on whatever the selected track has of something, or on all of it while no track is selected. */
import { combineLatest, distinctUntilChanged, filter, map, startWith, switchMap } from "rxjs";
import type { Desk } from "../../client/engine-client.js";
import type { Light, Role } from "../common/button-role.js";
import type { Context } from "../view/context.js";

export interface SelectionButton {
  /** The addresses that it works on. */
  targetsOf(desk: Desk, track: string | undefined): string[];
  press(targets: readonly string[]): void;
  lightOf(targets: readonly string[]): Light | boolean;
  /** Whether a change of this address may change the light. */
  heeds(address: string): boolean;
}

/** Whether the switch `key` is on under any of these addresses. */
export const isAnyOn = ({ settings }: Desk, targets: readonly string[], key: string): boolean =>
  targets.some((target) => settings.get(`${target}/${key}`)?.value === true);

export function selectionRole({ desk }: Context, { targetsOf, press, lightOf, heeds }: SelectionButton): Role {
  const news$ = desk.changes$.pipe(filter(heeds), startWith(undefined));
  return {
    press: () => press(targetsOf(desk, desk.selected$.value)),
    light$: combineLatest([desk.tracks$, desk.selected$]).pipe(
      map(([, track]) => targetsOf(desk, track)),
      switchMap((targets) => news$.pipe(map(() => lightOf(targets)))),
      distinctUntilChanged(),
    ),
  };
}
