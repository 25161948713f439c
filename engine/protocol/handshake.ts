/**
 * How a link over TCP opens. Each end proves that it has the token, which is never sent.
 * These messages must never change, so that any two releases can tell each other that their versions differ.
 */
import { createHmac, randomBytes, timingSafeEqual } from "node:crypto";
import { createRequire } from "node:module";
import { isIPv6 } from "node:net";

export type Handshake =
  | { readonly type: "challenge"; readonly nonce: string }
  | { readonly type: "answer"; readonly nonce: string; readonly proof: string; readonly version: string }
  | { readonly type: "welcome"; readonly proof: string; readonly version: string }
  | { readonly type: "denied" };

export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

export interface TcpLink extends Endpoint {
  readonly token: string;
  /** Multiplies the time limits for the other end's answers. Default 1. */
  readonly patience?: number;
}

export const VERSION: string = createRequire(import.meta.url)("#package").version;

const NONCE_BYTES = 16;

export const endpointText = ({ host, port }: Endpoint): string => `${isIPv6(host) ? `[${host}]` : host}:${port}`;

export const newNonce = (): string => randomBytes(NONCE_BYTES).toString("hex");

/** The proof includes who made it, so that one end's proof cannot be sent back as the other's. */
export const tokenProof = (token: string, maker: "engine" | "bridge", challenge: string, answer: string): string =>
  createHmac("sha256", token)
    .update(JSON.stringify([maker, challenge, answer]))
    .digest("hex");

export function isSameProof(given: unknown, expected: string): boolean {
  const [a, b] = [Buffer.from(typeof given === "string" ? given : ""), Buffer.from(expected)];
  return a.length === b.length && timingSafeEqual(a, b);
}
