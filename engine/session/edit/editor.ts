/** Changes to a running show that are larger than one value. Each lands whole or is refused, and can be taken back. */

import { type Insert, isAdjustable } from "../../params/parameter.js";
import { isBanned } from "../../plugins/status.js";
import { adopt } from "../../show/data/adopt.js";
import { copyOf, isSame } from "../../show/data/containers.js";
import { mergeShows } from "../../show/data/merge.js";
import { excessLatency } from "../../show/routing/graph.js";
import { placesOf } from "../../show/routing/insert-chains.js";
import { problemsIn } from "../../show/rules.js";
import type { Scene } from "../../show/schema/scenes.js";
import type { Show, Track } from "../../show/schema/show.js";
import { quoted, UserError } from "../../util/errors.js";
import { refuseProblems } from "../../yaml/problems.js";
import { currentValue, type Parameter } from "../addresses/listing.js";
import { followScenes } from "../addresses/runtime.js";
import { silencesIn } from "../fades/mute-fades.js";
import { opposedGains } from "../fades/opposed-gains.js";
import { reachOf } from "../scenes/scope.js";
import { recalled } from "../scenes/store-and-recall.js";
import type { ParameterTree } from "../tree/tree.js";
import { History, type Step } from "./history.js";
import { recallPreset } from "./recall-preset.js";

interface Landing {
  /** For `/undo`. Without it the change cannot be taken back. */
  readonly step?: Pick<Step, "what" | "recalled">;
  /** An edit may have changed what has no address, such as a name or a tap. */
  readonly isEdit?: boolean;
  readonly fresh?: Insert;
  readonly fadeSeconds?: number;
}

/** Each of these returns the parameters that have changed. */
export class Editor {
  private readonly history = new History();

  constructor(private readonly tree: ParameterTree) {}

  /** `next` is used up. */
  edit(what: string, next: Show): Parameter[] {
    return isSame(this.tree.show, next) ? [] : this.land(next, { step: { what }, isEdit: true });
  }

  recallPreset(track: string, name: string, preset: string): Parameter[] {
    const next = copyOf(this.tree.show);
    const place = placesOf(next.tracks.get(track) as Track).find((each) => each.name === name);
    if (!place) return [];
    const { insert, isReshaped } = recallPreset(place, preset);
    place.chain[place.chain.indexOf(place.insert)] = insert;
    // Where only values differ the effect glides to them, and keeps its tail.
    return this.land(next, { step: { what: `the preset ${quoted(preset)}` }, fresh: isReshaped ? insert : undefined });
  }

  recall(scene: Scene): Parameter[] {
    const { show, runtime } = this.tree;
    const { next, addresses } = recalled(show, scene, reachOf(show, scene));
    const step = { what: `the recall of ${quoted(scene.name)}`, recalled: [...addresses] };
    const touched = this.land(next, { step, fadeSeconds: scene.fade / 1000 });
    runtime.scene = scene.name;
    return touched;
  }

  /** Only what the step changed goes back, so that a fader which has been moved since stays where it is. */
  undo(): Parameter[] {
    const { show, fades, runtime, note } = this.tree;
    return this.history.takeBack(({ what, before, after, scene, recalled = [] }) => {
      const finished = fades.finish(recalled);
      const touched = this.land(mergeShows(after, show, before), { isEdit: true });
      runtime.scene = scene;
      note(`undo: took back ${what}`);
      return [...touched, ...finished];
    });
  }

  private land(next: Show, { step, isEdit, fresh, fadeSeconds }: Landing): Parameter[] {
    const { tree } = this;
    const { show, fades, runtime } = tree;
    const adjustable = (): Parameter[] => [...tree.parameters.values()].filter(({ spec }) => isAdjustable(spec));
    const values = new Map(adjustable().map((parameter) => [parameter.address, currentValue(parameter)]));
    const [before, silences] = [fades.atEnd(() => copyOf(show)), silencesIn(show)];
    refuseProblems(problemsIn(next));
    // Latency is checked afterwards, since only a running plug-in knows its own without being tried again.
    const { isReshaped, rollBack } = adopt(show, next, fresh);
    const excess = excessLatency(show, tree.rateHz);
    if (excess) {
      rollBack();
      throw new UserError(excess.message);
    }
    if (isEdit || isReshaped) tree.list();
    for (const { insert } of [...show.tracks.values()].flatMap(placesOf)) insert.bypass ||= isBanned(insert);
    const touched = adjustable().filter((parameter) => values.get(parameter.address) !== currentValue(parameter));
    fades.cancel([...(step?.recalled ?? []), ...touched.map(({ address }) => address)]);
    const after = fades.atEnd(() => copyOf(show));
    // A key that is pressed twice must not use up the undo.
    const isRepeat = step?.recalled && step.what === this.history.latest?.what && isSame(before, after);
    if (step && !isRepeat) this.history.add({ ...step, before, after, scene: runtime.scene });
    followScenes(runtime, before.scenes, show.scenes);

    if (fadeSeconds) {
      fades.start(touched, values, [silences, silencesIn(show)], fadeSeconds);
    } else {
      fades.muteFades.follow(silences, silencesIn(show));
      fades.startOpposed(opposedGains(show, tree.rateHz, touched, values));
    }
    return touched;
  }
}
