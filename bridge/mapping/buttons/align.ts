/** The buttons for alignment. They work on the selected track's group, or on all groups while no track is selected. */
import type { EngineClient } from "../../client/engine-client.js";
import type { Role } from "../common/button-role.js";
import { apply, type Context } from "../view/context.js";
import { isAnyOn, selectionRole } from "./selection.js";

/** The address of each group. */
function groupsOf({ settings }: EngineClient, track: string | undefined): string[] {
  const groups = [...settings.keys()].flatMap((address) => /^(\/align\/[^/]+)\/on$/.exec(address)?.[1] ?? []);
  return groups.filter((group) => track === undefined || settings.has(`${group}/tracks/${track}/bypass`));
}

/** `align` switches the correction, and `measure` starts or stops a measurement. */
export function alignRole(role: "align" | "measure", context: Context): Role {
  const { client } = context;
  return selectionRole(context, {
    targetsOf: groupsOf,
    press(groups) {
      const [isOn, isMeasuring] = [isAnyOn(client, groups, "on"), isAnyOn(client, groups, "measuring")];
      for (const group of groups) {
        if (role === "align") apply(context, `${group}/on`, !isOn);
        else apply(context, `${group}/${isMeasuring ? "stop" : "measure"}`, true);
      }
    },
    lightOf(groups) {
      const isMeasuring = isAnyOn(client, groups, "measuring");
      if (role === "measure") return isMeasuring ? "on" : "off";
      if (isMeasuring || isAnyOn(client, groups, "follow")) return "blinking";
      return isAnyOn(client, groups, "on") ? "on" : "off";
    },
    heeds: (address) => address.startsWith("/align/"),
  });
}
