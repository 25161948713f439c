/** Buttons that act on the selected track's delays or groups, or on all of them while no track is selected. */
import { combineLatest, distinctUntilChanged, filter, map, startWith, switchMap } from "rxjs";
import type { EngineClient } from "../../client/engine-client.js";
import type { ButtonRole, Light } from "../common/button-role.js";
import type { SurfaceContext } from "../view/context.js";

interface SelectionButton {
  /** The addresses that the button acts on. */
  addressesOf(client: EngineClient, track: string | undefined): string[];
  press(addresses: readonly string[]): void;
  lightOf(addresses: readonly string[]): Light | boolean;
  /** Whether a change of this address may change the light. */
  affectsLight(address: string): boolean;
}

/** Whether the switch `key` is on under any of these addresses. */
export const isAnyOn = ({ settings }: EngineClient, addresses: readonly string[], key: string): boolean =>
  addresses.some((address) => settings.get(`${address}/${key}`)?.value === true);

export function selectionRole({ client }: SurfaceContext, button: SelectionButton): ButtonRole {
  const { addressesOf, press, lightOf, affectsLight } = button;
  const changes$ = client.changes$.pipe(filter(affectsLight), startWith(undefined));
  return {
    press: () => press(addressesOf(client, client.selected$.value)),
    light$: combineLatest([client.tracks$, client.selected$]).pipe(
      map(([, track]) => addressesOf(client, track)),
      switchMap((addresses) => changes$.pipe(map(() => lightOf(addresses)))),
      distinctUntilChanged(),
    ),
  };
}
