/** Timeouts for a board: for its first answer, and then for its heartbeat. */
import { ignoreElements, interval, merge, type Observable, type SchedulerLike, take, tap, timer } from "rxjs";
import { UserError } from "../../../engine/remote.js";
import type { Wiring } from "../../../surface-config/index.js";
import { MISSED_PINGS, PING_MS } from "../logic/protocol.js";

/** How long to stay silent at first. Opening the port resets a board, and any byte keeps a Mega in its bootloader. */
export const BOOTLOADER_MS = 2000;
const GREETING_INTERVAL_MS = 500;
/** Enough for StandardFirmata, which blinks its version for about 2 s before it listens. */
const MAX_GREETINGS = 12;

const SILENT = "the board has stopped answering. Check its cable and power.";

interface Handshake {
  readonly afterMs: number;
  greet(): void;
  /** The error message if the board never answers. */
  readonly failure: string;
}

export const wrongFirmware = (wanted: string, { baud }: Wiring, advice: string): string =>
  `the board has the wrong firmware: it does not answer as ${wanted} does at ${baud} baud. ${advice}`;

export function firstAnswer<T>(answers$: Observable<T>, handshake: Handshake, clock: SchedulerLike): Observable<T> {
  const greetings$ = timer(handshake.afterMs, GREETING_INTERVAL_MS, clock).pipe(
    tap((count) => {
      if (count === MAX_GREETINGS) throw new UserError(handshake.failure);
      handshake.greet();
    }),
    ignoreElements(),
  );
  return merge(answers$, greetings$).pipe(take(1));
}

export const repeatEvery = (periodMs: number, clock: SchedulerLike, action: () => void): Observable<never> =>
  interval(periodMs, clock).pipe(tap(action), ignoreElements());

/** Fails when the heartbeat stops. It counts timer ticks, so a pause of this process is not blamed on the board. */
export function failWhenSilent(beats$: Observable<unknown>, clock: SchedulerLike, cause = SILENT): Observable<never> {
  let missed = 0;
  const resets$ = beats$.pipe(
    tap(() => {
      missed = 0;
    }),
  );
  const ticks$ = repeatEvery(PING_MS, clock, () => {
    if (++missed > MISSED_PINGS) throw new UserError(cause);
  });
  return merge(resets$, ticks$).pipe(ignoreElements());
}
