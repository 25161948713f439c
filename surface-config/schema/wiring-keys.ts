/** The keys that describe a board's wiring. The descriptions appear in editors and in the manual. */
import { z } from "zod";
import { BOARD_NAMES } from "./boards.js";
import { integer, oneOrList } from "./fields.js";

export const MAX_ADC_COUNT = 1023;
export const CHIP_PINS = 8;
const MAX_CHAIN = 16;
const MAX_LISTED = 128;

const pin = z
  .string()
  .max(1000, "this is longer than the limit of 1000 characters.")
  .meta({ type: ["string", "number"] });
export const pins = z.union([pin, z.array(pin).max(MAX_LISTED, `this is past the limit of ${MAX_LISTED} entries.`)]);
export type WrittenPins = z.output<typeof pins>;

export const BOARD_KEYS = {
  board: z.enum(BOARD_NAMES).optional().describe("For a surface that you [build](build.md): `uno` or `mega`"),
  firmware: z
    .enum(["native", "firmata"])
    .default("native")
    .describe("What the board runs: Lockstep's `native` firmware, or `firmata`"),
  baud: z
    .literal([31_250, 57_600, 115_200])
    .optional()
    .describe("The board's speed: 31250, 57600 or 115200. It is 115200, or 57600 on Firmata"),
  statusLed: pin
    .optional()
    .describe("The pin of the LED that flashes while there is no host, if not D13. Firmata has none"),
};

const adcCounts = oneOrList(integer(0, MAX_ADC_COUNT));

export const WIRED = {
  pins: pins.optional().describe("Its pins, strip after strip. An encoder has two, and a ladder one for each segment"),
  leds: pins.optional().describe("The pins of a button's LEDs, or `none`"),
  segments: integer(1, 12).default(1).describe("A meter's LEDs. A single one is dimmed, and needs a PWM pin"),
  low: adcCounts.default(4).describe("What a fader or knob reads at the bottom or left, of 1023"),
  high: adcCounts.default(1019).describe("What it reads at the top or right. Swap the two to reverse it"),
  steps: z.literal([1, 2, 4]).default(4).describe("How often an encoder's contacts change in one click: 1, 2 or 4"),
};
export type WiringEntry = z.output<z.ZodObject<typeof WIRED>>;
export type WrittenWiring = WrittenPins | Partial<WiringEntry>;

export const CHIPS = {
  "74HC4051": {
    common: pin.describe("The analog pin that Z goes to"),
    select: pins.describe("The three pins that drive S0, S1 and S2. Multiplexers may share them"),
  },
  "74HC595": {
    data: pin.describe("The pin that drives the first chip's DS"),
    clock: pin.describe("The pin that drives every SHCP"),
    latch: pin.describe("The pin that drives every STCP"),
    count: integer(1, MAX_CHAIN).default(1).describe("How many are chained, each one's Q7S to the next one's DS"),
  },
};

export const writtenChip = z.discriminatedUnion("type", [
  z.object({ type: z.literal("74HC4051"), ...CHIPS["74HC4051"] }),
  z.object({ type: z.literal("74HC595"), ...CHIPS["74HC595"] }),
]);
export type WrittenChip = z.output<typeof writtenChip>;
