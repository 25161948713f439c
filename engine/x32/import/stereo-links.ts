/** Strips as tracks: a linked pair is one stereo track, with the id of its left side. */
import { isDeepStrictEqual } from "node:util";
import { MAIN } from "../../show/schema/declarations.js";
import { isInput, LINK_PATHS } from "../file/channel-map.js";
import type { Scene } from "../file/scene.js";
import type { TrackDraft } from "./draft.js";
import type { Losses } from "./losses.js";
import type { Strip } from "./strip.js";

/** The strips behind one track, and that track. */
export interface Channel {
  readonly id: string;
  readonly strips: readonly [Strip] | readonly [left: Strip, right: Strip];
  readonly isStereo: boolean;
  readonly track: TrackDraft;
  /** Whether it reaches an output, its own or that of an extra track. */
  isPatched?: boolean;
}

const SIDE = /(^|[\s._-]+)(L|R|left|right)$/i;

export const channelAt = (channels: readonly Channel[], positionId: string): Channel | undefined =>
  channels.find(({ strips }) => strips.some(({ position }) => position.id === positionId));

/** "Piano L" and "Piano R" are "Piano". */
function nameOf(strips: readonly Strip[]): string | undefined {
  const names = [...new Set(strips.flatMap(({ label }) => label.name ?? []))];
  const [stem, other] = new Set(names.map((name) => name.replace(SIDE, "")));
  return names.length > 1 && stem && other === undefined ? stem : names.join(" / ") || undefined;
}

function areAlike(left: Strip, right: Strip): boolean {
  const shared = ({ sound, faderDb, isMuted, dcas, muteGroups, sends }: Strip): unknown[] => [
    [sound, faderDb, isMuted, dcas, muteGroups],
    sends.map(({ on, level, tap }) => [on, level, tap]),
  ];
  return isDeepStrictEqual(shared(left), shared(right));
}

/** A link never covers source or polarity, and a preference can free the rest. Two tracks then keep the sound. */
function mustPart(scene: Scene, left: Strip, right: Strip): boolean {
  if (!isInput(left.position)) return false;
  const isLoose = scene.optional("/config/linkcfg")?.words.includes("OFF") ?? false;
  const isUneven = left.input.length !== right.input.length || left.sound.polarity !== right.sound.polarity;
  return isUneven || (isLoose && !areAlike(left, right));
}

function channelOf(strips: Channel["strips"], losses: Losses): Channel {
  const [left, right] = strips;
  const { id } = left.position;
  const lose = losses.of(id);
  for (const loss of strips.flatMap((strip) => strip.losses)) lose(...loss);
  if (right && !areAlike(left, right)) lose("Linked sides that differ have the left's settings and the lower levels");
  const isStereo = right !== undefined || id === MAIN;
  const track: TrackDraft = {
    ...left.label,
    name: nameOf(strips),
    input: strips.flatMap(({ input }) => input),
    stereo: isStereo,
    ...left.sound,
    trim: Math.min(...strips.map(({ sound }) => sound.trim ?? 0)),
    fader: Math.min(...strips.map(({ faderDb }) => faderDb)),
    mute: strips.some(({ isMuted }) => isMuted),
    to: new Map(),
  };
  return { id, strips, isStereo, track };
}

export function channelsOf(scene: Scene, strips: readonly Strip[], losses: Losses): Channel[] {
  const channels: Channel[] = [];
  for (const [index, left] of strips.entries()) {
    if (channels.at(-1)?.strips.includes(left)) continue;
    const { kind, number, id } = left.position;
    const linkPath = LINK_PATHS[kind];
    const isLinked = linkPath && number % 2 === 1 && scene.line(linkPath).isOn((number - 1) / 2);
    const right = isLinked ? strips[index + 1] : undefined;
    const isParted = right && mustPart(scene, left, right);
    if (isParted) losses.add("Linked pairs whose sides differ are two mono tracks", `${id} and ${right.position.id}`);
    channels.push(channelOf(right && !isParted ? [left, right] : [left], losses));
  }
  return channels;
}
