/** Alignment groups: their schema, readouts, corrections and actions. */
import { z } from "zod";
import { causalAlignmentDelays, delayFir, type Fir } from "../../estimator/correction.js";
import { NO_ANSWERS, type NoAnswer } from "../../estimator/reading.js";
import { LIMITS } from "../../params/limits.js";
import { choice, indicator, readout, type Spec } from "../../params/parameter.js";
import { msToExactFrames } from "../../params/units.js";
import { getOrInsert } from "../../util/maps.js";
import { ALIGN, ALIGN_ACTIONS, ALIGNED } from "./declarations.js";
import { fields, trackMap } from "./fields.js";

const MAX_TRACKS = LIMITS.alignedTracks;
const STATUSES = ["idle", "listening", "sure", ...(Object.keys(NO_ANSWERS) as NoAnswer[])] as const;
type AlignStatus = (typeof STATUSES)[number];

export const ALIGN_READOUTS = { measuring: indicator("Whether a measurement is under way") };

export const ALIGNED_READOUTS = {
  delay: readout("ms", [0, 2 * LIMITS.alignRangeMs], "What the correction adds, when it is applied"),
  status: { ...choice(STATUSES, "idle", "What was last made of it"), isReadout: true },
};

export const alignGroupSchema = z.object({
  tracks: trackMap(z.object(fields(ALIGNED)), "write a list of tracks, such as [snare, under].")
    .refine(({ size }) => size >= 2, "a group needs at least two tracks.")
    .refine(({ size }) => size <= MAX_TRACKS, `there are more than the limit of ${MAX_TRACKS} tracks.`),
  reference: z.string().optional(),
  ...fields(ALIGN),
});

export type AlignGroup = z.output<typeof alignGroupSchema>;
export type AlignMember = AlignGroup["tracks"] extends Map<string, infer Value> ? Value : never;

/** The state of a group's measurement. It is not part of the show. */
interface AlignProgress {
  isMeasuring: boolean;
  /** Goes up whenever the audio that has been analysed so far must be discarded. */
  round: number;
  readonly statuses: Map<string, AlignStatus>;
}

const progressByGroup = new WeakMap<AlignGroup, AlignProgress>();

export function progressOf(group: AlignGroup): AlignProgress {
  return getOrInsert(progressByGroup, group, () => ({ isMeasuring: false, round: 0, statuses: new Map() }));
}

export const isGroupListening = (group: AlignGroup): boolean => group.follow || progressOf(group).isMeasuring;

/** The reference track, which by default is the group's first. */
export const referenceOf = ({ reference, tracks }: AlignGroup): string => reference ?? [...tracks.keys()][0] ?? "";

/** Whether a track's offset has been measured, or set by hand. */
export const hasOffset = ({ confidence, offset, inverted }: AlignMember): boolean =>
  confidence > 0 || offset !== 0 || inverted;

/** Each track's correction delay in frames. A bypassed track still counts, so that bypassing it moves no other. */
export function memberDelays(group: AlignGroup, rateHz: number): Map<string, number> {
  const members = [...group.tracks];
  const offsetsFrames = members.map(([id, member]) =>
    hasOffset(member) || id === referenceOf(group) ? msToExactFrames(member.offset, rateHz) : undefined,
  );
  const delays = causalAlignmentDelays(offsetsFrames);
  return new Map(members.map(([id], index) => [id, delays[index] ?? 0]));
}

export function correctionOf(group: AlignGroup, track: string, rateHz: number): Fir {
  const member = group.tracks.get(track);
  if (!group.on || !member || member.bypass) return delayFir(0, false);
  return delayFir(memberDelays(group, rateHz).get(track) ?? 0, member.inverted);
}

export function runAlignAction(group: AlignGroup, action: Spec): void {
  const progress = progressOf(group);
  progress.isMeasuring = action === ALIGN_ACTIONS.measure;
  if (action === ALIGN_ACTIONS.stop) return;
  progress.round += 1;
  progress.statuses.clear();
  if (action !== ALIGN_ACTIONS.reset) return;
  for (const member of group.tracks.values()) Object.assign(member, { offset: 0, inverted: false, confidence: 0 });
}
