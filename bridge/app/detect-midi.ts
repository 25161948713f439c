import { concatMap, interval, retry, Subscription, tap } from "rxjs";
import { causeOf } from "../../engine/remote.js";
import type { Surfaces } from "../surfaces/surfaces.js";
import { hasMidi } from "../transports/midi.js";

const POLL_MS = 500;
const RETRY_MS = 60_000;

/** Attaches the known MIDI devices that are plugged in now, and then polls for more until unsubscribed. */
export function detectMidi(surfaces: () => Promise<Surfaces>, warn: (message: string) => void): Promise<Subscription> {
  const detect = async (): Promise<unknown> => hasMidi() && (await surfaces()).recognise();
  const onError = (error: unknown): Subscription => {
    warn(`cannot look for MIDI devices: ${causeOf(error)}`);
    return Subscription.EMPTY;
  };
  const polls$ = interval(POLL_MS).pipe(concatMap(detect), tap({ error: onError }), retry({ delay: RETRY_MS }));
  // No polling if the first try fails: such a MIDI library goes on failing, and prints each time.
  return detect().then(() => polls$.subscribe(), onError);
}
