/** The one small interface behind which MIDI ports, serial ports and the test rigs sit. */
import { type Observable, retry, tap } from "rxjs";
import { causeOf } from "../../engine/remote.js";
import type { MidiMessage } from "../protocols/midi.js";

export interface Port {
  readonly bytes$: Observable<Iterable<number>>;
  /** What the wire can carry, where that is known. */
  readonly bytesPerSecond?: number;
  /** Whether the other end has stopped taking bytes. */
  isBlocked(): boolean;
  send(message: MidiMessage): void;
}

/** Subscribing opens the port and unsubscribing closes it. It emits once, and fails if the port is absent or lost. */
export type PortOpener = Observable<Port>;

const RETRY_MS = 1000;

export interface PortWatcher {
  onOpen(): void;
  /** Hears of each cause once, however many tries it defeats. */
  onFailure(cause: string): void;
}

/** Emits again each time that the port comes back. */
export function keepOpen(opener: PortOpener, watcher: PortWatcher): Observable<Port> {
  let lastCause: string | undefined;
  return opener.pipe(
    tap({
      next() {
        lastCause = undefined;
        watcher.onOpen();
      },
      error(error) {
        if (causeOf(error) !== lastCause) watcher.onFailure(causeOf(error));
        lastCause = causeOf(error);
      },
    }),
    retry({ delay: RETRY_MS }),
  );
}
