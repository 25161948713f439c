import type { Effect } from "./effect.js";
import { latency } from "./latency/effect.js";
import { limiter } from "./limiter/effect.js";
import { linearEq } from "./linear-eq/effect.js";

export const EFFECTS: readonly Effect[] = [limiter, linearEq, latency];

export function effectOf({ type }: { readonly type: string }): Effect {
  const effect = EFFECTS.find((candidate) => candidate.type === type);
  if (!effect) throw new Error(`No effect has the type ${type}`);
  return effect;
}
