/** What a surface's controls are, and how each takes feedback. */
import { z } from "zod";

export const LCD_CHARACTERS = 112;

export const whole = (min: number, max: number): z.ZodNumber => z.number().int().min(min).max(max);
export const dataByte = whole(0, 127);
const common = { perStrip: z.boolean().default(false) };

const fader = z.object({
  type: z.literal("fader"),
  ...common,
  /** The MIDI channel that carries its position. */
  pitchBend: whole(1, 16),
  touch: dataByte.optional(),
  /** When a motor hears its own position back. */
  echo: z.enum(["release", "immediate"]).default("release"),
  /** The position that it sends at the top of its travel. */
  top: whole(127, 16383).default(16383),
});

const encoder = z.object({
  type: z.literal("encoder"),
  ...common,
  cc: dataByte,
  ring: dataByte.optional(),
  /** From one end of a parameter's range to the other. */
  ticks: whole(1, 10_000).default(100),
});

const button = z.object({ type: z.literal("button"), ...common, note: dataByte });

const display = z.object({
  type: z.literal("display"),
  ...common,
  offset: whole(0, LCD_CHARACTERS - 1),
  width: whole(2, LCD_CHARACTERS / 2),
});

const meter = z.object({ type: z.literal("meter"), ...common, top: whole(1, 13).default(12) });

export const control = z.discriminatedUnion("type", [fader, encoder, button, display, meter]);

export type Control = z.output<typeof control>;
export type ControlOf<T extends Control["type"]> = Extract<Control, { type: T }>;

/** The control as it is on a later strip. */
export function onStrip<C extends Control>(first: C, strip: number): C {
  const shifted = Object.entries(first).map(([field, value]) => {
    if (field === "offset" && first.type === "display") return [field, first.offset + strip * first.width];
    return [field, ["pitchBend", "touch", "cc", "ring", "note"].includes(field) ? Number(value) + strip : value];
  });
  return Object.fromEntries(shifted);
}
