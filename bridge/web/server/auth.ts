/** Who may come in, and to what. */
import { createHmac, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIPv6 } from "node:net";
import { hostname } from "node:os";
import { addressesBehind, ownAddresses } from "../../transports/addresses.js";
import { TOKEN_KEY } from "../protocol/messages.js";

/** Without a mix, the whole console. */
export interface Grant {
  readonly mix?: string;
}

export interface AuthOptions {
  /** As it was asked for, and as the system bound it. */
  readonly host: string;
  readonly bound: string;
  readonly port: number;
  /** A further name that the page is reached by. */
  readonly name?: string;
  readonly secret: string;
}

/** 132 bits. */
const TOKEN_LENGTH = 22;
const LOOPBACK_NAMES = ["localhost", "127.0.0.1", "::1"];

const bracketed = (host: string): string => (isIPv6(host) ? `[${host}]` : host);

export const isLoopback = (host: string): boolean => LOOPBACK_NAMES.includes(host) || /^127(\.\d+){3}$/.test(host);

export class Auth {
  /** Whether other machines may reach it, so that a token is needed. */
  readonly isOpen: boolean;

  constructor(private readonly options: AuthOptions) {
    this.isOpen = !isLoopback(options.bound) || options.name !== undefined;
  }

  get origins(): string[] {
    const { host, bound, port, name } = this.options;
    const hosts = addressesBehind(bound) ?? [host];
    return [...new Set([name ?? [], hosts].flat())].map((each) => `http://${bracketed(each)}:${port}`);
  }

  /** A mix's token names the mix, and proves it by the secret, so none has to be stored. */
  tokenFor(mix?: string): string {
    const prefix = mix === undefined ? "" : `${mix}.`;
    return prefix + createHmac("sha256", this.options.secret).update(prefix).digest("base64url").slice(0, TOKEN_LENGTH);
  }

  /** A site that points its own name at this machine still sends that name. */
  isOwnHost({ headers: { host = "" } }: IncomingMessage): boolean {
    const { options } = this;
    const outer = this.isOpen
      ? [hostname(), `${hostname()}.local`, ...ownAddresses().map(({ address }) => address)]
      : [];
    const names = [...LOOPBACK_NAMES, options.host, options.name ?? [], outer].flat();
    return names.some((name) => bracketed(name).toLowerCase() === host.replace(/:\d+$/, "").toLowerCase());
  }

  /** A browser always sends an Origin with a WebSocket. A program need not. */
  isOwnOrigin({ headers: { origin, host } }: IncomingMessage): boolean {
    return (
      origin === undefined ||
      [`http://${host}`, `https://${host}`].some((own) => own.toLowerCase() === origin.toLowerCase())
    );
  }

  /** A wrong token is refused on loopback too: a musician's old link must not become the whole console. */
  passFor(query: URLSearchParams): Grant | undefined {
    const token = query.get(TOKEN_KEY);
    if (token === null) return this.isOpen ? undefined : {};
    const mix = /^([\w-]+)\./.exec(token)?.[1];
    const [given, right] = [Buffer.from(token), Buffer.from(this.tokenFor(mix))];
    return given.length === right.length && timingSafeEqual(given, right) ? { mix } : undefined;
  }
}
