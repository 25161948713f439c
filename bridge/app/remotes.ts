/** Opens a UDP port for each remote protocol that has been asked for. */
import { causeOf, type Endpoint, UserError } from "../../engine/remote.js";
import { REMOTES, type RemoteName } from "../remotes/index.js";
import { listenUdp, type UdpServer } from "../transports/udp.js";

export interface OpenRemote {
  readonly protocol: (typeof REMOTES)[number];
  readonly host: string;
  readonly udp: UdpServer;
}

/** If one port cannot be opened, none is left open. */
export async function openRemotes(endpoints: ReadonlyMap<RemoteName, Endpoint>): Promise<OpenRemote[]> {
  const opened: OpenRemote[] = [];
  for (const protocol of REMOTES) {
    const endpoint = endpoints.get(protocol.name);
    if (!endpoint) continue;
    const [{ name, title, hasHostFlag }, { host, port }] = [protocol, endpoint];
    const udp = await listenUdp(host, port).catch((error) => {
      for (const remote of opened) remote.udp.close();
      const flags = hasHostFlag ? `--${name} or --${name}-host` : `--${name}`;
      throw new UserError(
        `${title} cannot listen on ${host}:${port}: ${causeOf(error)}. Choose another with ${flags}.`,
      );
    });
    opened.push({ protocol, host, udp });
  }
  return opened;
}
