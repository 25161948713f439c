/**
 * What each control remembers. The files of this folder run both in Node, for a Firmata board, and on the chip, as
 * AssemblyScript. So they use only whole numbers, and every field fits 16 bits. The chip's build replaces this file.
 */
export type int = number;

export const STATES = {
  Pot: [
    "status",
    "number",
    "vpot",
    "low",
    "gain",
    "isRead",
    "smooth",
    "pace",
    "doubt",
    "held",
    "anchor",
    "heading",
    "movedAtMs",
    "sent",
    "isTold",
  ],
  Button: ["status", "number", "phase", "isOpen", "changedAtMs"],
  Encoder: ["status", "number", "steps", "isRead", "rest", "position", "count", "ticks"],
  Led: ["status", "number", "velocity"],
  Meter: ["strip", "segments", "level", "fellAtMs", "isOverloaded", "isHeld", "clippedAtMs"],
} as const;

export type State<Name extends keyof typeof STATES> = Record<(typeof STATES)[Name][number], int>;

export type Pot = State<"Pot">;
export type Button = State<"Button">;
export type Encoder = State<"Encoder">;
export type Led = State<"Led">;
export type Meter = State<"Meter">;
