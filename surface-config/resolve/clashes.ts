/** Finds two controls that send the same MIDI message, or that take feedback from the same one. */
import type { Control } from "../schema/controls.js";
import { tokensOf } from "../schema/fields.js";
import { carriersOf, feedbackOf, inputsOf, type Wire, wireName } from "../schema/midi.js";

/** A message that only one control may use, unless all its users share it, as NRPNs share their control changes. */
interface Claim {
  readonly name: string;
  readonly isShared?: boolean;
}

function claimsOn(wire: Wire): Claim[] {
  const carriers = carriersOf(wire).map((carrier) => ({
    name: wireName(carrier),
    isShared: wire.kind === "nrpn",
  }));
  return [...carriers, { name: wireName(wire) }];
}

function feedbackClaims(control: Control, strip: number): Claim[] {
  const wire = feedbackOf(control);
  if (control.type === "meter" && !wire) return [{ name: `Mackie meter ${strip + 1}` }];
  if (control.type !== "display") return wire ? claimsOn(wire) : [];
  const cells = Array.from({ length: control.width }, (_, cell) => cell);
  if (wire) return cells.flatMap((cell) => claimsOn({ ...wire, number: wire.number + cell }));
  const display = tokensOf(control.sysex)
    .join(" ")
    .replace("strip", `strip ${strip + 1}`);
  return cells.map((cell) => ({ name: `character ${(control.offset ?? 0) + cell} of "${display}"` }));
}

export class ClashFinder {
  private readonly owners = new Map<string, Claim & { readonly owner: string }>();

  /** Adds a control. Returns an error message if an earlier control uses one of its MIDI messages. */
  add(owner: string, control: Control, strip: number): string | undefined {
    const claims = [
      ...inputsOf(control)
        .flatMap(claimsOn)
        .map((claim) => ({ ...claim, name: `send ${claim.name}` })),
      ...feedbackClaims(control, strip).map((claim) => ({ ...claim, name: `are sent ${claim.name}` })),
    ];
    for (const claim of claims) {
      const earlier = this.owners.get(claim.name);
      if (earlier && !(earlier.isShared && claim.isShared)) return `${earlier.owner} and ${owner} both ${claim.name}.`;
      this.owners.set(claim.name, { ...claim, owner });
    }
    return undefined;
  }
}
