/** This machine's IP addresses. They are never cached: a laptop may join the venue's network after the start. */
import { type NetworkInterfaceInfo, networkInterfaces } from "node:os";

export const ownAddresses = (): NetworkInterfaceInfo[] =>
  Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);

/** The addresses at which others can reach a server bound to `host`. Undefined unless `host` is a wildcard. */
export function reachableAddresses(host: string): string[] | undefined {
  if (host !== "0.0.0.0" && host !== "::") return undefined;
  const external = ownAddresses().filter(({ internal, family }) => !internal && family === "IPv4");
  return external.length > 0 ? external.map(({ address }) => address) : ["127.0.0.1"];
}
