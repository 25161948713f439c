/** Changes to a running show that are larger than one value. Each lands whole or is refused, and can be taken back. */
import { quoted, UserError } from "../../files/errors.js";
import { refuseProblems } from "../../files/issues.js";
import { excessLatency } from "../../graph/routing.js";
import { placesOf } from "../inserts.js";
import { currentValue, type Parameter } from "../listing.js";
import { type Insert, isAdjustable } from "../parameter.js";
import { recallPreset } from "../recall.js";
import { problemsIn } from "../rules.js";
import { recalled } from "../scenes/mix.js";
import type { Scene } from "../scenes/schema.js";
import { reachOf } from "../scenes/scope.js";
import type { Show, Track } from "../track.js";
import type { ParameterTree } from "../tree.js";
import { adopt } from "./adopt.js";
import { copyOf, isSame } from "./data.js";
import { History } from "./history.js";
import { mergeShows } from "./merge.js";

/** Each of these returns the parameters that have changed. */
export class Editor {
  private readonly history = new History();

  constructor(private readonly tree: ParameterTree) {}

  /** `next` is used up. */
  edit(what: string, next: Show): Parameter[] {
    if (isSame(this.tree.show, next)) return [];
    return this.remember(what, () => this.land(next, { isEdit: true }));
  }

  recallPreset(track: string, name: string, preset: string): Parameter[] {
    const next = copyOf(this.tree.show);
    const place = placesOf(next.tracks.get(track) as Track).find((each) => each.name === name);
    if (!place) return [];
    const { insert, isReshaped } = recallPreset(place, preset);
    place.chain[place.chain.indexOf(place.insert)] = insert;
    // Where only values differ the effect glides to them, and keeps its tail.
    return this.remember(`the preset ${quoted(preset)}`, () =>
      this.land(next, { fresh: isReshaped ? insert : undefined }),
    );
  }

  recall(scene: Scene): Parameter[] {
    const { show, parameters, fades, moment } = this.tree;
    const { next, addresses } = recalled(show, scene, reachOf(show, scene));
    const before = new Map(
      [...addresses].flatMap((address) => {
        const parameter = parameters.get(address);
        return parameter ? [[address, currentValue(parameter)] as const] : [];
      }),
    );
    const touched = this.remember(`the recall of ${quoted(scene.name)}`, () => this.land(next), [...addresses]);
    moment.scene = scene.name;
    fades.cancel(addresses);
    return scene.fade > 0 ? [...touched, ...fades.start(before, scene.fade / 1000)] : touched;
  }

  /** Only what the step changed goes back, so that a fader which has been moved since stays where it is. */
  undo(): Parameter[] {
    const { show, fades, moment, note } = this.tree;
    return this.history.takeBack(({ what, before, after, scene, recalled = [] }) => {
      const touched = this.land(mergeShows(after, show, before), { isEdit: true });
      moment.scene = scene;
      note(`undo: took back ${what}`);
      return [...touched, ...fades.abandon(recalled)];
    });
  }

  private remember(what: string, change: () => Parameter[], recalled?: readonly string[]): Parameter[] {
    const { show, moment } = this.tree;
    const before = copyOf(show);
    const touched = change();
    this.history.add({ what, before, after: copyOf(show), scene: moment.scene, recalled });
    return touched;
  }

  /** An edit may have changed what has no address, such as a name or a tap. */
  private land(next: Show, { isEdit = false, fresh }: { isEdit?: boolean; fresh?: Insert } = {}): Parameter[] {
    const { tree } = this;
    const adjustable = (): Parameter[] => [...tree.parameters.values()].filter(({ spec }) => isAdjustable(spec));
    const before = new Map(adjustable().map((parameter) => [parameter.address, currentValue(parameter)]));
    refuseProblems(problemsIn(next));
    // Latency is checked afterwards, since only a running plug-in knows its own without being tried again.
    const { isReshaped, rollBack } = adopt(tree.show, next, fresh);
    const excess = excessLatency(tree.show, tree.rateHz);
    if (excess) {
      rollBack();
      throw new UserError(excess.message);
    }
    if (isEdit || isReshaped) tree.list();
    const touched = adjustable().filter((parameter) => before.get(parameter.address) !== currentValue(parameter));
    tree.fades.cancel(touched.map(({ address }) => address));
    return touched;
  }
}
