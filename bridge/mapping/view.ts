/** Which tracks a surface is showing. It outlives the port, so a replugged surface comes back as it was. */
import { BehaviorSubject, combineLatest, distinctUntilChanged, map, type Observable, of, Subject } from "rxjs";
import type { TrackLabel } from "../../engine/remote.js";
import { type BankMove, type Binding, STRIP_PREFIX } from "../../surface-config/index.js";
import type { Desk } from "../desk.js";

export interface PlacedTrack extends TrackLabel {
  /** In the show's order. */
  readonly index: number;
}

export class View {
  readonly selected$ = new BehaviorSubject<string | undefined>(undefined);
  /** Each turn of a strip's encoder, or other change to it, so that its display can follow. */
  readonly turned$ = new Subject<{ strip: number; address: string }>();
  private readonly first$ = new BehaviorSubject(0);

  constructor(
    private readonly desk: Desk,
    private readonly strips: number,
  ) {}

  move(move: BankMove): void {
    const distance = (move.startsWith("bank") ? this.strips : 1) * (move.endsWith("left") ? -1 : 1);
    const first = Math.max(0, this.within(this.first$.value) + distance);
    if (first < this.desk.tracks.length) this.first$.next(first);
  }

  /** Has the strip of the address's track, if it is in view, show that value for a while. */
  show(address: string): void {
    const index = this.desk.tracks.findIndex(({ id }) => address.startsWith(`/tracks/${id}/`));
    this.turned$.next({ strip: index - this.within(this.first$.value), address });
  }

  /** Undefined for a strip past the last track. */
  track$(strip: number): Observable<PlacedTrack | undefined> {
    return combineLatest([this.desk.tracks$, this.first$]).pipe(
      map(([tracks, first]) => {
        const index = this.within(first) + strip;
        return tracks[index] && { ...tracks[index], index };
      }),
    );
  }

  /** The address that a binding stands for, as banks change. */
  address$({ strip, target }: Pick<Binding, "strip" | "target">): Observable<string | undefined> {
    if (!target.startsWith(STRIP_PREFIX)) return of(target);
    return this.track$(strip).pipe(
      map((track) => track && `/tracks/${track.id}/${target.slice(STRIP_PREFIX.length)}`),
      distinctUntilChanged(),
    );
  }

  /** A restarted engine may have a shorter show. */
  private within(first: number): number {
    return first < this.desk.tracks.length ? first : 0;
  }
}
