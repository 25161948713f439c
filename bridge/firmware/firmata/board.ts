/** A johnny-five board on a port that is already open. */
import { EventEmitter } from "node:events";
import type * as Five from "johnny-five";
import { Observable } from "rxjs";
import { loadNative, UserError } from "../../../engine/remote.js";
import { BOARDS, type Wiring } from "../../../surface-config/index.js";
import { FIRMATA, type FirmataMessage } from "../../protocols/firmata.js";
import type { Port } from "../../transports/port.js";

export const FIRMATA_ADVICE = "Upload StandardFirmata from the Arduino IDE's examples.";

/** The part of firmata-io that we use. The package has no types. */
interface FirmataIo extends EventEmitter {
  readonly pins: readonly { readonly supportedModes: readonly number[] }[];
  readonly analogPins: readonly number[];
  readonly reportVersionTimeoutId: NodeJS.Timeout;
  queryFirmware(callback: () => void): void;
  reportVersion(callback: () => void): void;
  pinMode(pin: number, mode: number): void;
  reportDigitalPin(pin: number, isOn: 0 | 1): void;
  /** Sets the level that this pin gets at the next write of its port. */
  updateDigitalPort(pin: number, level: 0 | 1): void;
}

interface Libraries {
  readonly five: typeof Five;
  readonly Firmata: new (transport: EventEmitter) => FirmataIo;
}

export const loadLibraries = (): Libraries => ({
  five: loadNative("johnny-five"),
  Firmata: loadNative<Pick<Libraries, "Firmata">>("firmata-io").Firmata,
});

export interface FirmataBoard {
  readonly five: typeof Five;
  readonly board: Five.Board;
  readonly io: FirmataIo;
  /** Passes a frame from the board to firmata-io, which reads nothing by itself. */
  receive(frame: FirmataMessage): void;
  sentBytes(): number;
}

const ignore = (): void => {};

function checkBoardModel({ analogPins }: FirmataIo, wiring: Wiring): void {
  const { title, firstAnalog } = BOARDS[wiring.board];
  if (analogPins[0] !== firstAnalog) throw new UserError(`the board is no ${title}. Correct board: in the profile.`);
}

/** Emits when the board has listed its pins. Each subscription makes a new board, as an old one cannot reconnect. */
export function openBoard(
  { five, Firmata }: Libraries,
  serial: Port,
  frames$: Observable<FirmataMessage>,
  wiring: Wiring,
): Observable<FirmataBoard> {
  return new Observable((subscriber) => {
    let sentBytes = 0;
    const write = (bytes: Buffer, callback: () => void): void => {
      sentBytes += bytes.length;
      serial.send({ type: "other", bytes: [...bytes] });
      callback();
    };
    const transport = Object.assign(new EventEmitter(), { write });
    const receive = (frame: FirmataMessage): void => void transport.emit("data", frame);
    const io = new Firmata(transport);
    const setupFrames = frames$.subscribe((frame) => {
      try {
        if ((frame[0] ?? 0) >= FIRMATA.sysex) receive(frame);
      } catch (error) {
        subscriber.error(
          error instanceof UserError ? error : new UserError(`the board's answers make no sense. ${FIRMATA_ADVICE}`),
        );
      }
    });
    io.once("ready", () => {
      checkBoardModel(io, wiring);
      setupFrames.unsubscribe();
      // By default johnny-five takes over the terminal, ends the process at Ctrl-C, and prints.
      const options = { io, repl: false, sigint: false, debug: false };
      const board = new five.Board(options) as Five.Board & Pick<EventEmitter, "removeAllListeners">;
      subscriber.add(() => void board.removeAllListeners());
      board.on("error", (error) => subscriber.error(error));
      board.on("ready", () => subscriber.next({ five, board, io, receive, sentBytes: () => sentBytes }));
    });
    io.reportVersion(ignore);
    io.queryFirmware(ignore);
    return () => {
      setupFrames.unsubscribe();
      clearTimeout(io.reportVersionTimeoutId);
      // johnny-five keeps every board for ever, so drop this board's references to the port and the surface.
      io.removeAllListeners();
      transport.write = ignore;
    };
  });
}
