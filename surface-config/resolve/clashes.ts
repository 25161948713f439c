/** Finds two controls that send one message, or listen to one. */
import type { Control } from "../schema/controls.js";
import { tokensOf } from "../schema/fields.js";
import { carriersOf, feedbackOf, inputsOf, type Wire, wireName } from "../schema/wires.js";

/** Something that only one control can have. Several may have it if all of them only borrow it. */
interface Claim {
  readonly what: string;
  readonly isBorrowed?: boolean;
}

function claimsOn(wire: Wire): Claim[] {
  const carriers = carriersOf(wire).map((carrier) => ({ what: wireName(carrier), isBorrowed: wire.kind === "nrpn" }));
  return [...carriers, { what: wireName(wire) }];
}

function feedbackClaims(control: Control, strip: number): Claim[] {
  const wire = feedbackOf(control);
  if (control.type === "meter" && !wire) return [{ what: `Mackie meter ${strip + 1}` }];
  if (control.type !== "display") return wire ? claimsOn(wire) : [];
  const cells = Array.from({ length: control.width }, (_, cell) => cell);
  if (wire) return cells.flatMap((cell) => claimsOn({ ...wire, number: wire.number + cell }));
  const display = tokensOf(control.sysex)
    .join(" ")
    .replace("strip", `strip ${strip + 1}`);
  return cells.map((cell) => ({ what: `character ${(control.offset ?? 0) + cell} of "${display}"` }));
}

export class Clashes {
  private readonly owners = new Map<string, Claim & { readonly owner: string }>();

  /** Gives the cause if an earlier control has one of this one's messages. */
  add(owner: string, control: Control, strip: number): string | undefined {
    const claims = [
      ...inputsOf(control)
        .flatMap(claimsOn)
        .map((claim) => ({ ...claim, what: `send ${claim.what}` })),
      ...feedbackClaims(control, strip).map((claim) => ({ ...claim, what: `are sent ${claim.what}` })),
    ];
    for (const claim of claims) {
      const earlier = this.owners.get(claim.what);
      if (earlier && !(earlier.isBorrowed && claim.isBorrowed))
        return `${earlier.owner} and ${owner} both ${claim.what}.`;
      this.owners.set(claim.what, { ...claim, owner });
    }
    return undefined;
  }
}
