/** Drags and keys. A drag moves a value by as far as the finger goes, so a touch alone changes nothing. */
import { merge } from "rxjs";
import { clamp, type NumberSpec } from "../../../../engine/portable.js";
import { client, refused$, set } from "../state/engine.js";
import { shareOf, stepped, valueOfShare } from "./travel.js";

/** A finger that only taps still wanders. */
const SLOP_PX = 5;
const SCROLL_SLOP_PX = 12;
/** A pan rests on its centre for this share of the travel, each way. */
const DETENT_SHARE = 0.012;
const FINE_SHARE = 0.2;

export function numberOf(address: string): { spec: NumberSpec; value: number } | undefined {
  const setting = client.settings.get(address);
  return setting?.spec.kind === "number" ? { spec: setting.spec, value: Number(setting.value) } : undefined;
}

/** One side of a plot, which need not span a parameter's range. */
export interface Scale {
  shareOf(value: number): number;
  valueAt(share: number): number;
}

/** Returns what moves the parameter by a share of its travel. If something else moves it meanwhile, it goes on from there. */
export function grip(address: string, scale?: Scale): (shares: number) => void {
  let [share, lastSet] = [0, Number.NaN];
  return (shares) => {
    const held = numberOf(address);
    if (!held || shares === 0) return;
    if (held.value !== lastSet) share = scale?.shareOf(held.value) ?? shareOf(held.spec, held.value);
    // A value may start beyond its plot.
    share = clamp(share + shares, Math.min(share, 0), Math.max(share, 1));
    const isCentred = held.spec.min === -held.spec.max && held.spec.unit === "" && Math.abs(share - 0.5) < DETENT_SHARE;
    lastSet = isCentred ? 0 : valueOfShare(held.spec, scale ? shareOf(held.spec, scale.valueAt(share)) : share);
    if (lastSet !== held.value) set(address, lastSet);
  };
}

interface DragOptions {
  readonly onTap?: () => void;
  /** For a control in a view that scrolls: a slanted swipe is a scroll, and the browser takes a moment to say so. */
  readonly isSideways?: boolean;
}

/** Follows one pointer, so each finger can have its own control. It ends early if the link is lost or a change refused. */
export function drag(
  down: PointerEvent,
  onMove: (rightPx: number, upPx: number) => void,
  { onTap, isSideways }: DragOptions = {},
): void {
  const element = down.currentTarget as HTMLElement;
  if (down.button !== 0 || "held" in element.dataset) return;
  const ending = new AbortController();
  const lost = merge(client.lost$, refused$).subscribe(() => ending.abort());
  let [last, hasMoved, isTap] = [down, false, true];
  const on = (
    type: "pointermove" | "pointerup" | "lostpointercapture",
    listener: (event: PointerEvent) => void,
  ): void =>
    element.addEventListener(type, (event) => event.pointerId === down.pointerId && listener(event), {
      signal: ending.signal,
    });
  element.setPointerCapture(down.pointerId);
  element.dataset.held = "";
  ending.signal.onabort = () => {
    delete element.dataset.held;
    lost.unsubscribe();
  };
  on("pointermove", (event) => {
    const [rightPx, upPx] = [event.clientX - last.clientX, last.clientY - event.clientY];
    const distancePx = Math.hypot(rightPx, upPx);
    const mayScroll = isSideways && event.pointerType !== "mouse";
    if (!hasMoved && distancePx <= (mayScroll ? SCROLL_SLOP_PX : SLOP_PX)) return;
    isTap = false;
    if (!hasMoved && mayScroll && Math.abs(rightPx) < 2 * Math.abs(upPx)) return;
    const first = mayScroll ? 0 : 1 - SLOP_PX / distancePx;
    const scale = (hasMoved ? 1 : first) * (event.shiftKey ? FINE_SHARE : 1);
    [last, hasMoved] = [event, true];
    onMove(rightPx * scale, upPx * scale);
  });
  on("pointerup", () => isTap && onTap?.());
  on("lostpointercapture", () => ending.abort());
}

const SIGNS: Readonly<Record<string, number>> = {
  ArrowUp: 1,
  ArrowRight: 1,
  PageUp: 1,
  ArrowDown: -1,
  ArrowLeft: -1,
  PageDown: -1,
};

/** There is no key for an end: one slip would be full level. */
export function nudge(
  event: KeyboardEvent,
  address: string | undefined,
  isCoarse = event.key.startsWith("Page"),
): void {
  const [sign, held] = [SIGNS[event.key], numberOf(address ?? "")];
  if (!sign || !held || !address || event.ctrlKey || event.altKey || event.metaKey) return;
  event.preventDefault();
  set(address, stepped(held.spec, held.value, sign, isCoarse ? "coarse" : event.shiftKey ? "fine" : "usual"));
}
