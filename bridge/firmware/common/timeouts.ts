/** Waiting for a board: for its first answer, and then for every sign of life. */
import { ignoreElements, interval, merge, type Observable, type SchedulerLike, take, tap, timer } from "rxjs";
import { UserError } from "../../../engine/remote.js";
import type { Wiring } from "../../../surface-config/index.js";
import { MISSED_PINGS, PING_MS } from "../logic/link.js";

/** Opening the port resets the board, and a Mega stays in its bootloader for as long as it is spoken to. */
export const BOOTLOADER_MS = 2000;
const GREETING_MS = 500;
/** StandardFirmata blinks its version for about 2 s before it listens. */
const GREETINGS = 12;

const QUIET = "the board has stopped answering. Check its cable and power.";

export interface Approach {
  readonly afterMs: number;
  greet(): void;
  /** What the user is told if there is never an answer. */
  readonly refusal: string;
}

export const wrongFirmware = (wanted: string, { baud }: Wiring, cure: string): string =>
  `the board has the wrong firmware: it does not answer as ${wanted} does at ${baud} baud. ${cure}`;

export function firstAnswer<T>(answers$: Observable<T>, approach: Approach, clock: SchedulerLike): Observable<T> {
  const greetings$ = timer(approach.afterMs, GREETING_MS, clock).pipe(
    tap((count) => {
      if (count === GREETINGS) throw new UserError(approach.refusal);
      approach.greet();
    }),
    ignoreElements(),
  );
  return merge(answers$, greetings$).pipe(take(1));
}

/** It counts turns of a timer, so that a pause of this process is not blamed on the board. */
export function failWhenQuiet(signs$: Observable<unknown>, clock: SchedulerLike, cause = QUIET): Observable<never> {
  let missed = 0;
  const heard$ = signs$.pipe(
    tap(() => {
      missed = 0;
    }),
  );
  const turns$ = interval(PING_MS, clock).pipe(
    tap(() => {
      if (++missed > MISSED_PINGS) throw new UserError(cause);
    }),
  );
  return merge(heard$, turns$).pipe(ignoreElements());
}
