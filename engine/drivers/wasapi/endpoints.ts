/** Windows' sound devices. Each direction of a card is a device of its own. */
import { koffi, type Pointer } from "../../system/native.js";
import { UserError } from "../../util/errors.js";
import { type DeviceInfo, DIRECTIONS, type Direction } from "../common/driver.js";
import { call, checkResult, getOutput, guid, initializeCom, oleFunction } from "./com.js";
import { type MixFormat, readMixFormat } from "./format.js";
import { ANY_CONTEXT, AUDIO_CLIENT, COLLECTION, ENDPOINT, ENUMERATOR, PROPERTIES, RELEASE } from "./interfaces.js";

export interface Endpoint extends DeviceInfo {
  readonly pointer: Pointer;
  readonly isDefault: boolean;
  /** The format that Windows runs the device at in shared mode. */
  readonly mixFormat: MixFormat;
}

const FLOW = { outputs: 0, inputs: 1 } as const;
const [ACTIVE, CONSOLE_ROLE, READ_ONLY] = [1, 0, 0];
const NAME_KEY = Buffer.concat([guid("a45c254e-df1c-4efd-8020-67d146a850e0"), Buffer.of(14, 0, 0, 0)]);
const WINDOWS = "Windows' sound";

export const activateClient = (subject: string, endpoint: Pointer): Promise<Pointer> =>
  getOutput(subject, endpoint, ENDPOINT.activate, guid(AUDIO_CLIENT.id), ANY_CONTEXT, null);

/** Reads memory that COM has allocated, and frees it. */
function readAndFree<T>(pointer: Pointer, read: (pointer: Pointer) => T): T {
  const value = read(pointer);
  oleFunction("void CoTaskMemFree(void*)")(pointer);
  return value;
}

const textAt = (pointer: Pointer): string => koffi().decode(pointer, "char16_t", -1);

const idOf = async (endpoint: Pointer): Promise<string> =>
  readAndFree(await getOutput(WINDOWS, endpoint, ENDPOINT.getId), textAt);

async function nameOf(endpoint: Pointer): Promise<string> {
  const properties = await getOutput(WINDOWS, endpoint, ENDPOINT.openProperties, READ_ONLY);
  // A PROPVARIANT: the type, and then a pointer to the text.
  const value = new BigUint64Array(3);
  checkResult(call(properties, PROPERTIES.getValue, NAME_KEY, value), WINDOWS);
  call(properties, RELEASE);
  return value[1] ? readAndFree(value[1], textAt) : idOf(endpoint);
}

async function describe(pointer: Pointer, direction: Direction, defaultId: string | undefined): Promise<Endpoint> {
  const name = await nameOf(pointer);
  const client = await activateClient(name, pointer);
  const mixFormat = readAndFree(await getOutput(name, client, AUDIO_CLIENT.getMixFormat), readMixFormat);
  call(client, RELEASE);
  const isDefault = (await idOf(pointer)) === defaultId;
  return { name, pointer, mixFormat, inputs: 0, outputs: 0, [direction]: mixFormat.channels, isDefault };
}

export async function listEndpoints(): Promise<Endpoint[]> {
  if (process.platform !== "win32") throw new UserError("WASAPI is part of Windows. Use --driver jack or portaudio.");
  initializeCom();
  const created = new BigUint64Array(1);
  const create = oleFunction("int CoCreateInstance(void*, void*, uint32_t, void*, void*)");
  checkResult(create(guid(ENUMERATOR.classId), null, ANY_CONTEXT, guid(ENUMERATOR.id), created), WINDOWS);
  const [enumerator = 0n] = created;
  const endpoints: Endpoint[] = [];
  for (const direction of DIRECTIONS) {
    const collection = await getOutput(WINDOWS, enumerator, ENUMERATOR.enumEndpoints, FLOW[direction], ACTIVE);
    const preferred = getOutput(WINDOWS, enumerator, ENUMERATOR.getDefaultEndpoint, FLOW[direction], CONSOLE_ROLE);
    const defaultId = await preferred.then(idOf, () => undefined);
    const count = await getOutput(WINDOWS, collection, COLLECTION.getCount);
    for (let index = 0; index < count; index++) {
      // A device that is being unplugged, or has a broken driver, must not hide the others.
      const endpoint = await getOutput(WINDOWS, collection, COLLECTION.item, index)
        .then((pointer) => describe(pointer, direction, defaultId))
        .catch(() => undefined);
      if (endpoint) endpoints.push(endpoint);
    }
    call(collection, RELEASE);
  }
  call(enumerator, RELEASE);
  return endpoints;
}
