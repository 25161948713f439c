/** Alignment groups: their parameters, their place in the file, and what their actions do. */
import { z } from "zod";
import { causalDelaysOf, type Fir, firFor } from "../../estimator/correction.js";
import { DOUBTS, type Doubt } from "../../estimator/reading.js";
import { LIMITS } from "../../params/limits.js";
import { choice, indicator, readout, type Spec } from "../../params/parameter.js";
import { msToExactFrames } from "../../params/units.js";
import { ALIGN, ALIGN_ACTIONS, ALIGNED } from "./declarations.js";
import { fields, trackMap } from "./fields.js";

const STATUSES = ["idle", "listening", "sure", ...(Object.keys(DOUBTS) as Doubt[])] as const;
export type AlignStatus = (typeof STATUSES)[number];

export const ALIGN_READOUTS = {
  measuring: indicator("Whether a measurement is under way"),
};

export const ALIGNED_READOUTS = {
  delay: readout("ms", [0, 2 * LIMITS.alignRangeMs], "What the correction adds, when it is applied"),
  status: { ...choice(STATUSES, "idle", "What was last made of it"), isReadout: true },
};

export const alignGroupSchema = z.object({
  tracks: trackMap(z.object(fields(ALIGNED)), "write a list of tracks, such as [snare, under].")
    .refine(({ size }) => size >= 2, "a group needs at least two tracks.")
    .refine(
      ({ size }) => size <= LIMITS.alignedTracks,
      `there are more than the limit of ${LIMITS.alignedTracks} tracks.`,
    ),
  reference: z.string().optional(),
  ...fields(ALIGN),
});

export type AlignGroup = z.output<typeof alignGroupSchema>;
export type Member = AlignGroup["tracks"] extends Map<string, infer Value> ? Value : never;

/** What a group is doing, which is no part of the show. */
export interface Progress {
  isMeasuring: boolean;
  /** Goes up whenever what has been heard so far is to be forgotten. */
  round: number;
  readonly statuses: Map<string, AlignStatus>;
}

const progresses = new WeakMap<AlignGroup, Progress>();

export function progressOf(group: AlignGroup): Progress {
  const progress = progresses.get(group) ?? { isMeasuring: false, round: 0, statuses: new Map() };
  progresses.set(group, progress);
  return progress;
}

export const isListening = (group: AlignGroup): boolean => group.follow || progressOf(group).isMeasuring;

/** By default, the first track. */
export const referenceOf = ({ reference, tracks }: AlignGroup): string => reference ?? [...tracks.keys()][0] ?? "";

/** Whether it has been measured, or set by hand. */
export const isPlaced = ({ confidence, offset, inverted }: Member): boolean =>
  confidence > 0 || offset !== 0 || inverted;

/** By track. A bypassed track still counts, so that bypassing it moves no other. */
export function delaysIn(group: AlignGroup, rateHz: number): Map<string, number> {
  const members = [...group.tracks];
  const delays = causalDelaysOf(
    members.map(([id, member]) =>
      isPlaced(member) || id === referenceOf(group) ? msToExactFrames(member.offset, rateHz) : undefined,
    ),
  );
  return new Map(members.map(([id], index) => [id, delays[index] ?? 0]));
}

export function correctionOf(group: AlignGroup, track: string, rateHz: number): Fir {
  const member = group.tracks.get(track);
  if (!group.on || !member || member.bypass) return firFor(0, false);
  return firFor(delaysIn(group, rateHz).get(track) ?? 0, member.inverted);
}

export function act(group: AlignGroup, action: Spec): void {
  const progress = progressOf(group);
  progress.isMeasuring = action === ALIGN_ACTIONS.measure;
  if (action === ALIGN_ACTIONS.stop) return;
  progress.round += 1;
  progress.statuses.clear();
  if (action !== ALIGN_ACTIONS.reset) return;
  for (const member of group.tracks.values()) Object.assign(member, { offset: 0, inverted: false, confidence: 0 });
}
