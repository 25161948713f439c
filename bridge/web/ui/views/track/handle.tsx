/** A point on a plot that drags up to two parameters. */
import type { VNode } from "preact";
import { drag, grip, nudge, type Scale } from "../../controls/gestures.js";
import { type Point, placed } from "../../controls/plot.js";
import { sliderRole } from "../../controls/sliders.js";
import { askForNumber } from "../../controls/typing.js";
import { textOf } from "../../controls/words.js";
import { settingAt } from "../../state/engine.js";

interface HandleProps {
  readonly label: string;
  readonly text?: string;
  readonly at: Point;
  readonly across: Scale & { readonly address: string };
  readonly up?: HandleProps["across"];
  /** What Page Up and Page Down move. */
  readonly third?: string;
  readonly look?: string;
  readonly onGrab?: () => void;
}

export function Handle({ label, text, at, across, up, third, look = "", onGrab }: HandleProps): VNode | null {
  const settings = [across.address, up?.address, third].flatMap((address) => (address && settingAt(address)) || []);
  const [first] = settings;
  if (first?.spec.kind !== "number") return null;
  const onPointerDown = (event: PointerEvent): void => {
    const { clientWidth = 1, clientHeight = 1 } = (event.currentTarget as Element).parentElement ?? {};
    const [moveAcross, moveUp] = [grip(across.address, across), grip(up?.address ?? "", up)];
    onGrab?.();
    drag(event, (rightPx, upPx) => {
      moveAcross(rightPx / clientWidth);
      moveUp(upPx / clientHeight);
    });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const other = event.key.startsWith("Page") ? third : /Up|Down/.test(event.key) ? up?.address : across.address;
    if (event.key === "Enter") askForNumber(across.address, label, event);
    else nudge(event, other, false);
  };
  const role = {
    ...sliderRole({ address: across.address, label }, first.spec, Number(first.value)),
    "aria-valuetext": settings.map(({ spec, value }) => textOf(spec, value)).join(", "),
    onPointerDown,
    onKeyDown,
    onFocus: onGrab,
  };
  return (
    <div class={`handle ${look}`} style={placed(at)} {...role}>
      <span>{text}</span>
    </div>
  );
}
