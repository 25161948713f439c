import { openMidi } from "./midi.js";
import type { PortOpener } from "./port.js";
import { PortClaim } from "./port-names.js";
import { openSerial } from "./serial.js";

/** Where a surface is plugged in. */
export type PortPlace =
  | { readonly kind: "midi"; readonly name: string }
  | { readonly kind: "serial"; readonly path: string; readonly baud?: number };

const DEFAULT_BAUD = 115_200;

export function openerFor(place: PortPlace, claim?: PortClaim, needsOutput?: () => boolean): PortOpener {
  if (place.kind === "serial") return openSerial(place.path, place.baud ?? DEFAULT_BAUD);
  return openMidi(claim ?? new PortClaim(place.name), needsOutput);
}
