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
  withLatestFrom,
} from "rxjs";
import type { Wiring } from "../../../surface-config/index.js";
import { encode, type MidiMessage } from "../../protocols/midi.js";
import { MidiParser } from "../../protocols/midi-parser.js";
import { startsAs } from "../../protocols/template.js";
import type { Port } from "../../transports/port.js";
import { BOOTLOADER_MS, failWhenQuiet, firstAnswer, wrongFirmware } from "../common/timeouts.js";
import { GREETING, LOCKSTEP_ID, PING, PING_MS, PONG, PRIVATE_ID, SEAL_STATUS, sealOf, WELCOME } from "../logic/link.js";
import { tableOf } from "./table.js";

const CURE = 'Flash the image that "lockstep firmware" makes from this profile.';
const OTHER_WIRING = `the board's firmware was made for another wiring, so controls may be missing or wrong. ${CURE}`;

/** The board says this whenever it has started. */
const isHello = startsAs("F0 00 00 66 any 01", {});
const isOurs = (command: number): ((message: MidiMessage) => boolean) =>
  startsAs("F0 header", { header: [PRIVATE_ID, LOCKSTEP_ID, command] });

function isSealed([bytes, seal]: [number[], number[]]): boolean {
  const [status = 0, first = 0, second = 0] = bytes;
  return bytes.length === 3 && seal[0] === SEAL_STATUS && seal[1] === sealOf(status, first, second);
}

const payloadOf = (message: MidiMessage): string => encode(message).slice(4, -1).join();

/** Emits whenever the board has sent a message that did not arrive, which may have been a button's release. */
function losses$(messages$: Observable<MidiMessage>, sealed$: Observable<unknown>): Observable<unknown> {
  const count$ = messages$.pipe(
    filter(isOurs(WELCOME)),
    switchMap(() =>
      sealed$.pipe(
        startWith(undefined),
        map((_, count) => count & 0x7f),
      ),
    ),
  );
  return messages$.pipe(
    filter(isOurs(PONG)),
    withLatestFrom(count$),
    filter(([pong, count]) => payloadOf(pong) !== String(count)),
  );
}

/** Emits a port afresh after a restart or a loss, so that holds are let go, lights repainted and takeover re-armed. */
export function connectNative(line: Port, wiring: Wiring, clock: SchedulerLike): Observable<Port> {
  const parser = new MidiParser(() => {});
  const messages$ = line.bytes$.pipe(
    mergeMap((bytes) => parser.push(bytes)),
    share(),
  );
  const sealed$ = messages$.pipe(
    map(encode),
    pairwise(),
    filter(isSealed),
    map(([bytes]) => bytes),
    share(),
  );
  const say = (command: number): void => line.send({ type: "sysex", data: [PRIVATE_ID, LOCKSTEP_ID, command] });
  const stamp = tableOf(wiring).stamp.join();

  const approach = { greet: () => say(GREETING), refusal: wrongFirmware("Lockstep's", wiring, CURE) };
  const pings$ = interval(PING_MS, clock).pipe(
    tap(() => say(PING)),
    ignoreElements(),
  );
  let wasConnected = false;
  const portAfter = (welcome: MidiMessage, mishap?: string): Port => {
    const caution = wasConnected ? mishap : payloadOf(welcome) === stamp ? line.caution : OTHER_WIRING;
    wasConnected = true;
    // A device query from a profile would end the greeting, and the board has no use for the rest.
    return { ...line, bytes$: sealed$, caution, send: (message) => message.type !== "sysex" && line.send(message) };
  };
  const mishaps$ = merge(
    messages$.pipe(
      filter(isHello),
      map(() => "the board has restarted. Check its power."),
    ),
    losses$(messages$, sealed$).pipe(map(() => "a message from the board was lost. Check its cable.")),
  );
  return mishaps$.pipe(
    startWith(undefined),
    switchMap((mishap) =>
      firstAnswer(
        messages$.pipe(filter(isOurs(WELCOME))),
        { ...approach, afterMs: mishap ? 0 : BOOTLOADER_MS },
        clock,
      ).pipe(
        switchMap((welcome) =>
          merge(pings$, failWhenQuiet(messages$.pipe(filter(isOurs(PONG))), clock), of(portAfter(welcome, mishap))),
        ),
      ),
    ),
  );
}
