import type { Route } from "../drivers/common/driver.js";
import type { Findings } from "../plugins/search.js";
import type { Status } from "../protocol/messages.js";

/** What an engine leaves with its supervisor for the next one, besides the values. */
export interface EngineFacts {
  readonly status: Status;
  readonly route: Route;
  /** The TCP port that bridges are looking for it on. */
  readonly linkPort?: number;
  readonly findings: Findings;
  /** The files that are being played. By the next start another take may be the latest. */
  readonly files: readonly string[];
  /** The state, while it cannot be written. */
  readonly unsaved?: Uint8Array;
}
