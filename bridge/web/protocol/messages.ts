/** What a page and the bridge say to each other at `/ws`: the engine's own protocol, and a little more. */
import type {
  Changed,
  Frame,
  Hello,
  Impulses,
  Layout,
  LogEntry,
  Refused,
  SetRequest,
  Status,
} from "../../../engine/portable.js";
import type { RosterState } from "../../surfaces/status.js";

export const SOCKET_PATH = "/ws";
export const TOKEN_KEY = "token";

/** Sent first, and then several times a second. */
export interface Beat {
  readonly type: "beat";
  /** By the bridge's own clock. */
  readonly atMs: number;
  /** After this long with no message, the page should take the connection for lost. */
  readonly silenceMs: number;
  /** The monitor mix that this page's link is limited to. */
  readonly mix?: string;
  /** Missing while the engine is not running. */
  readonly status?: Status;
}

export interface Links {
  readonly type: "links";
  /** Where other devices reach the page. None while it is on loopback. */
  readonly origins: readonly string[];
  readonly token: string;
  readonly mixTokens: readonly (readonly [mix: string, token: string])[];
}

export interface PluginLabel {
  readonly type: string;
  readonly plugin: string;
  readonly about: string;
}

/** The outcome of anything but a `set`. */
export interface Notice {
  readonly type: "notice";
  readonly text: string;
  readonly isRefusal: boolean;
}

export type DeskMessage = Hello | Changed | Refused | Frame | Impulses | Layout | { readonly type: "lost" };

export type BridgeMessage =
  | Beat
  | Links
  | LogEntry
  | Notice
  | ({ readonly type: "roster" } & RosterState)
  | { readonly type: "selected"; readonly track?: string }
  | { readonly type: "plugins"; readonly plugins: readonly PluginLabel[] };

export type ToPage = DeskMessage | BridgeMessage;

/** What the page had heard when a change was made. With it, a change that was held up on its way is refused. */
export interface Stamp {
  /** The `atMs` of the latest beat. */
  readonly seenMs?: number;
  /** The `handled` of the latest `Changed`. */
  readonly seenSerial?: number;
}

export interface PageSet extends Omit<SetRequest, "restore">, Stamp {}

export type Errand =
  | { readonly type: "select"; readonly track: string }
  /** Without an address, it ends the learning. */
  | { readonly type: "learn"; readonly address?: string }
  | { readonly type: "forget"; readonly surface: string; readonly control: string }
  | { readonly type: "adopt"; readonly port: string }
  | { readonly type: "plugins" };

export type FromPage = PageSet | Errand;
