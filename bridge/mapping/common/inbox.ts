/** Hands each incoming value to the controls on its wire, and to no others. */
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
  type Absolute,
  carriersOf,
  TOP_14_BIT,
  topOf,
  type Wire,
  wireName,
  wireOf,
} from "../../../surface-config/index.js";
import type { Part, Reading } from "../../protocols/wires.js";

/** An LSB is optional. One that is coming at all takes about a millisecond on a MIDI cable. */
const LSB_WAIT_MS = 10;
/** A 10-bit fader stops this far short of the top. */
const END_SNAP = 16 / TOP_14_BIT;

export class Inbox {
  private readonly subjects = new Map<string, Subject<number>>();

  constructor(private readonly clock: SchedulerLike) {}

  deliver({ wire, part, value }: Reading): void {
    this.subjects.get(`${wireName(wire)} ${part}`)?.next(value);
  }

  values$(wire: Wire | undefined, part: Part = "whole"): Observable<number> {
    if (!wire) return EMPTY;
    const key = `${wireName(wire)} ${part}`;
    const subject = this.subjects.get(key) ?? new Subject<number>();
    this.subjects.set(key, subject);
    return subject;
  }

  /** From 0 to 1. A control has no position in the very middle, so the one above counts, and a pan can be centred. */
  positions$(control: Absolute): Observable<number> {
    const top = topOf(control);
    return this.sent$(control).pipe(
      map((sent) => (sent / top > 1 - END_SNAP ? 1 : sent === Math.round(top / 2) ? 0.5 : sent / top)),
    );
  }

  /** With the halves of a 14-bit value put together. */
  private sent$(control: Absolute): Observable<number> {
    const wire = wireOf(control);
    if (wire?.kind === "cc14") {
      const [msb, lsb] = carriersOf(wire);
      return this.paired(this.values$(msb), this.values$(lsb), control.lsbFirst);
    }
    if (wire?.kind !== "nrpn") return this.values$(wire);
    const msb$ = this.values$(wire, "msb");
    return control.bits === 7 ? msb$ : this.paired(msb$, this.values$(wire, "lsb"), control.lsbFirst);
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
