/** A board that runs Lockstep's firmware, as an ordinary port. */
import {
  filter,
  ignoreElements,
  interval,
  map,
  merge,
  mergeMap,
  type Observable,
  of,
  pairwise,
  type SchedulerLike,
  share,
  startWith,
  switchMap,
  tap,
} from "rxjs";
import { BOARDS, type Wiring } from "../../../surface-config/index.js";
import { encode, type MidiMessage } from "../../protocols/midi.js";
import { MidiParser } from "../../protocols/midi-parser.js";
import { startsAs } from "../../protocols/template.js";
import type { Port } from "../../transports/port.js";
import {
  GREETING,
  LOCKSTEP_ID,
  PING,
  PING_MS,
  PONG,
  PRIVATE_ID,
  SEAL_STATUS,
  STAMP_BYTES,
  sealOf,
  WELCOME,
} from "../logic/link.js";
import { BOOTLOADER_MS, failWhenQuiet, firstAnswer } from "../patience.js";
import { tableOf } from "./table.js";

const CURE = 'Flash the image that "lockstep firmware" makes from this profile.';

/** The board says this whenever it has started. */
const isHello = startsAs("F0 00 00 66 any 01", {});
const isOurs = (command: number): ((message: MidiMessage) => boolean) =>
  startsAs("F0 header", { header: [PRIVATE_ID, LOCKSTEP_ID, command] });

function isSealed([bytes, seal]: [number[], number[]]): boolean {
  const [status = 0, first = 0, second = 0] = bytes;
  return bytes.length === 3 && seal[0] === SEAL_STATUS && seal[1] === sealOf(status, first, second);
}

/** Emits a port each time that the board has started, so that it is repainted and has to take over again. */
export function connectNative(line: Port, wiring: Wiring, clock: SchedulerLike): Observable<Port> {
  const parser = new MidiParser(() => {});
  const messages$ = line.bytes$.pipe(
    mergeMap((bytes) => parser.push(bytes)),
    share(),
  );
  const say = (command: number): void => line.send({ type: "sysex", data: [PRIVATE_ID, LOCKSTEP_ID, command] });
  const { stamp } = tableOf(wiring);

  const portAfter = (welcome: MidiMessage): Port => ({
    ...line,
    bytes$: messages$.pipe(
      map(encode),
      pairwise(),
      filter(isSealed),
      map(([bytes]) => bytes),
    ),
    // A device query from a profile would end the greeting, and the board has no use for the rest.
    send: (message) => message.type !== "sysex" && line.send(message),
    caution:
      encode(welcome)
        .slice(4, 4 + STAMP_BYTES)
        .join() === stamp.join()
        ? line.caution
        : `the board's firmware was made for another wiring, so controls may be missing or wrong. ${CURE}`,
  });
  const pings$ = interval(PING_MS, clock).pipe(
    tap(() => say(PING)),
    ignoreElements(),
  );
  const refusal = `the board has the wrong firmware, or is no ${BOARDS[wiring.board].title}: it does not answer as Lockstep's does. ${CURE}`;
  return messages$.pipe(
    filter(isHello),
    map(() => 0),
    startWith(BOOTLOADER_MS),
    switchMap((afterMs) =>
      firstAnswer(
        messages$.pipe(filter(isOurs(WELCOME))),
        { afterMs, greet: () => say(GREETING), refusal },
        clock,
      ).pipe(
        switchMap((welcome) =>
          merge(pings$, failWhenQuiet(messages$.pipe(filter(isOurs(PONG))), clock), of(portAfter(welcome))),
        ),
      ),
    ),
  );
}
