/** Groups surfaces that stand side by side and act as one wide surface, by their profiles' `desk` key. */
import type { Profile } from "../../../surface-config/index.js";
import type { EngineClient } from "../../client/engine-client.js";
import { type Unit, View } from "./view.js";

/** A surface's place in its group. It is kept while the surface is unplugged, so its neighbours' strips do not move. */
export interface GroupMember {
  readonly view: View;
  readonly unit: Unit;
  /** Applies an edited profile. All layers are switched off, since their buttons may be gone. */
  updateProfile(profile: Profile): void;
}

export class SurfaceGroups {
  private readonly groups: { readonly view: View; readonly deskName?: string; hasMain: boolean }[] = [];

  constructor(private readonly client: EngineClient) {}

  /** Adds surfaces from left to right, except that a main unit that was auto-detected goes left of its extenders. */
  add({ desk, extender, strips }: Profile, isExplicit: boolean): GroupMember {
    const deskName = desk?.toLowerCase();
    const onDesk = this.groups.filter((group) => deskName !== undefined && group.deskName === deskName);
    const existing = onDesk.findLast(({ hasMain }) => extender || !hasMain);
    const group = existing ?? { view: new View(this.client), deskName, hasMain: false };
    if (!existing) this.groups.push(group);
    group.hasMain ||= !extender;

    const { view } = group;
    const unit = { strips };
    view.update({ units: extender || isExplicit ? [...view.state.units, unit] : [unit, ...view.state.units] });
    return {
      view,
      unit,
      updateProfile(profile) {
        unit.strips = profile.strips;
        view.update({ layers: [] });
      },
    };
  }
}
