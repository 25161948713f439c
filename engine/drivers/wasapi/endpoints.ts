/** Windows' sound devices. Each direction of a card is a device of its own. */

import { koffi, type Pointer } from "../../system/native.js";
import { UserError } from "../../util/errors.js";
import { type DeviceInfo, SIDES, type Side } from "../common/driver.js";
import {
  ANY_CONTEXT,
  AUDIO_CLIENT,
  COLLECTION,
  call,
  check,
  ENDPOINT,
  ENUMERATOR,
  get,
  guid,
  joinCom,
  ole,
  PROPERTIES,
  RELEASE,
} from "./com.js";
import { type Layout, readLayout } from "./format.js";

export interface Endpoint extends DeviceInfo {
  readonly pointer: Pointer;
  readonly isDefault: boolean;
  /** What Windows runs it at, for shared mode. */
  readonly layout: Layout;
}

const FLOW = { outputs: 0, inputs: 1 } as const;
const [ACTIVE, CONSOLE_ROLE, READ_ONLY] = [1, 0, 0];
const NAME_KEY = Buffer.concat([guid("a45c254e-df1c-4efd-8020-67d146a850e0"), Buffer.of(14, 0, 0, 0)]);
const WINDOWS = "Windows' sound";

export const activate = (subject: string, endpoint: Pointer): Promise<Pointer> =>
  get(subject, endpoint, ENDPOINT.activate, guid(AUDIO_CLIENT.id), ANY_CONTEXT, null);

/** Reads memory that COM has allocated, and frees it. */
function taking<T>(pointer: Pointer, read: (pointer: Pointer) => T): T {
  const value = read(pointer);
  ole("void CoTaskMemFree(void*)")(pointer);
  return value;
}

const textAt = (pointer: Pointer): string => koffi().decode(pointer, "char16_t", -1);

const idOf = async (endpoint: Pointer): Promise<string> => taking(await get(WINDOWS, endpoint, ENDPOINT.getId), textAt);

async function nameOf(endpoint: Pointer): Promise<string> {
  const properties = await get(WINDOWS, endpoint, ENDPOINT.openProperties, READ_ONLY);
  // Its type, and then its text.
  const value = new BigUint64Array(3);
  check(call(properties, PROPERTIES.getValue, NAME_KEY, value), WINDOWS);
  call(properties, RELEASE);
  return value[1] ? taking(value[1], textAt) : idOf(endpoint);
}

async function describe(pointer: Pointer, side: Side, defaultId: string | undefined): Promise<Endpoint> {
  const name = await nameOf(pointer);
  const client = await activate(name, pointer);
  const layout = taking(await get(name, client, AUDIO_CLIENT.getMixFormat), readLayout);
  call(client, RELEASE);
  return {
    name,
    pointer,
    layout,
    inputs: 0,
    outputs: 0,
    [side]: layout.channels,
    isDefault: (await idOf(pointer)) === defaultId,
  };
}

export async function listEndpoints(): Promise<Endpoint[]> {
  if (process.platform !== "win32") throw new UserError("WASAPI is part of Windows. Use --driver jack or portaudio.");
  joinCom();
  const created = new BigUint64Array(1);
  const create = ole("int CoCreateInstance(void*, void*, uint32_t, void*, void*)");
  check(create(guid(ENUMERATOR.classId), null, ANY_CONTEXT, guid(ENUMERATOR.id), created), WINDOWS);
  const [enumerator = 0n] = created;
  const endpoints: Endpoint[] = [];
  for (const side of SIDES) {
    const collection = await get(WINDOWS, enumerator, ENUMERATOR.enumEndpoints, FLOW[side], ACTIVE);
    const standard = get(WINDOWS, enumerator, ENUMERATOR.getDefaultEndpoint, FLOW[side], CONSOLE_ROLE);
    const defaultId = await standard.then(idOf, () => undefined);
    const count = await get(WINDOWS, collection, COLLECTION.getCount);
    for (let index = 0; index < count; index++) {
      // One that is being unplugged, or has a broken driver, must not hide the others.
      await get(WINDOWS, collection, COLLECTION.item, index)
        .then((pointer) => describe(pointer, side, defaultId))
        .then(
          (endpoint) => endpoints.push(endpoint),
          () => {},
        );
    }
    call(collection, RELEASE);
  }
  call(enumerator, RELEASE);
  return endpoints;
}
