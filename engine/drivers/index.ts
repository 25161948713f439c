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

/** Every driver. A new one also needs its name in `DRIVER_NAMES`, and the compiler checks that the two agree. */
export const DRIVERS: Readonly<Record<DriverName, Driver>> = {
  jack,
  wasapi: wasapi("shared"),
  "wasapi-exclusive": wasapi("exclusive"),
  portaudio,
  none,
};

type NamedDriver = Driver & { readonly name: DriverName };

const AUTO_DRIVERS = DRIVER_NAMES.map((name) => ({ ...DRIVERS[name], name })).filter(({ isAutomatic }) => isAutomatic);

/** The drivers that can have a real device on this system. `lockstep devices` and `lockstep doctor` list these. */
export const SYSTEM_DRIVERS: readonly NamedDriver[] = AUTO_DRIVERS.filter(({ isDummy }) => !isDummy);

/** For each driver that `auto` tried and did not use, the reason. */
export type PassedOver = Partial<Record<DriverName, string>>;

export interface OpenedDevice extends Pick<Driver, "isDummy"> {
  readonly driver: DriverName;
  readonly device: Device;
  readonly passedOver: PassedOver;
}

/** A driver that `auto` tried is stuck in this process. Only a new process can safely go on to the next. */
export class DriverStuck extends UserError {
  constructor(readonly passedOver: PassedOver) {
    super(describePassedOver(passedOver).join("\n"));
  }
}

export const describePassedOver = (passedOver: PassedOver): string[] =>
  Object.entries(passedOver).map(([driver, reason]) => `${driver}: ${reason}`);

/** How long a driver may take to answer. `auto` has other drivers to try, so it caps the effect of `patience`. */
const TIMEOUT_MS = { usual: 4000, longestInAuto: 6000 } as const;

const noAnswerMessage = (timeoutMs: number): string =>
  `it did not answer within ${timeoutMs / 1000} s. Restart its server, or plug the interface in again.`;

/** `earlier` has the drivers that `auto` already tried in a previous process. */
export async function openDevice(
  choice: DriverName | "auto",
  request: DeviceRequest,
  earlier: PassedOver = {},
): Promise<OpenedDevice> {
  const isAuto = choice === "auto";
  // A user who names a device does not want the dummy driver in its place.
  const automatic = (namesDevice(request) ? SYSTEM_DRIVERS : AUTO_DRIVERS).map(({ name }) => name);
  const timeoutMs = Math.min(TIMEOUT_MS.usual * (request.patience ?? 1), isAuto ? TIMEOUT_MS.longestInAuto : Infinity);
  const passedOver = isAuto ? { ...earlier } : {};
  for (const driver of isAuto ? automatic.filter((name) => !(name in earlier)) : [choice]) {
    const opening = DRIVERS[driver].open(request);
    if (!(await settlesWithin(opening, timeoutMs))) {
      passedOver[driver] = noAnswerMessage(timeoutMs);
      if (isAuto) throw new DriverStuck(passedOver);
      break;
    }
    try {
      return { driver, device: await opening, isDummy: DRIVERS[driver].isDummy, passedOver };
    } catch (error) {
      passedOver[driver] = causeOf(error);
      if (error instanceof FormatRefused) break;
    }
  }
  throw new UserError(describePassedOver(passedOver).join("\n"));
}

/** The error that `auto` throws when a device has opened but passes no audio. */
export const passOverError = ({ driver, isDummy, passedOver }: OpenedDevice, error: unknown): unknown =>
  isDummy ? error : new DriverStuck({ ...passedOver, [driver]: causeOf(error) });

/** Throws if the driver hangs. The process must then end with `exitImmediately`. */
export async function listDevices(driver: DriverName): Promise<DeviceInfo[]> {
  const listing = DRIVERS[driver].list();
  if (await settlesWithin(listing, TIMEOUT_MS.longestInAuto)) return listing;
  throw new UserError(noAnswerMessage(TIMEOUT_MS.longestInAuto));
}
