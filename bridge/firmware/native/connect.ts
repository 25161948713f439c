/** Makes a board that runs Lockstep's firmware look like a plain MIDI port. */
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
import { BOOTLOADER_MS, failWhenSilent, firstAnswer, wrongFirmware } from "../common/timeouts.js";
import {
  CHECKSUM_STATUS,
  checksumOf,
  GREETING,
  LOCKSTEP_ID,
  PING,
  PING_MS,
  PONG,
  PRIVATE_ID,
  WELCOME,
} from "../logic/link.js";
import { tableOf } from "./table.js";

const ADVICE = 'Flash the image that "lockstep firmware" makes from this profile.';
const OTHER_WIRING = `the board's firmware was made for another wiring, so controls may be missing or wrong. ${ADVICE}`;

/** The board sends Mackie Control's hello each time that it starts. */
const isHello = startsAs("F0 00 00 66 any 01", {});
const isCommand = (command: number): ((message: MidiMessage) => boolean) =>
  startsAs("F0 header", { header: [PRIVATE_ID, LOCKSTEP_ID, command] });

function hasValidChecksum([bytes, checksum]: [number[], number[]]): boolean {
  const [status = 0, first = 0, second = 0] = bytes;
  return bytes.length === 3 && checksum[0] === CHECKSUM_STATUS && checksum[1] === checksumOf(status, first, second);
}

const payloadOf = (message: MidiMessage): string => encode(message).slice(4, -1).join();

/** Emits when a message from the board was lost. It may have been a button's release. */
function lostMessages$(messages$: Observable<MidiMessage>, verified$: Observable<unknown>): Observable<unknown> {
  const count$ = messages$.pipe(
    filter(isCommand(WELCOME)),
    switchMap(() =>
      verified$.pipe(
        startWith(undefined),
        map((_, count) => count & 0x7f),
      ),
    ),
  );
  return messages$.pipe(
    filter(isCommand(PONG)),
    withLatestFrom(count$),
    filter(([pong, count]) => payloadOf(pong) !== String(count)),
  );
}

/** Emits a new port after a restart or a lost message, to release buttons, repaint lights and re-arm takeover. */
export function connectNative(rawPort: Port, wiring: Wiring, clock: SchedulerLike): Observable<Port> {
  const parser = new MidiParser(() => {});
  const messages$ = rawPort.bytes$.pipe(
    mergeMap((bytes) => parser.push(bytes)),
    share(),
  );
  const verified$ = messages$.pipe(
    map(encode),
    pairwise(),
    filter(hasValidChecksum),
    map(([bytes]) => bytes),
    share(),
  );
  const sendCommand = (command: number): void =>
    rawPort.send({ type: "sysex", data: [PRIVATE_ID, LOCKSTEP_ID, command] });
  const wiringId = tableOf(wiring).wiringId.join();

  const handshake = { greet: () => sendCommand(GREETING), failure: wrongFirmware("Lockstep's", wiring, ADVICE) };
  const pings$ = interval(PING_MS, clock).pipe(
    tap(() => sendCommand(PING)),
    ignoreElements(),
  );
  let wasConnected = false;
  const portAfter = (welcome: MidiMessage, problem?: string): Port => {
    const caution = wasConnected ? problem : payloadOf(welcome) === wiringId ? rawPort.caution : OTHER_WIRING;
    wasConnected = true;
    // Drop system-exclusive messages: a profile's device query would cancel the greeting, and the rest are unused.
    return {
      ...rawPort,
      bytes$: verified$,
      caution,
      send: (message) => message.type !== "sysex" && rawPort.send(message),
    };
  };
  const problems$ = merge(
    messages$.pipe(
      filter(isHello),
      map(() => "the board has restarted. Check its power."),
    ),
    lostMessages$(messages$, verified$).pipe(map(() => "a message from the board was lost. Check its cable.")),
  );
  return problems$.pipe(
    startWith(undefined),
    switchMap((problem) =>
      firstAnswer(
        messages$.pipe(filter(isCommand(WELCOME))),
        { ...handshake, afterMs: problem ? 0 : BOOTLOADER_MS },
        clock,
      ).pipe(
        switchMap((welcome) =>
          merge(
            pings$,
            failWhenSilent(messages$.pipe(filter(isCommand(PONG))), clock),
            of(portAfter(welcome, problem)),
          ),
        ),
      ),
    ),
  );
}
