/** Which of PortAudio's devices to open, and at what rate. */

import { DEFAULT_RATE_HZ } from "../../params/limits.js";
import { causeOf, UserError } from "../../util/errors.js";
import { type Chosen, chooseDevices } from "../common/choose-devices.js";
import type { DeviceRequest, Side } from "../common/driver.js";
import { busyCards, describeBusy } from "./alsa-cards.js";
import { HOST, type PaDevice } from "./library.js";

/** PortAudio's own default on Windows is MME, which takes a fifth of a second. */
const HOST_ORDER: readonly number[] = [HOST.asio, HOST.wasapi, HOST.wdmKs, -1, HOST.mme, HOST.directSound];
/** For any other, the default rate is only the first of a list that the device would accept. */
const HOSTS_THAT_KNOW_THE_RATE: readonly number[] = [HOST.coreAudio, HOST.jack, HOST.wasapi];

const rankOf = ({ host }: PaDevice): number => HOST_ORDER.indexOf(HOST_ORDER.includes(host) ? host : -1);

function busyAmong({ device, inputDevice, outputDevice }: DeviceRequest): string[] {
  const parts = [device, inputDevice, outputDevice].flatMap((name) => name?.toLowerCase() ?? []);
  const busy = busyCards().filter(
    ({ name }) => parts.length === 0 || parts.some((part) => name.toLowerCase().includes(part)),
  );
  return [...new Set(busy.map(describeBusy))];
}

/** Both directions of a stream must be of one host, so each host is tried in turn. */
function chooseInOneHost(devices: readonly PaDevice[], request: DeviceRequest): Chosen<PaDevice> {
  const within = (some: readonly PaDevice[]): Chosen<PaDevice> =>
    chooseDevices("PortAudio", some, request, (side: Side, outputs) => {
      const able = some.filter((device) => device[side] > 0);
      // An ASIO driver cannot be opened beside another.
      if (outputs?.host === HOST.asio) return able.find((device) => device === outputs);
      return able.find(({ defaultFor }) => defaultFor.includes(side)) ?? able[0];
    });
  const anywhere = within(devices);
  for (const host of new Set([anywhere.outputs, ...devices].map((device) => device?.host))) {
    try {
      const chosen = within(devices.filter((device) => device.host === host));
      if (chosen.outputs) return chosen;
    } catch {
      // Another host may have both.
    }
  }
  if (!anywhere.outputs) return anywhere;
  throw new UserError(
    `"${anywhere.inputs?.name}" and "${anywhere.outputs.name}" cannot be used together. Choose two whose names begin alike.`,
  );
}

export function choose(devices: readonly PaDevice[], request: DeviceRequest): { input?: PaDevice; output: PaDevice } {
  try {
    if (devices.length === 0)
      throw new UserError("PortAudio finds no free sound device. Plug one in, or use --driver none.");
    const { inputs, outputs } = chooseInOneHost(
      devices.toSorted((a, b) => rankOf(a) - rankOf(b)),
      request,
    );
    if (!outputs) throw new UserError('the PortAudio device has no free outputs. "lockstep devices" lists the others.');
    return { input: inputs, output: outputs };
  } catch (error) {
    throw new UserError([...busyAmong(request), causeOf(error)].join(" "));
  }
}

/** In the order that they are to be tried. To ask a card for another rate than its own would re-clock it. */
export function ratesFor({ host, name, defaultRateHz }: PaDevice, { rateHz, route }: DeviceRequest): number[] {
  if (rateHz !== undefined && !route) return [rateHz];
  const running = HOSTS_THAT_KNOW_THE_RATE.includes(host)
    ? defaultRateHz
    : busyCards().find(({ card }) => name.includes(`(hw:${card},`))?.rateHz;
  const rates = [rateHz, running, route?.rateHz, DEFAULT_RATE_HZ, defaultRateHz];
  return [...new Set(rates.filter((rate) => rate !== undefined))];
}
