import type { ParameterTree } from "../session/tree/parameter-tree.js";
import { insertWarnings } from "../show/routing/insert-chains.js";

const NO_CUE = 'solo has nowhere to go. Give the show a cue output, such as "cue: { output: [7, 8] }".';

/** Warns of what the mix cannot do as asked. Each warning is given once, and again if it ends and comes back. */
export class MixerWarnings {
  private reported = new Set<string>();

  takeNew({ show, rateHz, runtime }: ParameterTree): string[] {
    const { reported } = this;
    const isSoloUnheard = runtime.solos.size > 0 && show.cue.output.length === 0;
    this.reported = new Set([...insertWarnings(show, rateHz), ...(isSoloUnheard ? [NO_CUE] : [])]);
    return [...this.reported].filter((warning) => !reported.has(warning));
  }
}
