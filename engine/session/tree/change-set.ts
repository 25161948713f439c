/** What one value, edit, recall or undo has changed. The mixer, the saved state and the clients all follow this. */
import type { ShowPath } from "../../show/data/plain-data.js";
import type { Parameter } from "../addresses/parameters.js";

export interface ChangeSet {
  /** The parameters whose values may have changed. */
  readonly values: readonly Parameter[];
  /**
   * The places in the show that `values` does not cover: what was added, removed or replaced, and settings that have
   * no address. A path ends at a list, such as a track's inserts or the scenes, and never goes into one.
   */
  readonly edited: readonly ShowPath[];
  /** The maps whose keys are now in another order. Adding a key at the end, or removing one, does not count. */
  readonly reordered: readonly ShowPath[];
  /** The tracks that have joined or left a group. */
  readonly regrouped: readonly string[];
  /** All the parameters, in order, of each track or group that `edited` or `reordered` lies in. */
  readonly relisted: readonly Parameter[];
  /** The addresses that have gone. */
  readonly removed: readonly string[];
  /** Whether the values have only moved on towards ends that an earlier change set gave them. */
  readonly isFadeStep?: boolean;
}

export const NO_CHANGES: ChangeSet = {
  values: [],
  edited: [],
  reordered: [],
  regrouped: [],
  relisted: [],
  removed: [],
};
