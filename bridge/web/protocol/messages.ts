/** The messages between a browser and the bridge at `/ws`: the engine's own protocol, with a few additions. */
import type {
  Changed,
  Hello,
  Impulses,
  LayoutUpdate,
  LogEntry,
  MeterFrame,
  Refused,
  SetRequest,
  Status,
} from "../../../engine/portable.js";
import type { SurfaceReport } from "../../surfaces/status.js";

export const SOCKET_PATH = "/ws";
export const TOKEN_KEY = "token";

/** The bridge sends a heartbeat as its first message, and then several times a second. */
interface BridgeHeartbeat {
  readonly type: "beat";
  /** The time on the bridge's clock. */
  readonly atMs: number;
  /** After this long with no message, the browser should treat the link as lost. */
  readonly silenceMs: number;
  /** The monitor mix that this browser's access link is limited to. */
  readonly mix?: string;
  /** Missing while the engine is not running. */
  readonly status?: Status;
}

interface AccessLinks {
  readonly type: "links";
  /** The origins at which other devices reach the web UI. Empty while the server is only on loopback. */
  readonly origins: readonly string[];
  readonly token: string;
  readonly mixTokens: readonly (readonly [mix: string, token: string])[];
}

export interface PluginLabel {
  readonly type: string;
  readonly plugin: string;
  readonly about: string;
}

type ForwardedMessage = Hello | Changed | Refused | MeterFrame | Impulses | LayoutUpdate | { readonly type: "lost" };

export type ToBrowser =
  | ForwardedMessage
  | BridgeHeartbeat
  | AccessLinks
  | LogEntry
  /** The result of a `BrowserCommand`. */
  | { readonly type: "notice"; readonly text: string; readonly isRefusal: boolean }
  | ({ readonly type: "surfaces" } & SurfaceReport)
  | { readonly type: "selected"; readonly track?: string }
  | { readonly type: "plugins"; readonly plugins: readonly PluginLabel[] };

/** What the browser had received when it made a change. The bridge uses this to refuse a change that arrives late. */
export interface Stamp {
  /** The `atMs` of the latest heartbeat. */
  readonly seenMs?: number;
  /** The `handled` of the latest `Changed`. */
  readonly seenSerial?: number;
}

export interface BrowserSet extends Omit<SetRequest, "restore">, Stamp {}

export type BrowserCommand =
  | { readonly type: "select"; readonly track: string }
  /** Without an address, "learn" ends MIDI learn. */
  | { readonly type: "learn"; readonly address?: string }
  | { readonly type: "forget"; readonly surface: string; readonly control: string }
  | { readonly type: "adopt"; readonly port: string }
  | { readonly type: "plugins" };

export type FromBrowser = BrowserSet | BrowserCommand;
