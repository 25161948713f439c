/** A johnny-five board on a port that is already open. */
import { EventEmitter } from "node:events";
import type * as Five from "johnny-five";
import { Observable } from "rxjs";
import { loadNative, UserError } from "../../../engine/remote.js";
import { BOARDS, type Wiring } from "../../../surface-config/index.js";
import { FIRMATA, type Frame } from "../../protocols/firmata.js";
import type { Port } from "../../transports/port.js";

export const FIRMATA_CURE = "Upload StandardFirmata from the Arduino IDE's examples.";

/** What is used of firmata-io, which has no types. */
export interface Io extends EventEmitter {
  readonly pins: readonly { readonly supportedModes: readonly number[] }[];
  readonly analogPins: readonly number[];
  readonly reportVersionTimeoutId: NodeJS.Timeout;
  queryFirmware(then: () => void): void;
  reportVersion(then: () => void): void;
  pinMode(pin: number, mode: number): void;
  reportDigitalPin(pin: number, isOn: 0 | 1): void;
  /** Sets what the next write of its port will carry. */
  updateDigitalPort(pin: number, level: 0 | 1): void;
}

export interface Libraries {
  readonly five: typeof Five;
  readonly Firmata: new (transport: EventEmitter) => Io;
}

export const loadLibraries = (): Libraries => ({
  five: loadNative("johnny-five"),
  Firmata: loadNative<Pick<Libraries, "Firmata">>("firmata-io").Firmata,
});

export interface Rig {
  readonly five: typeof Five;
  readonly board: Five.Board;
  readonly io: Io;
  /** The board hears only what is passed to it here. */
  pass(frame: Frame): void;
  sentBytes(): number;
}

const ignore = (): void => {};

function checkFit({ analogPins }: Io, wiring: Wiring): void {
  const { title, firstAnalog } = BOARDS[wiring.board];
  if (analogPins[0] !== firstAnalog) throw new UserError(`the board is no ${title}. Correct board: in the profile.`);
}

/** Emits once the board has said what its pins can do. Each subscription is a new board: an old one cannot reconnect. */
export function openBoard(
  { five, Firmata }: Libraries,
  line: Port,
  frames$: Observable<Frame>,
  wiring: Wiring,
): Observable<Rig> {
  return new Observable((subscriber) => {
    let sentBytes = 0;
    const write = (bytes: Buffer, then: () => void): void => {
      sentBytes += bytes.length;
      line.send({ type: "other", bytes: [...bytes] });
      then();
    };
    const transport = Object.assign(new EventEmitter(), { write });
    const pass = (frame: Frame): void => void transport.emit("data", frame);
    const io = new Firmata(transport);
    const introductions = frames$.subscribe((frame) => {
      try {
        if ((frame[0] ?? 0) >= FIRMATA.sysex) pass(frame);
      } catch (error) {
        subscriber.error(
          error instanceof UserError ? error : new UserError(`the board's answers make no sense. ${FIRMATA_CURE}`),
        );
      }
    });
    io.once("ready", () => {
      checkFit(io, wiring);
      introductions.unsubscribe();
      // These three would take over the terminal, end the process at Ctrl-C, and print.
      const options = { io, repl: false, sigint: false, debug: false };
      const board = new five.Board(options) as Five.Board & Pick<EventEmitter, "removeAllListeners">;
      subscriber.add(() => void board.removeAllListeners());
      board.on("error", (error) => subscriber.error(error));
      board.on("ready", () => subscriber.next({ five, board, io, pass, sentBytes: () => sentBytes }));
    });
    io.reportVersion(ignore);
    io.queryFirmware(ignore);
    return () => {
      introductions.unsubscribe();
      clearTimeout(io.reportVersionTimeoutId);
      // johnny-five never forgets a board, so this one at least lets go of the port and the surface.
      io.removeAllListeners();
      transport.write = ignore;
    };
  });
}
