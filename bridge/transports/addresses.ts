/** This machine's own addresses. Asked afresh each time, since a laptop may join the venue's network after the start. */
import { type NetworkInterfaceInfo, networkInterfaces } from "node:os";

export const ownAddresses = (): NetworkInterfaceInfo[] =>
  Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);

/** Where others can reach a server that is bound to every address. Nothing if it is bound to only one. */
export function addressesBehind(bound: string): string[] | undefined {
  if (bound !== "0.0.0.0" && bound !== "::") return undefined;
  const outer = ownAddresses().filter(({ internal, family }) => !internal && family === "IPv4");
  return outer.length > 0 ? outer.map(({ address }) => address) : ["127.0.0.1"];
}
