/** A number as a fader, or as a bar that lies on its side. */
import type { VNode } from "preact";
import type { NumberSpec } from "../../../../engine/portable.js";
import { settingAt } from "../state/engine.js";
import { drag, grip, nudge } from "./gestures.js";
import { shareOf } from "./travel.js";
import { askForNumber } from "./typing.js";
import { decibels, textOf } from "./words.js";

export interface ControlProps {
  readonly address: string;
  /** Its accessible name, which says what it belongs to. */
  readonly label: string;
  /** What is written on it. */
  readonly text?: string;
}

/** However small it is drawn, the whole travel takes this far. */
const MIN_TRAVEL_PX = { fader: 200, bar: 320 } as const;
const MARKS_DB = [10, 5, 0, -5, -10, -20, -30, -40, -60];

export function sliderRole({ address, label }: ControlProps, spec: NumberSpec, value: number): object {
  const finite = (number: number): number => Math.max(number, -1000);
  return {
    role: "slider",
    tabIndex: 0,
    "data-address": address,
    "aria-label": label,
    "aria-valuemin": finite(spec.min),
    "aria-valuemax": spec.max,
    "aria-valuenow": finite(value),
    "aria-valuetext": textOf(spec, value),
    onKeyDown(event: KeyboardEvent) {
      if (event.key === "Enter") askForNumber(address, label, event);
      else nudge(event, address);
    },
  };
}

export function Bar(props: ControlProps): VNode | null {
  const { address, label, text } = props;
  const { spec, value } = settingAt(address) ?? {};
  if (spec?.kind !== "number") return null;
  const share = shareOf(spec, Number(value));
  const origin = spec.min === -spec.max ? 0.5 : 0;
  const onPointerDown = (event: PointerEvent): void => {
    const move = grip(address);
    const lengthPx = Math.max((event.currentTarget as Element).clientWidth, MIN_TRAVEL_PX.bar);
    const onTap = (): unknown => setTimeout(() => askForNumber(address, label));
    drag(event, (rightPx) => move(rightPx / lengthPx), { onTap, isSideways: true });
  };
  return (
    <div
      class="bar"
      title={spec.about}
      style={{ "--share": share, "--from": Math.min(share, origin), "--to": Math.max(share, origin) }}
      onPointerDown={onPointerDown}
      {...sliderRole(props, spec, Number(value))}
    >
      {text && text.toLowerCase() !== spec.unit && <span>{text}</span>}
      <b>{textOf(spec, Number(value))}</b>
    </div>
  );
}

export function Fader(props: ControlProps): VNode | null {
  const { spec, value } = settingAt(props.address) ?? {};
  if (spec?.kind !== "number") return null;
  const onPointerDown = (event: PointerEvent): void => {
    const move = grip(props.address);
    const lengthPx = Math.max(
      (event.currentTarget as Element).firstElementChild?.clientHeight ?? 0,
      MIN_TRAVEL_PX.fader,
    );
    drag(event, (_, upPx) => move(upPx / lengthPx));
  };
  return (
    <div
      class="fader"
      {...{ "aria-orientation": "vertical" }}
      onPointerDown={onPointerDown}
      {...sliderRole(props, spec, Number(value))}
    >
      <div class="slot">
        {MARKS_DB.map((db) => (
          <span key={db} class="mark" data-db={db} style={{ "--share": shareOf(spec, db) }}>
            {Math.abs(db)}
          </span>
        ))}
        <div class="cap" style={{ "--share": shareOf(spec, Number(value)) }} />
      </div>
    </div>
  );
}

export function LevelReadout({ address, label }: ControlProps): VNode {
  const text = decibels(Number(settingAt(address)?.value ?? -Infinity));
  return (
    <button
      type="button"
      class="level"
      aria-label={`${label}, ${text} dB: type a value`}
      data-address={address}
      onClick={() => askForNumber(address, label)}
    >
      {text}
    </button>
  );
}
