/** The buttons for alignment. They work on the selected track's group, or on all groups while no track is selected. */
import {
  combineLatest,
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
import type { Light } from "../protocols/mackie.js";
import type { Context } from "./context.js";

/** The address of each group. */
function groupsOf({ settings }: Desk, track: string | undefined): string[] {
  const groups = [...settings.keys()].flatMap((address) => /^(\/align\/[^/]+)\/on$/.exec(address)?.[1] ?? []);
  return groups.filter((group) => track === undefined || settings.has(`${group}/tracks/${track}/bypass`));
}

/** `align` switches the correction, and `measure` starts or stops a measurement. */
export function operateAlign(
  role: "align" | "measure",
  { desk, view }: Context,
  presses$: Observable<unknown>,
): Observable<Light> {
  const groups$ = combineLatest([desk.tracks$, view.selected$]).pipe(map(([, track]) => groupsOf(desk, track)));
  const isAny = (groups: readonly string[], key: string): boolean =>
    groups.some((group) => desk.settings.get(`${group}/${key}`)?.value === true);
  const press = (groups: readonly string[]): void => {
    const [isOn, isMeasuring] = [isAny(groups, "on"), isAny(groups, "measuring")];
    for (const group of groups) {
      if (role === "align") desk.set(`${group}/on`, !isOn);
      else desk.set(`${group}/${isMeasuring ? "stop" : "measure"}`, true);
    }
  };
  const lightOf = (groups: readonly string[]): Light => {
    if (role === "measure") return isAny(groups, "measuring") ? "on" : "off";
    if (isAny(groups, "measuring") || isAny(groups, "follow")) return "blinking";
    return isAny(groups, "on") ? "on" : "off";
  };
  const news$ = desk.changes$.pipe(
    filter((address) => address.startsWith("/align/")),
    startWith(undefined),
  );
  return merge(
    presses$.pipe(
      withLatestFrom(groups$),
      tap(([, groups]) => desk.isConnected && press(groups)),
      ignoreElements(),
    ),
    groups$.pipe(switchMap((groups) => news$.pipe(map(() => lightOf(groups))))),
  );
}
