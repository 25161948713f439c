/** OSC packets, reduced to addresses and plain values. */
import { fromBuffer, type OscArgOutputOrArray, type OscPacketOutput, toBuffer } from "osc-min";
import { ignoreErrors, type Value } from "../../engine/remote.js";

export interface OscRequest {
  readonly address: string;
  /** Null stands for a type that no parameter takes. */
  readonly values: readonly (Value | null)[];
}

function plainValue(argument: OscArgOutputOrArray): Value | null {
  switch (argument.type) {
    case "float":
      // Recovers the 0.1 that the sender meant from its nearest 32-bit float.
      return Number(argument.value.toPrecision(7));
    case "bigint":
      return Number(argument.value);
    case "integer":
    case "double":
    case "string":
    case "symbol":
    case "true":
    case "false":
      return argument.value;
    default:
      return null;
  }
}

function flatten(packet: OscPacketOutput): OscRequest[] {
  if (packet.oscType === "bundle") return packet.elements.flatMap(flatten);
  return [{ address: packet.address, values: packet.args.map(plainValue) }];
}

/** The messages in a packet, or undefined if it is not OSC. A bundle's time is ignored. */
export function decodeOsc(packet: Uint8Array): OscRequest[] | undefined {
  const requests = ignoreErrors(() => flatten(fromBuffer(packet)));
  return packet.length % 4 === 0 && requests?.every(({ address }) => address.startsWith("/")) ? requests : undefined;
}

/** A boolean is sent as the integer 0 or 1. */
export function encodeOsc(address: string, value: Value, isInteger = false): DataView {
  if (typeof value === "string") return toBuffer({ address, args: [{ type: "string", value }] });
  const type = isInteger || typeof value === "boolean" ? "integer" : "float";
  return toBuffer({ address, args: [{ type, value: Number(value) }] });
}
