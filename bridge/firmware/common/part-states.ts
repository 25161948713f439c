/** Between a profile's parts and the logic that runs them. */
import type { Part, Wire } from "../../../surface-config/index.js";
import { encode } from "../../protocols/midi.js";
import { messagesOn } from "../../protocols/wires.js";
import { BAND_COUNTS, FINE_BITS, GAIN_BITS } from "../logic/pot.js";
import { type Button, type Encoder, type Led, type Meter, type Pot, STATES, type State } from "../logic/state.js";

export type PartOf<Kind extends Part["kind"]> = Extract<Part, { kind: Kind }>;

/** The range ends this far inside the travel, so that neither hysteresis nor noise keeps a pot from its end. */
const END_MARGIN_COUNTS = 1.5 * BAND_COUNTS;
const FIRST_VPOT = 0x10;

export const partsOf = <Kind extends Part["kind"]>(kind: Kind, parts: readonly Part[]): PartOf<Kind>[] =>
  parts.filter((part): part is PartOf<Kind> => part.kind === kind);

function stateOf<Name extends keyof typeof STATES>(name: Name, given: Partial<State<Name>>): State<Name> {
  return { ...Object.fromEntries(STATES[name].map((field) => [field, 0])), ...given } as State<Name>;
}

function addressOf(wire: Wire): Pick<Button, "status" | "number"> {
  const [status = 0, number = 0] = messagesOn(wire, 0).flatMap(encode);
  return { status, number };
}

export function potOf({ wire, low, high, vpot }: PartOf<"pot">): Pot {
  const way = Math.sign(high - low);
  const span = (Math.abs(high - low) - 2 * END_MARGIN_COUNTS) << FINE_BITS;
  return stateOf("Pot", {
    ...addressOf(wire),
    vpot: vpot === undefined ? 0 : FIRST_VPOT + vpot,
    low: (low + way * END_MARGIN_COUNTS) << FINE_BITS,
    gain: way * Math.ceil(2 ** (14 + GAIN_BITS) / span),
  });
}

export const buttonOf = ({ wire }: PartOf<"button">): Button => stateOf("Button", addressOf(wire));

export const encoderOf = ({ wire, steps }: PartOf<"encoder">): Encoder =>
  stateOf("Encoder", { ...addressOf(wire), steps });

/** Without a wire, no message lights it. */
export const ledOf = ({ wire }: { readonly wire?: Wire }): Led => stateOf("Led", wire ? addressOf(wire) : {});

export const meterOf = ({ strip, pins }: PartOf<"meter">): Meter => stateOf("Meter", { strip, segments: pins.length });
