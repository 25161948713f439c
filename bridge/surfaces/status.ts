/** How the surfaces are doing, for a screen to show. */
import { Subject } from "rxjs";
import type { Direction } from "../mapping/common/takeover.js";

export interface Assignment {
  /** Its label, such as "fader 3". */
  readonly control: string;
  readonly address: string;
}

export interface SurfaceState {
  readonly label: string;
  readonly isConnected: boolean;
  /** Why it is not. */
  readonly problem?: string;
  /** The controls that have yet to take over. */
  readonly waiting: readonly (Assignment & { readonly direction: Direction })[];
  readonly learned: readonly Assignment[];
}

export interface RosterState {
  readonly surfaces: readonly SurfaceState[];
  /** MIDI ports that no profile is for. */
  readonly strangers: readonly string[];
  /** The address that is waiting for a control to be moved. */
  readonly learning?: string;
}

export class Roster {
  readonly changes$ = new Subject<void>();
  state: RosterState = { surfaces: [], strangers: [] };

  update(changes: Partial<RosterState>): void {
    this.state = { ...this.state, ...changes };
    this.changes$.next();
  }

  /** Adds a surface, and returns what updates it. */
  enrol(label: string): (changes: Partial<SurfaceState>) => void {
    const index = this.state.surfaces.length;
    let surface: SurfaceState = { label, isConnected: false, waiting: [], learned: [] };
    this.update({ surfaces: [...this.state.surfaces, surface] });
    return (changes) => {
      surface = { ...surface, ...changes };
      this.update({ surfaces: this.state.surfaces.with(index, surface) });
    };
  }
}
