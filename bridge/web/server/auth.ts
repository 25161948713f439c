/** Checks the host, origin and token of a request to the web UI. */
import { createHmac, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIPv6 } from "node:net";
import { hostname } from "node:os";
import { ownAddresses, reachableAddresses } from "../../transports/ip-addresses.js";
import { TOKEN_KEY } from "../protocol/messages.js";

/** What an access link allows: one monitor mix or, without `mix`, the whole console. */
export interface Grant {
  readonly mix?: string;
}

export interface AuthOptions {
  /** `host` is what the user asked for, and `boundAddress` is what the system resolved it to. */
  readonly host: string;
  readonly boundAddress: string;
  readonly port: number;
  /** An extra host name that browsers may use (`--http-name`). */
  readonly name?: string;
  readonly secret: string;
}

/** In base64 characters: 132 bits. */
const TOKEN_LENGTH = 22;
const LOOPBACK_NAMES = ["localhost", "127.0.0.1", "::1"];

const urlHost = (host: string): string => (isIPv6(host) ? `[${host}]` : host);

export const isLoopback = (host: string): boolean => LOOPBACK_NAMES.includes(host) || /^127(\.\d+){3}$/.test(host);

export class Auth {
  /** Whether other machines can reach the server. If they can, every browser needs a token. */
  readonly isOnNetwork: boolean;

  constructor(private readonly options: AuthOptions) {
    this.isOnNetwork = !isLoopback(options.boundAddress) || options.name !== undefined;
  }

  get origins(): string[] {
    const { host, boundAddress, port, name } = this.options;
    const hosts = reachableAddresses(boundAddress) ?? [host];
    return [...new Set([name ?? [], hosts].flat())].map((each) => `http://${urlHost(each)}:${port}`);
  }

  /** A mix's token is the mix's id and a signature made with the secret, so no token has to be stored. */
  tokenFor(mix?: string): string {
    const prefix = mix === undefined ? "" : `${mix}.`;
    return prefix + createHmac("sha256", this.options.secret).update(prefix).digest("base64url").slice(0, TOKEN_LENGTH);
  }

  /** Guards against DNS rebinding: a site that points its name at this machine still sends that name as the Host. */
  isOwnHost({ headers: { host = "" } }: IncomingMessage): boolean {
    const { options } = this;
    const networkNames = this.isOnNetwork
      ? [hostname(), `${hostname()}.local`, ...ownAddresses().map(({ address }) => address)]
      : [];
    const names = [...LOOPBACK_NAMES, options.host, options.name ?? [], networkNames].flat();
    return names.some((name) => urlHost(name).toLowerCase() === host.replace(/:\d+$/, "").toLowerCase());
  }

  /** A browser always sends an Origin with a WebSocket. Other programs may leave it out. */
  isOwnOrigin({ headers: { origin, host } }: IncomingMessage): boolean {
    const ownOrigins = [`http://${host}`, `https://${host}`];
    return origin === undefined || ownOrigins.some((own) => own.toLowerCase() === origin.toLowerCase());
  }

  /** A wrong token is refused even on loopback: a musician's old access link must not open the whole console. */
  grantFor(query: URLSearchParams): Grant | undefined {
    const token = query.get(TOKEN_KEY);
    if (token === null) return this.isOnNetwork ? undefined : {};
    const mix = /^([\w-]+)\./.exec(token)?.[1];
    const [given, expected] = [Buffer.from(token), Buffer.from(this.tokenFor(mix))];
    return given.length === expected.length && timingSafeEqual(given, expected) ? { mix } : undefined;
  }
}
