/** Delivers each incoming value to the controls at its MIDI address. */
import {
  auditTime,
  EMPTY,
  map,
  merge,
  type Observable,
  type SchedulerLike,
  Subject,
  startWith,
  switchMap,
  withLatestFrom,
} from "rxjs";
import {
  type AbsoluteControl,
  carrierCcs,
  type MidiAddress,
  midiAddressName,
  midiAddressOf,
  TOP_14_BIT,
  topValueOf,
} from "../../../surface-config/index.js";
import type { MidiReading, ValuePart } from "../../protocols/midi-values.js";

/** An LSB is optional. If one is sent, it follows in about a millisecond on a MIDI cable. */
const LSB_WAIT_MS = 10;
/** A 10-bit fader stops this far short of the top. */
const END_SNAP = 16 / TOP_14_BIT;

export class Inbox {
  private readonly subjects = new Map<string, Subject<number>>();

  constructor(private readonly clock: SchedulerLike) {}

  deliver({ source, part, value }: MidiReading): void {
    this.subjects.get(`${midiAddressName(source)} ${part}`)?.next(value);
  }

  values$(source: MidiAddress | undefined, part: ValuePart = "whole"): Observable<number> {
    if (!source) return EMPTY;
    const key = `${midiAddressName(source)} ${part}`;
    const subject = this.subjects.get(key) ?? new Subject<number>();
    this.subjects.set(key, subject);
    return subject;
  }

  /** A control's positions, 0..1. No value is exactly in the middle, so the next one up is 0.5, to centre a pan. */
  positions$(control: AbsoluteControl): Observable<number> {
    const top = topValueOf(control);
    return this.rawValues$(control).pipe(
      map((raw) => (raw / top > 1 - END_SNAP ? 1 : raw === Math.round(top / 2) ? 0.5 : raw / top)),
    );
  }

  /** A control's raw values, with the halves of a 14-bit value joined. */
  private rawValues$(control: AbsoluteControl): Observable<number> {
    const source = midiAddressOf(control);
    if (source?.kind === "cc14") {
      const [msb, lsb] = carrierCcs(source);
      return this.paired(this.values$(msb), this.values$(lsb), control.lsbFirst);
    }
    if (source?.kind !== "nrpn") return this.values$(source);
    const msb$ = this.values$(source, "msb");
    return control.bits === 7 ? msb$ : this.paired(msb$, this.values$(source, "lsb"), control.lsbFirst);
  }

  /** Half a pair is never applied while the other half may be coming: the level would dip at every carry. */
  private paired(msb$: Observable<number>, lsb$: Observable<number>, isLsbFirst: boolean): Observable<number> {
    const lsbOrZero$ = lsb$.pipe(startWith(0));
    if (isLsbFirst) return msb$.pipe(withLatestFrom(lsbOrZero$, (msb, lsb) => (msb << 7) | lsb));
    const alone$ = lsbOrZero$.pipe(
      switchMap(() => msb$.pipe(auditTime(LSB_WAIT_MS, this.clock))),
      map((msb) => msb << 7),
    );
    return merge(lsb$.pipe(withLatestFrom(msb$, (lsb, msb) => (msb << 7) | lsb)), alone$);
  }
}
