/** Whether this machine can make sound. */
import {
  busyCards,
  hasCallback,
  MICROPHONE_CURE,
  microphonePermission,
  SYSTEM_DRIVERS,
} from "../../../engine/index.js";
import { causeOf, type DriverName, forThisSystem } from "../../../engine/remote.js";
import { audioDevices } from "../commands/devices.js";
import { type Check, failed, has, lacks } from "./check.js";

const NO_ROUTE_CURE = forThisSystem({
  linux: "Mend one of the drivers above. On a desktop, PipeWire through the jack driver is the simplest.",
  darwin: 'Run "brew install portaudio", and plug an interface in.',
  win32: "Plug an interface in, and see that Sound settings lists it.",
});

async function checkDriver(driver: DriverName): Promise<Check> {
  const name = `driver ${driver}`;
  try {
    const devices = await audioDevices(driver);
    return devices.length > 0 ? has(name, ...devices) : lacks(name, "Plug an interface in.", "it has no devices.");
  } catch (error) {
    return failed(name, causeOf(error));
  }
}

/** One driver is enough, so the others are no lack while it works. */
export async function checkDrivers(): Promise<Check[]> {
  const drivers: Check[] = [];
  for (const driver of SYSTEM_DRIVERS) drivers.push(await checkDriver(driver));
  const working = SYSTEM_DRIVERS.filter((_, index) => drivers[index]?.ok);
  if (working.length === 0) return [...drivers, lacks("sound", NO_ROUTE_CURE, "no driver has a device.")];
  const users = [...new Set(busyCards().map(({ name, user }) => `"${name}" is in use by ${user}.`))];
  return [
    ...drivers.map((check) => ({ ...check, ok: true })),
    has("sound", `through ${working.join(" or ")}.`, ...users),
  ];
}

export function checkCallback(): Check {
  const [name, system] = ["native callback", `${process.platform}-${process.arch}`];
  if (hasCallback()) return has(name, `built for ${system}.`);
  const effect = "PipeWire 1.6 is silent, PortAudio is slower, and a stall repeats a block.";
  return lacks(name, "Use a 64-bit system, and its 64-bit Node.", `there is none for ${system}. ${effect}`);
}

export function checkMicrophone(): Check | undefined {
  if (process.platform !== "darwin") return undefined;
  const [name, permission] = ["microphone permission", microphonePermission()];
  return permission === "granted" ? has(name, "granted.") : lacks(name, MICROPHONE_CURE, `${permission}.`);
}
