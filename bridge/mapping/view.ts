/**
 * What a surface and its extenders are showing: the bank, the page and the layers. It outlives their ports, so a
 * replugged surface comes back as it was.
 */
import { BehaviorSubject, distinctUntilChanged, map, merge, type Observable, Subject } from "rxjs";
import { clamp, type TrackLabel } from "../../engine/remote.js";
import type { BankMove, Page } from "../../surface-config/index.js";
import type { Desk } from "../desk.js";
import { mixesOf, pagesOf, type Slot } from "./pages.js";
import type { Direction } from "./takeover.js";

/** One surface's share of the strips. */
export interface Unit {
  readonly strips: number;
}

interface State {
  /** From left to right. */
  readonly units: readonly Unit[];
  /** The track on the leftmost strip. */
  readonly first: number;
  readonly page: Page | "sends";
  readonly pageIndex: number;
  /** The mix that was last chosen for sends on faders. */
  readonly mix?: string;
  readonly isFlipped: boolean;
  /** The last is on top. */
  readonly layers: readonly string[];
}

/** Something that has just been moved on a strip, so that its display can follow. */
export interface Move {
  readonly position: number;
  readonly slot: Slot;
  /** Set if the control has yet to take over. */
  readonly direction?: Direction;
}

/** Works a value out again only when something that it is made from is new. */
function remembered<T>(inputs: () => readonly unknown[], compute: () => T): () => T {
  let last: { inputs: readonly unknown[]; value: T } | undefined;
  return () => {
    const now = inputs();
    if (!last?.inputs.every((input, index) => input === now[index])) last = { inputs: now, value: compute() };
    return last.value;
  };
}

export class View {
  readonly moves$ = new Subject<Move>();
  private readonly state$ = new BehaviorSubject<State>({
    units: [],
    first: 0,
    page: "pan",
    pageIndex: 0,
    isFlipped: false,
    layers: [],
  });

  readonly mixes = remembered(
    () => [this.desk.tracks],
    () => mixesOf(this.desk),
  );

  /** Empty while the pots are pan. */
  readonly pages = remembered(
    () => [this.desk.tracks, this.desk.selected$.value, this.state.page, this.width],
    () => {
      const [{ page }, track] = [this.state, this.desk.selected$.value];
      return page === "pan" || page === "sends" || track === undefined
        ? []
        : pagesOf(this.desk, track, page, this.width);
    },
  );

  constructor(readonly desk: Desk) {}

  get state(): State {
    return this.state$.value;
  }

  get width(): number {
    return this.state.units.reduce((sum, { strips }) => sum + strips, 0);
  }

  /** The mix whose sends are on the faders, if any. */
  get mix(): string | undefined {
    const { page, mix = "" } = this.state;
    if (page !== "sends") return undefined;
    return this.mixes().includes(mix) ? mix : this.mixes()[0];
  }

  /** Of the page, or of the mix. */
  get place(): { index: number; count: number } {
    if (this.mix !== undefined) return { index: this.mixes().indexOf(this.mix), count: this.mixes().length };
    const count = this.pages().length;
    return { index: clamp(this.state.pageIndex, 0, Math.max(0, count - 1)), count };
  }

  /** What `read` gives, now and whenever that changes with the view or the show's addresses. */
  watch<T>(read: () => T, isSame?: (before: T, after: T) => boolean): Observable<T> {
    return merge(this.state$, this.desk.selected$, this.desk.tracks$).pipe(map(read), distinctUntilChanged(isSame));
  }

  update(change: Partial<State>): void {
    this.state$.next({ ...this.state, ...change });
  }

  /** Where a unit's strip is on the whole desk. */
  positionOf(unit: Unit, strip: number): number {
    let position = strip;
    for (const other of this.state.units) {
      if (other === unit) break;
      position += other.strips;
    }
    return position;
  }

  /** In the show's order. It may be past the last track. */
  indexAt(position: number): number {
    // A restarted engine may have a shorter show.
    return (this.state.first < this.desk.tracks.length ? this.state.first : 0) + position;
  }

  trackAt(position: number): TrackLabel | undefined {
    return this.desk.tracks[this.indexAt(position)];
  }

  move(move: BankMove): void {
    const distance = (move.startsWith("bank") ? this.width : 1) * (move.endsWith("left") ? -1 : 1);
    const first = Math.max(0, this.indexAt(distance));
    if (first < this.desk.tracks.length) this.update({ first });
  }

  select(track: string): void {
    if (this.mix !== undefined && this.mixes().includes(track)) this.update({ mix: track });
    this.desk.selected$.next(track);
  }

  /** Asking for the page that is up goes on to its next part. */
  showPage(page: Page): void {
    if (page !== "pan" && this.desk.selected$.value === undefined) this.desk.selected$.next(this.trackAt(0)?.id);
    const { index, count } = this.place;
    this.update({ page, pageIndex: page === this.state.page && index + 1 < count ? index + 1 : 0 });
  }

  turnPage(by: 1 | -1): void {
    const index = clamp(this.place.index + by, 0, Math.max(0, this.place.count - 1));
    this.update(this.mix === undefined ? { pageIndex: index } : { mix: this.mixes()[index] });
  }

  /** Starts on the selected track if that is a mix. */
  toggleSends(): void {
    const mix = this.mixes().find((id) => id === this.desk.selected$.value) ?? this.state.mix;
    if (this.state.page === "sends") this.update({ page: "pan" });
    else if (this.mixes().length > 0) this.update({ page: "sends", mix, isFlipped: false });
  }

  /** Has the strip of the address's track, if it is in view, show that value for a while. */
  show(address: string): void {
    const index = this.desk.tracks.findIndex(({ id }) => address.startsWith(`/tracks/${id}/`));
    this.moves$.next({ position: index - this.indexAt(0), slot: { address } });
  }
}
