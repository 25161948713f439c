/** Opens a surface's port: directly, or through the board's firmware if the profile has a wiring. */
import { isDeepStrictEqual } from "node:util";
import { type BehaviorSubject, defer, ignoreElements, merge, type SchedulerLike, switchMap, tap } from "rxjs";
import { UserError } from "../../engine/remote.js";
import type { Profile, Wiring } from "../../surface-config/index.js";
import { steadyClock } from "../mapping/common/clock.js";
import type { PortOpener } from "../transports/port.js";
import { type PortLocation, portOpener } from "../transports/port-location.js";
import type { PortClaim } from "../transports/port-names.js";
import { openSerial } from "../transports/serial.js";
import { connectFirmata } from "./firmata/connect.js";
import { shutdownBytes } from "./firmata/pin-modes.js";
import { connectNative } from "./native/connect.js";

const CONNECTORS = { native: connectNative, firmata: connectFirmata };

export const throughBoard = (rawPort$: PortOpener, wiring: Wiring, clock: SchedulerLike = steadyClock): PortOpener =>
  rawPort$.pipe(switchMap((rawPort) => CONNECTORS[wiring.firmware](rawPort, wiring, clock)));

function rawOpener(location: PortLocation, wiring: Wiring, claim?: PortClaim): PortOpener {
  const { firmware, baud } = wiring;
  if (location.kind === "serial")
    return openSerial(location.path, baud, firmware === "firmata" ? shutdownBytes(wiring) : []);
  if (firmware === "firmata") throw new UserError("Firmata is not MIDI. Write PROFILE@serial:PATH.");
  return portOpener(location, claim);
}

/** The port closes when the profile's wiring is edited, because a board is set up only as its port opens. */
export function surfaceOpener(
  location: PortLocation,
  profile$: BehaviorSubject<Profile>,
  claim: PortClaim | undefined,
): PortOpener {
  return defer(() => {
    const { wiring } = profile$.value;
    const rewired$ = profile$.pipe(
      tap((profile) => {
        if (!isDeepStrictEqual(profile.wiring, wiring)) throw new UserError("its wiring has been edited.");
      }),
      ignoreElements(),
    );
    const wired = wiring && { ...wiring, baud: ("baud" in location && location.baud) || wiring.baud };
    const port$ = wired
      ? throughBoard(rawOpener(location, wired, claim), wired)
      : portOpener(location, claim, () => profile$.value.bindings.length > 0);
    return merge(rewired$, port$);
  });
}
