/** The parameter that a target stands for, as the view is now. */

import { MAIN } from "../../../engine/portable.js";
import { readTarget } from "../../../surface-config/index.js";
import type { Slot } from "./pages.js";
import type { View } from "./view.js";

const under = (prefix: string | undefined, path: string): Slot | undefined =>
  prefix === undefined ? undefined : { address: `${prefix}/${path}` };

const within = (track: string | undefined, path: string): Slot | undefined => under(track && `/tracks/${track}`, path);

function wantedSlot(view: View, target: string, position: number): Slot | undefined {
  const { kind, rest = "" } = readTarget(target) ?? {};
  const track = view.trackAt(position)?.id;
  // The mix's own strip keeps its fader and mute.
  const mix = view.mix === track ? undefined : view.mix;
  const onStrip = (path: string): Slot | undefined => under(view.prefixAt(position), path);
  const nth = (list: "dcas" | "muteGroups", path: string): Slot | undefined => {
    const group = view.client[list][Number(rest) - 1];
    return under(group && `/${list}/${group.id}`, path);
  };
  switch (kind) {
    case "/ADDRESS":
      return { address: target };
    case "strip/PATH":
      return within(track, rest);
    case "selected/PATH":
      return within(view.client.selected$.value, rest);
    case "master":
      return within(view.mix ?? MAIN, "fader");
    case "send/N": {
      const to = view.mixes()[Number(rest) - 1];
      return to === undefined ? undefined : within(track, `to/${to}/level`);
    }
    case "dca/N":
      return nth("dcas", "fader");
    case "mute-group/N":
      return nth("muteGroups", "on");
    case "solo":
      return onStrip("solo");
    case "mute":
      return mix === undefined ? onStrip("mute") : { address: `/tracks/${track}/to/${mix}/on`, isInverted: true };
    case "level":
    case "pot":
      if ((kind === "level") !== view.state.isFlipped) return onStrip(mix === undefined ? "fader" : `to/${mix}/level`);
      return view.pages().length > 0 ? view.pages()[view.place.index]?.[position] : within(track, "pan");
    default:
      return undefined;
  }
}

/** Nothing for a target that is no parameter, or one that the show lacks. */
export function slotOf(view: View, target: string, position: number): Slot | undefined {
  const slot = wantedSlot(view, target, position);
  const address = slot && view.client.find(slot.address);
  return address === undefined ? undefined : { ...slot, address };
}

/** Whether flip or a page has put something other than a level or a pan under the target, which its range would not suit. */
export const isBorrowed = (view: View, target: string): boolean =>
  (target === "level" && view.state.isFlipped) ||
  (target === "pot" && (view.state.isFlipped || view.pages().length > 0));

export const isSameSlot = (a: Slot | undefined, b: Slot | undefined): boolean =>
  a?.address === b?.address && a?.label === b?.label;
