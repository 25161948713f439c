import type { ParameterTree } from "../session/tree/tree.js";
import { cautionsOf } from "../show/routing/insert-chains.js";

const NO_CUE = 'solo has nowhere to go. Give the show a cue output, such as "cue: { output: [7, 8] }".';

/** Says where the mix cannot do all that is asked of it: once, and again if that ends and comes back. */
export class Cautions {
  isStale = true;
  private said = new Set<string>();

  takeNew({ show, rateHz, runtime }: ParameterTree): string[] {
    if (!this.isStale) return [];
    this.isStale = false;
    const { said } = this;
    const isSoloUnheard = runtime.solos.size > 0 && show.cue.output.length === 0;
    this.said = new Set([...cautionsOf(show, rateHz), ...(isSoloUnheard ? [NO_CUE] : [])]);
    return [...this.said].filter((caution) => !said.has(caution));
  }
}
