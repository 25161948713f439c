/** The checks of `lockstep doctor` for sound: the drivers, the native callback and the microphone permission. */
import {
  hasCallback,
  listDevices,
  MICROPHONE_CURE,
  microphonePermission,
  SYSTEM_DRIVERS,
} from "../../../engine/index.js";
import { causeOf, type DriverName, forThisSystem } from "../../../engine/remote.js";
import { describeDevice } from "../commands/devices.js";
import { type Check, failed, failedWith, passed } from "./check.js";

const NO_DRIVER_CURE = forThisSystem({
  linux: "Mend one of the drivers above. On a desktop, PipeWire through the jack driver is the simplest.",
  darwin: 'Run "brew install portaudio", and plug an interface in.',
  win32: "Plug an interface in, and see that Sound settings lists it.",
});

async function checkDriver(driver: DriverName): Promise<Check> {
  const name = `driver ${driver}`;
  try {
    const devices = await listDevices(driver);
    if (devices.some(({ isProgram }) => !isProgram)) return passed(name, ...devices.map(describeDevice));
    return failed(name, "Plug an interface in.", "it has no sound card.");
  } catch (error) {
    return failedWith(name, causeOf(error));
  }
}

/** One working driver is enough: the checks of the others then pass too. */
export async function checkDrivers(): Promise<Check[]> {
  const checks: Check[] = [];
  for (const { name } of SYSTEM_DRIVERS) checks.push(await checkDriver(name));
  const working = SYSTEM_DRIVERS.filter((_, index) => checks[index]?.ok).map(({ name }) => name);
  if (working.length === 0) return [...checks, failed("sound", NO_DRIVER_CURE, "no driver has a device.")];
  const busy = SYSTEM_DRIVERS.flatMap((driver) => driver.listBusy?.() ?? []);
  const users = [...new Set(busy.map(({ name, user }) => `"${name}" is in use by ${user}.`))];
  return [
    ...checks.map((check) => ({ ...check, ok: true })),
    passed("sound", `through ${working.join(" or ")}.`, ...users),
  ];
}

export function checkCallback(): Check {
  const [name, system] = ["native callback", `${process.platform}-${process.arch}`];
  if (hasCallback()) return passed(name, `built for ${system}.`);
  const consequence = "PipeWire 1.6 is silent, PortAudio is slower, and a stall repeats a block.";
  return failed(name, "Use a 64-bit system, and its 64-bit Node.", `there is none for ${system}. ${consequence}`);
}

export function checkMicrophone(): Check | undefined {
  if (process.platform !== "darwin") return undefined;
  const [name, permission] = ["microphone permission", microphonePermission()];
  return permission === "granted" ? passed(name, "granted.") : failed(name, MICROPHONE_CURE, `${permission}.`);
}
