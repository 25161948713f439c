import type { Observable } from "rxjs";

export type Light = "off" | "on" | "blinking" | "signal" | "clip" | "up" | "down";

/** What a target makes of a button and its LED. */
export interface Role {
  press?(): void;
  /** In place of `press`, for what lasts only as long as the button is down. Returns what undoes it. */
  hold?(): () => void;
  readonly light$: Observable<Light | boolean>;
}
