/** A profile: a surface's controls, and what each is mapped to. */
import { z } from "zod";
import { type Control, control, dataByte, LCD_CHARACTERS, onStrip, whole } from "./controls.js";

const FORMAT = 1;

export const BANK_MOVES = ["bank-left", "bank-right", "channel-left", "channel-right"] as const;
export type BankMove = (typeof BANK_MOVES)[number];

/** The words that a button can be mapped to without belonging to a strip. */
const SURFACE_WIDE: readonly string[] = ["sync", "align", "measure", ...BANK_MOVES];

/** A target that starts so is an address within the strip's track. */
export const STRIP_PREFIX = "strip/";

/** The targets that each type of control can have, besides addresses. */
const TARGETS: Readonly<Record<Control["type"], { words: readonly string[]; takesAddress: boolean }>> = {
  fader: { words: [], takesAddress: true },
  encoder: { words: [], takesAddress: true },
  button: { words: ["select", ...SURFACE_WIDE], takesAddress: true },
  display: { words: ["name", "value"], takesAddress: false },
  meter: { words: ["peak"], takesAddress: false },
};

const isAddress = (target: string): boolean => target.startsWith("/") || target.startsWith(STRIP_PREFIX);

function mappingFault(mapped: Control, target: string): string | undefined {
  const { words, takesAddress } = TARGETS[mapped.type];
  if (isAddress(target) ? !takesAddress : !words.includes(target)) {
    const addresses = takesAddress ? ["an address such as /pdc/on or strip/fader"] : [];
    return `a ${mapped.type} maps to one of: ${[...addresses, ...words].join(", ")}.`;
  }
  const needsStrip = !target.startsWith("/") && !SURFACE_WIDE.includes(target);
  return needsStrip && !mapped.perStrip ? "this needs a strip, so its control needs perStrip: true." : undefined;
}

function overruns(first: Control, strips: number): boolean {
  const last = onStrip(first, first.perStrip ? strips - 1 : 0);
  return !control.safeParse(last).success || (last.type === "display" && last.offset + last.width > LCD_CHARACTERS);
}

/** Letter case is forgiven, except inside an address, where a track's id may depend on it. */
const target = z.string().transform((text) => text.replace(/^[^/]+/, (word) => word.toLowerCase()));

export const profileSchema = z
  .object({
    format: z
      .literal(FORMAT, `this version of Lockstep reads format ${FORMAT}. A later one needs an upgrade.`)
      .default(FORMAT),
    name: z.string().optional(),
    strips: whole(1, 8).default(8),
    /** For notes and control changes. */
    channel: whole(1, 16).default(1),
    bytesPerSecond: z.number().min(100).max(1_000_000).default(3125),
    /** The unit's number in Mackie system-exclusive messages. */
    deviceId: dataByte.default(0x14),
    /** Whether MIDI clock from it sets the tempo. */
    followClock: z.boolean().default(true),
    controls: z.map(z.string(), control).max(1024),
    mappings: z.map(z.string(), target),
  })
  .transform(({ controls, mappings, ...device }, context) => {
    const refuse = (path: string[], message: string): [] => {
      context.addIssue({ code: "custom", path, message });
      return [];
    };
    const named = new Map([...controls].map(([name, value]) => [name.toLowerCase(), value]));
    for (const [name, first] of controls) {
      if (overruns(first, device.strips))
        refuse(["controls", name], "its numbers run past their limit by the last strip.");
    }
    const bindings = [...mappings].flatMap(([name, mappedTo]): Binding[] => {
      const first = controls.get(name) ?? named.get(name.toLowerCase());
      if (!first)
        return refuse(["mappings", name], `there is no such control. Choose from ${[...controls.keys()].join(", ")}.`);
      const fault = mappingFault(first, mappedTo);
      if (fault) return refuse(["mappings", name], fault);
      const strips = first.perStrip ? device.strips : 1;
      return Array.from({ length: strips }, (_, strip) => ({
        control: onStrip(first, strip),
        strip,
        target: mappedTo,
      }));
    });
    return { ...device, bindings };
  });

/** One physical control, and what it is mapped to. */
export interface Binding<C extends Control = Control> {
  readonly control: C;
  readonly strip: number;
  readonly target: string;
}

export type Profile = z.output<typeof profileSchema>;
