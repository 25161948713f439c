/** The one small interface behind which MIDI ports, serial ports and the test rigs sit. */
import { catchError, concat, type Observable, of, retry, type SchedulerLike, tap, throwError, timer } from "rxjs";
import { causeOf } from "../../engine/remote.js";
import type { MidiMessage } from "../protocols/midi.js";

export interface Port {
  readonly bytes$: Observable<Iterable<number>>;
  /** What the wire can carry, where that is known. */
  readonly bytesPerSecond?: number;
  /** Something that the user should know about it. */
  readonly caution?: string;
  /** Whether the other end has stopped taking bytes. */
  isBlocked(): boolean;
  send(message: MidiMessage): void;
}

/** Subscribing opens the port and unsubscribing closes it. It emits once, and fails if the port is absent or lost. */
export type PortOpener = Observable<Port>;

const RETRY_MS = 250;

export interface PortWatcher {
  onOpen(port: Port): void;
  /** Hears of each cause once, however many tries it defeats. */
  onFailure(cause: string): void;
}

/** Emits the port each time that it opens, and nothing in its place when it is lost. */
export function keepOpen(
  opener: PortOpener,
  watcher: PortWatcher,
  clock?: SchedulerLike,
): Observable<Port | undefined> {
  let lastCause: string | undefined;
  return opener.pipe(
    tap({
      next(port) {
        lastCause = undefined;
        watcher.onOpen(port);
      },
      error(error) {
        if (causeOf(error) !== lastCause) watcher.onFailure(causeOf(error));
        lastCause = causeOf(error);
      },
    }),
    catchError((error) =>
      concat(
        of(undefined),
        throwError(() => error),
      ),
    ),
    retry({ delay: () => timer(RETRY_MS, clock) }),
  );
}
