import { OSC } from "./osc.js";
import type { RemoteProtocol } from "./protocol.js";

/** Every command loads these for their flags, so their files should import no large package, such as RxJS. */
export const REMOTES = [OSC] as const satisfies readonly RemoteProtocol[];

export type RemoteName = (typeof REMOTES)[number]["name"];
