/** Opens a device through the driver that was asked for, or through the first that works. */
import { causeOf, UserError } from "../util/errors.js";
import { settlesWithin } from "../util/wait.js";
import { namesDevice } from "./common/choose-devices.js";
import { type Device, type DeviceInfo, type DeviceRequest, type Driver, FormatRefused } from "./common/driver.js";
import { DRIVER_NAMES, type DriverName } from "./common/names.js";
import { jack } from "./jack/driver.js";
import { none } from "./none.js";
import { portaudio } from "./portaudio/driver.js";
import { wasapi } from "./wasapi/driver.js";

export const DRIVERS: Readonly<Record<DriverName, Driver>> = {
  jack,
  wasapi: wasapi("shared"),
  "wasapi-exclusive": wasapi("exclusive"),
  portaudio,
  none,
};

/** Those that can have a device on this system. Exclusive mode shuts other programs out, so it has to be asked for. */
export const SYSTEM_DRIVERS = DRIVER_NAMES.filter((name) =>
  name === "wasapi" ? process.platform === "win32" : name !== "wasapi-exclusive" && name !== "none",
);

/** Why `auto` did not take each of these drivers. */
export type PassedOver = Partial<Record<DriverName, string>>;

export interface OpenedDevice {
  readonly driver: DriverName;
  readonly device: Device;
  readonly passedOver: PassedOver;
}

/** A driver that `auto` tried is stuck in this process. Only a new process can safely go on to the next. */
export class DriverStuck extends UserError {
  constructor(readonly passedOver: PassedOver) {
    super(reasonsOf(passedOver).join("\n"));
  }
}

export const reasonsOf = (passedOver: PassedOver): string[] =>
  Object.entries(passedOver).map(([driver, reason]) => `${driver}: ${reason}`);

/** How long a driver may take to answer. `auto` has others to try, so patience stretches its wait only a little. */
const ANSWER_MS = { usual: 4000, longestInAuto: 6000 } as const;

const silenceFor = (timeoutMs: number): string =>
  `it did not answer within ${timeoutMs / 1000} s. Restart its server, or plug the interface in again.`;

/** `earlier` is what `auto` has already tried, in a process before this one. */
export async function openDevice(
  choice: DriverName | "auto",
  request: DeviceRequest,
  earlier: PassedOver = {},
): Promise<OpenedDevice> {
  const isAuto = choice === "auto";
  // Someone who names a device does not want silence in its place.
  const automatic: DriverName[] = namesDevice(request) ? SYSTEM_DRIVERS : [...SYSTEM_DRIVERS, "none"];
  const timeoutMs = Math.min(ANSWER_MS.usual * (request.patience ?? 1), isAuto ? ANSWER_MS.longestInAuto : Infinity);
  const passedOver = isAuto ? { ...earlier } : {};
  for (const driver of isAuto ? automatic.filter((name) => !(name in earlier)) : [choice]) {
    const opening = DRIVERS[driver].open(request);
    if (!(await settlesWithin(opening, timeoutMs))) {
      passedOver[driver] = silenceFor(timeoutMs);
      if (isAuto) throw new DriverStuck(passedOver);
      break;
    }
    try {
      return { driver, device: await opening, passedOver };
    } catch (error) {
      passedOver[driver] = causeOf(error);
      if (error instanceof FormatRefused) break;
    }
  }
  throw new UserError(reasonsOf(passedOver).join("\n"));
}

/** For `auto`, when a device has opened but passes no audio. Gives what to throw. */
export const passOver = ({ driver, passedOver }: OpenedDevice, error: unknown): unknown =>
  driver === "none" ? error : new DriverStuck({ ...passedOver, [driver]: causeOf(error) });

/** After a driver has hung here, end with `abandonProcess`. */
export async function listDevices(driver: DriverName): Promise<DeviceInfo[]> {
  const listing = DRIVERS[driver].list();
  if (await settlesWithin(listing, ANSWER_MS.longestInAuto)) return listing;
  throw new UserError(silenceFor(ANSWER_MS.longestInAuto));
}
