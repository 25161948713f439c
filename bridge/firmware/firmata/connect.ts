/** A board that runs StandardFirmata, as an ordinary port: the surface program speaks for it in MIDI. */
import {
  filter,
  ignoreElements,
  interval,
  merge,
  mergeMap,
  NEVER,
  type Observable,
  of,
  type SchedulerLike,
  Subject,
  share,
  startWith,
  switchMap,
  tap,
} from "rxjs";
import { UserError } from "../../../engine/remote.js";
import type { Wiring } from "../../../surface-config/index.js";
import { FIRMATA, FirmataParser, type Frame } from "../../protocols/firmata.js";
import type { Port } from "../../transports/port.js";
import { partsOf } from "../common/part-states.js";
import { BOOTLOADER_MS, failWhenQuiet, firstAnswer, wrongFirmware } from "../common/timeouts.js";
import { PING_MS } from "../logic/link.js";
import { TIME_MASK } from "../logic/time.js";
import { FIRMATA_CURE, loadLibraries, openBoard, type Rig } from "./board.js";
import { startInputs } from "./inputs.js";
import { startLights } from "./lights.js";
import { takeOver } from "./pin-modes.js";
import { Rounds } from "./rounds.js";

/** Firmata's quickest. */
const MIN_ROUND_MS = 10;
const REPORT_BYTES = 3;
/** Of the wire, each way. The rest is for buttons and queries. */
const SHARE = 0.7;

/** Ends any message that was cut short, and asks who is there. */
const GREETING = [FIRMATA.endOfSysex, FIRMATA.sysex, FIRMATA.firmwareName, FIRMATA.endOfSysex];

const isName = ([status, command]: Frame): boolean => status === FIRMATA.sysex && command === FIRMATA.firmwareName;

function runSurfaceProgram(
  rig: Rig,
  line: Port,
  frames$: Observable<Frame>,
  wiring: Wiring,
  clock: SchedulerLike,
): Observable<Port> {
  const bytesPerMs = (SHARE * (line.bytesPerSecond ?? 0)) / 1000;
  const roundMs = Math.max(MIN_ROUND_MS, Math.ceil((partsOf("pot", wiring.parts).length * REPORT_BYTES) / bytesPerMs));
  const [bytes$, rounds$] = [new Subject<number[]>(), new Subject<void>()];
  // Counted in rounds, so that reports which arrive in a bunch still stand as far apart as they did on the pins.
  let boardMs = 0;

  rig.board.samplingInterval(roundMs);
  const lights = startLights(rig, wiring, () => boardMs);
  const inputs = startInputs(
    rig,
    wiring,
    () => boardMs,
    (bytes) => bytes$.next(bytes),
  );
  const rounds = new Rounds(inputs.channels, {
    onReading: rig.pass,
    onContacts: inputs.hearContacts,
    onTrust: inputs.askForContacts,
    onRound() {
      // Before time moves on, so that a press has to last to the end of another round.
      inputs.flush();
      boardMs = (boardMs + roundMs) & TIME_MASK;
      lights.refresh(line.isBlocked() ? 0 : bytesPerMs * roundMs);
      rounds$.next();
    },
  });
  const hearing$ = frames$.pipe(
    tap((frame) => {
      if (isName(frame)) throw new UserError("the board has been reset.");
      rounds.hear(frame);
    }),
  );
  const polls$ = interval(inputs.channels.length > 0 ? PING_MS : roundMs, clock).pipe(
    tap(() => line.send({ type: "other", bytes: [FIRMATA.version] })),
  );
  return merge(
    merge(hearing$, polls$).pipe(ignoreElements()),
    failWhenQuiet(frames$.pipe(filter(([status]) => status === FIRMATA.version)), clock),
    failWhenQuiet(rounds$, clock),
    of({ bytes$, isBlocked: () => false, send: lights.hear }),
  );
}

export function connectFirmata(line: Port, wiring: Wiring, clock: SchedulerLike): Observable<Port> {
  const libraries = loadLibraries();
  const parser = new FirmataParser();
  const frames$ = line.bytes$.pipe(
    mergeMap((bytes) => parser.push(bytes)),
    share(),
  );
  const approach = {
    afterMs: BOOTLOADER_MS,
    greet: () => line.send({ type: "other", bytes: GREETING }),
    refusal: wrongFirmware("StandardFirmata", wiring, FIRMATA_CURE),
  };
  return firstAnswer(frames$.pipe(filter(isName)), approach, clock).pipe(
    tap(() => line.send({ type: "other", bytes: takeOver(wiring) })),
    switchMap(() => openBoard(libraries, line, frames$, wiring).pipe(startWith(undefined))),
    switchMap((rig) =>
      rig ? runSurfaceProgram(rig, line, frames$, wiring, clock) : failWhenQuiet(NEVER, clock, approach.refusal),
    ),
  );
}
