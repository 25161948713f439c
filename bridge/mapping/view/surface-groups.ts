/** Which surfaces stand side by side as one wide desk. */
import type { Profile } from "../../../surface-config/index.js";
import type { EngineClient } from "../../client/engine-client.js";
import { type Unit, View } from "./view.js";

/** A surface's place. It is kept while the surface is unplugged, so that its neighbours' strips stay where they are. */
export interface Seat {
  readonly view: View;
  readonly unit: Unit;
  /** Follows an edit of the profile. Layers are put away, since their buttons may be gone. */
  refit(profile: Profile): void;
}

interface Row {
  readonly view: View;
  readonly word?: string;
  hasMain: boolean;
}

export class SurfaceGroups {
  private readonly rows: Row[] = [];

  constructor(private readonly client: EngineClient) {}

  /** Seats from left to right, except that a main unit which nobody placed goes to the left of its extenders. */
  seat({ desk, extender, strips }: Profile, isPlaced: boolean): Seat {
    const word = desk?.toLowerCase();
    const joined = this.rows.findLast((row) => word !== undefined && row.word === word && (extender || !row.hasMain));
    const row = joined ?? { view: new View(this.client), word, hasMain: false };
    if (!joined) this.rows.push(row);
    row.hasMain ||= !extender;

    const { view } = row;
    const unit = { strips };
    view.update({ units: extender || isPlaced ? [...view.state.units, unit] : [unit, ...view.state.units] });
    return {
      view,
      unit,
      refit(profile) {
        unit.strips = profile.strips;
        view.update({ layers: [] });
      },
    };
  }
}
