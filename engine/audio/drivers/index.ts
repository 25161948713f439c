import { causeOf, UserError } from "../../files/errors.js";
import type { Device, DeviceRequest, Driver } from "./driver.js";
import { jack } from "./jack/driver.js";
import { DRIVER_NAMES, type DriverName } from "./names.js";
import { none } from "./none.js";
import { portaudio } from "./portaudio/driver.js";

export const DRIVERS: Readonly<Record<DriverName, Driver>> = { jack, portaudio, none };

export interface OpenedDevice {
  readonly driver: DriverName;
  readonly device: Device;
  /** Why `auto` did not take the drivers before this one. */
  readonly passedOver: readonly string[];
}

export function openDevice(choice: DriverName | "auto", request: DeviceRequest): OpenedDevice {
  // Someone who names a device does not want silence in its place.
  const automatic = DRIVER_NAMES.filter((name) => name !== "none" || request.device === undefined);
  const passedOver: string[] = [];
  for (const driver of choice === "auto" ? automatic : [choice]) {
    try {
      return { driver, device: DRIVERS[driver].open(request), passedOver };
    } catch (error) {
      passedOver.push(`${driver}: ${causeOf(error)}`);
    }
  }
  throw new UserError(passedOver.join("\n"));
}
