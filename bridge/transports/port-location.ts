import { openMidi } from "./midi.js";
import type { PortOpener } from "./port.js";
import { PortClaim } from "./port-names.js";
import { openSerial } from "./serial.js";

export type PortLocation =
  | { readonly kind: "midi"; readonly name: string }
  | { readonly kind: "serial"; readonly path: string; readonly baud?: number };

const DEFAULT_BAUD = 115_200;

export function portOpener(location: PortLocation, claim?: PortClaim, needsOutput?: () => boolean): PortOpener {
  if (location.kind === "serial") return openSerial(location.path, location.baud ?? DEFAULT_BAUD);
  return openMidi(claim ?? new PortClaim(location.name), needsOutput);
}
