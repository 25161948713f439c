/** The buttons for alignment. They work on the selected track's group, or on all groups while no track is selected. */
import type { Observable } from "rxjs";
import type { Desk } from "../desk.js";
import type { Light } from "../protocols/mackie.js";
import type { Context } from "./context.js";
import { isAnyOn, operateOnSelection } from "./selection.js";

/** The address of each group. */
function groupsOf({ settings }: Desk, track: string | undefined): string[] {
  const groups = [...settings.keys()].flatMap((address) => /^(\/align\/[^/]+)\/on$/.exec(address)?.[1] ?? []);
  return groups.filter((group) => track === undefined || settings.has(`${group}/tracks/${track}/bypass`));
}

/** `align` switches the correction, and `measure` starts or stops a measurement. */
export function operateAlign(
  role: "align" | "measure",
  context: Context,
  presses$: Observable<unknown>,
): Observable<Light> {
  const { desk } = context;
  return operateOnSelection<Light>(context, presses$, {
    targetsOf: groupsOf,
    press(groups) {
      const [isOn, isMeasuring] = [isAnyOn(desk, groups, "on"), isAnyOn(desk, groups, "measuring")];
      for (const group of groups) {
        if (role === "align") desk.set(`${group}/on`, !isOn);
        else desk.set(`${group}/${isMeasuring ? "stop" : "measure"}`, true);
      }
    },
    lightOf(groups) {
      const isMeasuring = isAnyOn(desk, groups, "measuring");
      if (role === "measure") return isMeasuring ? "on" : "off";
      if (isMeasuring || isAnyOn(desk, groups, "follow")) return "blinking";
      return isAnyOn(desk, groups, "on") ? "on" : "off";
    },
    heeds: (address) => address.startsWith("/align/"),
  });
}
