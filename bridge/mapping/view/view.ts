/**
 * What a surface and its extenders are showing: the bank, the page and the layers. It outlives their ports, so a
 * replugged surface comes back as it was.
 */
import { BehaviorSubject, distinctUntilChanged, map, merge, type Observable, Subject } from "rxjs";
import { clamp, type TrackLabel } from "../../../engine/remote.js";
import type { BankMove, Page } from "../../../surface-config/index.js";
import type { EngineClient } from "../../client/engine-client.js";
import type { Direction } from "../common/takeover.js";
import { mixesOf, pagesOf, type Slot } from "./pages.js";

/** One surface's share of the strips. */
export interface Unit {
  readonly strips: number;
}

/** What can be on the strips, as its addresses start. */
type Row = "tracks" | "dcas";

interface State {
  /** From left to right. */
  readonly units: readonly Unit[];
  /** The track on the leftmost strip, and the DCA. Each is kept while the others are up. */
  readonly first: Readonly<Record<Row, number>>;
  readonly page: Page | "sends" | "dcas";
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

const isOfTrack = (page: State["page"]): page is Exclude<Page, "pan"> => !["pan", "sends", "dcas"].includes(page);

/** A bank stays with its leftmost strip, whatever comes or goes before that. Past the end, it starts again. */
function firstAfter(first: number, before: readonly TrackLabel[], after: readonly TrackLabel[]): number {
  const moved = after.findIndex(({ id }) => id === before[first]?.id);
  if (first > 0 && moved >= 0) return moved;
  return first < after.length ? first : 0;
}

export class View {
  readonly moves$ = new Subject<Move>();
  private readonly state$ = new BehaviorSubject<State>({
    units: [],
    first: { tracks: 0, dcas: 0 },
    page: "pan",
    pageIndex: 0,
    isFlipped: false,
    layers: [],
  });

  readonly mixes = remembered(
    () => [this.client.tracks],
    () => mixesOf(this.client),
  );

  /** Empty while the pots are pan. */
  readonly pages = remembered(
    () => [this.client.tracks, this.client.selected$.value, this.state.page, this.width],
    () => {
      const [{ page }, track] = [this.state, this.client.selected$.value];
      return isOfTrack(page) && track !== undefined ? pagesOf(this.client, track, page, this.width) : [];
    },
  );

  private known: Pick<EngineClient, Row> = { tracks: [], dcas: [] };

  constructor(readonly client: EngineClient) {
    client.tracks$.subscribe(() => this.followShow());
  }

  get state(): State {
    return this.state$.value;
  }

  get width(): number {
    return this.state.units.reduce((sum, { strips }) => sum + strips, 0);
  }

  /** The mix whose sends are on the faders, if any. */
  get mix(): string | undefined {
    return this.state.page === "sends" ? this.state.mix : undefined;
  }

  get row(): Row {
    return this.state.page === "dcas" ? "dcas" : "tracks";
  }

  /** Of the page, or of the mix. */
  get place(): { index: number; count: number } {
    if (this.mix !== undefined) return { index: this.mixes().indexOf(this.mix), count: this.mixes().length };
    const count = this.pages().length;
    return { index: clamp(this.state.pageIndex, 0, Math.max(0, count - 1)), count };
  }

  /** What `read` gives, now and whenever that changes with the view or the show's addresses. */
  watch<T>(read: () => T, isSame?: (before: T, after: T) => boolean): Observable<T> {
    return merge(this.state$, this.client.selected$, this.client.tracks$).pipe(map(read), distinctUntilChanged(isSame));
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

  /** In the show's order. It may be past the last track or DCA. */
  indexAt(position: number): number {
    return this.state.first[this.row] + position;
  }

  /** The track or the DCA. */
  labelAt(position: number): TrackLabel | undefined {
    return this.client[this.row][this.indexAt(position)];
  }

  /** What the addresses of that start with. */
  prefixAt(position: number): string | undefined {
    const label = this.labelAt(position);
    return label && `/${this.row}/${label.id}`;
  }

  trackAt(position: number): TrackLabel | undefined {
    return this.row === "tracks" ? this.labelAt(position) : undefined;
  }

  move(move: BankMove): void {
    const distance = (move.startsWith("bank") ? this.width : 1) * (move.endsWith("left") ? -1 : 1);
    const first = Math.max(0, this.indexAt(distance));
    if (first < this.client[this.row].length) this.update({ first: { ...this.state.first, [this.row]: first } });
  }

  select(track: string): void {
    if (this.mix !== undefined && this.mixes().includes(track)) this.update({ mix: track });
    this.client.selected$.next(track);
  }

  /** Asking for the page that is up goes on to its next part. */
  showPage(page: Page): void {
    const { selected$, tracks } = this.client;
    if (page !== "pan" && selected$.value === undefined) selected$.next(tracks[this.state.first.tracks]?.id);
    const { index, count } = this.place;
    this.update({ page, pageIndex: page === this.state.page && index + 1 < count ? index + 1 : 0 });
  }

  turnPage(by: 1 | -1): void {
    const index = clamp(this.place.index + by, 0, Math.max(0, this.place.count - 1));
    this.update(this.mix === undefined ? { pageIndex: index } : { mix: this.mixes()[index] });
  }

  /** Starts on the selected track if that is a mix. */
  toggleSends(): void {
    const mixes = this.mixes();
    const mix = [this.client.selected$.value, this.state.mix, ...mixes].find((id) => id && mixes.includes(id));
    if (this.state.page === "sends") this.update({ page: "pan" });
    else if (mix !== undefined) this.update({ page: "sends", mix, isFlipped: false });
  }

  toggleDcas(): void {
    if (this.row === "dcas") this.update({ page: "pan" });
    else if (this.client.dcas.length > 0) this.update({ page: "dcas", isFlipped: false });
  }

  /** Has the strip of the address's track, if it is in view, show that value for a while. */
  show(address: string): void {
    const index = this.client[this.row].findIndex(({ id }) => address.startsWith(`/${this.row}/${id}/`));
    this.moves$.next({ position: index - this.indexAt(0), slot: { address } });
  }

  /** Lets go for good of whatever the show has lost, so that the strips do not jump back if it returns. */
  private followShow(): void {
    const { tracks, dcas, selected$ } = this.client;
    const { first, page, mix = "" } = this.state;
    const before = this.known;
    this.known = { tracks, dcas };
    const hasSelected = tracks.some(({ id }) => id === selected$.value);
    const isLost =
      (page === "sends" && !this.mixes().includes(mix)) ||
      (page === "dcas" && dcas.length === 0) ||
      (isOfTrack(page) && !hasSelected);
    this.update({
      first: {
        tracks: firstAfter(first.tracks, before.tracks, tracks),
        dcas: firstAfter(first.dcas, before.dcas, dcas),
      },
      page: isLost ? "pan" : page,
    });
    if (!hasSelected && selected$.value !== undefined) selected$.next(undefined);
  }
}
