/** Changes to a running show that are larger than one value. Each is applied whole or refused, and can be undone. */
import { type Insert, isAdjustable } from "../../params/parameter.js";
import { isPluginBlocked } from "../../plugins/status.js";
import { mergeShows } from "../../show/data/merge.js";
import { copyShow, isSame } from "../../show/data/plain-data.js";
import { updateInPlace } from "../../show/data/update-in-place.js";
import { excessLatency } from "../../show/routing/graph.js";
import { allInserts, locateInserts } from "../../show/routing/insert-chains.js";
import { findShowProblems } from "../../show/rules.js";
import type { Scene } from "../../show/schema/scenes.js";
import type { Show, Track } from "../../show/schema/show.js";
import { quoted, UserError } from "../../util/errors.js";
import { throwIfProblems } from "../../yaml/problems.js";
import { currentValue, type Parameter } from "../addresses/parameters.js";
import { trackCurrentScene } from "../addresses/runtime-state.js";
import { muteStatesOf } from "../fades/mute-fades.js";
import { opposedGains } from "../fades/opposed-gains.js";
import { recallFilter } from "../scenes/scope.js";
import { showAfterRecall } from "../scenes/store-and-recall.js";
import type { ParameterTree } from "../tree/parameter-tree.js";
import { insertAfterPreset } from "./recall-preset.js";
import { UndoHistory, type UndoStep } from "./undo-history.js";

interface CommitOptions {
  /** What to record for `/undo`. Without this the change cannot be undone. */
  readonly step?: Pick<UndoStep, "description" | "recalledAddresses">;
  /** An edit may have changed a setting that has no address, such as a name or a tap. */
  readonly isEdit?: boolean;
  readonly freshInsert?: Insert;
  readonly fadeSeconds?: number;
}

/** Every method returns the parameters that have changed. */
export class Editor {
  private readonly history = new UndoHistory();

  constructor(private readonly tree: ParameterTree) {}

  /** Makes the running show equal to `next`, which the caller must not use afterwards. */
  edit(description: string, next: Show): Parameter[] {
    return isSame(this.tree.show, next) ? [] : this.commit(next, { step: { description }, isEdit: true });
  }

  recallPreset(track: string, name: string, preset: string): Parameter[] {
    const next = copyShow(this.tree.show);
    const location = locateInserts(next.tracks.get(track) as Track).find((each) => each.name === name);
    if (!location) return [];
    const { insert, isReshaped } = insertAfterPreset(location, preset);
    location.chain[location.chain.indexOf(location.insert)] = insert;
    const step = { description: `the preset ${quoted(preset)}` };
    // If only values differ, the running effect glides to them, and keeps its tail.
    return this.commit(next, { step, freshInsert: isReshaped ? insert : undefined });
  }

  recallScene(scene: Scene): Parameter[] {
    const { show, runtime } = this.tree;
    const { next, addresses } = showAfterRecall(show, scene, recallFilter(show, scene));
    const step = { description: `the recall of ${quoted(scene.name)}`, recalledAddresses: [...addresses] };
    const touched = this.commit(next, { step, fadeSeconds: scene.fade / 1000 });
    runtime.scene = scene.name;
    return touched;
  }

  /** Restores only what the last step changed, so a fader that has been moved since then stays where it is. */
  undo(): Parameter[] {
    const { show, fades, runtime, log } = this.tree;
    return this.history.undo(({ description, before, after, scene, recalledAddresses = [] }) => {
      const finished = fades.finish(recalledAddresses);
      const touched = this.commit(mergeShows(after, show, before), { isEdit: true });
      runtime.scene = scene;
      log(`undo: took back ${description}`);
      return [...touched, ...finished];
    });
  }

  private commit(next: Show, { step, isEdit, freshInsert, fadeSeconds }: CommitOptions): Parameter[] {
    const { tree, history } = this;
    const { show, fades, runtime } = tree;
    const adjustable = (): Parameter[] => [...tree.parameters.values()].filter(({ spec }) => isAdjustable(spec));
    const oldValues = new Map(adjustable().map((parameter) => [parameter.address, currentValue(parameter)]));
    const [before, mutesBefore] = [fades.withEndValues(() => copyShow(show)), muteStatesOf(show)];
    throwIfProblems(findShowProblems(next));
    // Latency is checked after the update: a running plug-in knows its latency, but a copy would need a trial run.
    const { isReshaped, rollBack } = updateInPlace(show, next, freshInsert);
    const excess = excessLatency(show, tree.rateHz);
    if (excess) {
      rollBack();
      throw new UserError(excess.message);
    }
    if (isEdit || isReshaped) tree.rebuild();
    for (const insert of allInserts(show)) insert.bypass ||= isPluginBlocked(insert);
    const touched = adjustable().filter((parameter) => oldValues.get(parameter.address) !== currentValue(parameter));
    fades.cancel([...(step?.recalledAddresses ?? []), ...touched.map(({ address }) => address)]);
    const after = fades.withEndValues(() => copyShow(show));
    // Recalling the same scene twice must not add an undo step that does nothing.
    const isSameRecall = step?.recalledAddresses && step.description === history.latest?.description;
    if (step && !(isSameRecall && isSame(before, after))) history.add({ ...step, before, after, scene: runtime.scene });
    trackCurrentScene(runtime, before.scenes, show.scenes);

    if (fadeSeconds) {
      fades.start(touched, oldValues, [mutesBefore, muteStatesOf(show)], fadeSeconds);
    } else {
      fades.muteFades.update(mutesBefore, muteStatesOf(show));
      fades.startOpposed(opposedGains(show, tree.rateHz, touched, oldValues));
    }
    return touched;
  }
}
