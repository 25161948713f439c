/** A button that works on whatever the selected track has of something, or on all of it while no track is selected. */
import { combineLatest, distinctUntilChanged, filter, map, startWith, switchMap } from "rxjs";
import type { EngineClient } from "../../client/engine-client.js";
import type { Light, Role } from "../common/button-role.js";
import type { Context } from "../view/context.js";

export interface SelectionButton {
  /** The addresses that it works on. */
  targetsOf(client: EngineClient, track: string | undefined): string[];
  press(targets: readonly string[]): void;
  lightOf(targets: readonly string[]): Light | boolean;
  /** Whether a change of this address may change the light. */
  heeds(address: string): boolean;
}

/** Whether the switch `key` is on under any of these addresses. */
export const isAnyOn = ({ settings }: EngineClient, targets: readonly string[], key: string): boolean =>
  targets.some((target) => settings.get(`${target}/${key}`)?.value === true);

export function selectionRole({ client }: Context, { targetsOf, press, lightOf, heeds }: SelectionButton): Role {
  const news$ = client.changes$.pipe(filter(heeds), startWith(undefined));
  return {
    press: () => press(targetsOf(client, client.selected$.value)),
    light$: combineLatest([client.tracks$, client.selected$]).pipe(
      map(([, track]) => targetsOf(client, track)),
      switchMap((targets) => news$.pipe(map(() => lightOf(targets)))),
      distinctUntilChanged(),
    ),
  };
}
