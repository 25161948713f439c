/** Tells whether a new text of the show file may be only the first part of what is being written. */
import { isCollection, isMap, isScalar, isSeq } from "yaml";
import { groupGainDb, isMutedByGroup } from "../../session/addresses/group-levels.js";
import { mergeShows } from "../../show/data/merge.js";
import type { Show, Track } from "../../show/schema/show.js";
import { outlineOf, type ScenePiece, type SplitShow } from "../../show/show-file.js";
import { comparableName } from "../../util/names.js";
import { textOf, YamlFile } from "../../yaml/yaml-file.js";

/**
 * `possibly`: its end is missing, but a person may have deleted that, such as the last tracks.
 * `surely`: it stops in the middle of a track or scene, and the later ones are missing too.
 */
export type CutShort = "no" | "possibly" | "surely";

/** The levels of the file's keys, and of its tracks, groups and scenes. */
const OUTER_LEVELS = 2;

/** Lists have no keys, so an item goes by its name, its id or its type. */
function keyedItems(node: unknown): [string, unknown][] {
  if (isMap(node)) return node.items.map(({ key, value }) => [comparableName(textOf(key)), value]);
  const nameOf = (item: unknown): unknown =>
    isMap(item) ? (item.get("name") ?? item.get("id") ?? item.get("type")) : textOf(item);
  const counts = new Map<unknown, number>();
  return (isSeq(node) ? node.items : []).map((item) => {
    const name = nameOf(item);
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return [`${name} ${counts.get(name)}`, item];
  });
}

/** What is in brackets or in quotes does not parse until it is whole. */
const isClosed = (node: unknown): boolean =>
  isScalar(node) ? !!node.type?.startsWith("QUOTE") : isCollection(node) && !!node.flow;

/** Whether two tracks, groups or scenes have settings, and the same ones. Their names may differ. */
function hasSameSettings(a: unknown, b: unknown): boolean {
  const [first, second] = [a, b].map((node) =>
    isMap(node) ? JSON.stringify({ ...node.toJSON(), name: undefined }) : "{}",
  );
  return first === second && first !== "{}";
}

/** Follows the last item of each block down, and returns the levels at which the end of `old` is missing. */
function levelsCut(old: YamlFile, now: YamlFile): number[] {
  const levels: number[] = [];
  let [oldNode, node]: unknown[] = [old.document.contents, now.document.contents];
  for (let level = 0; !isClosed(node); level++) {
    const [oldItems, items] = [keyedItems(oldNode), keyedItems(node)];
    const [[oldLastKey, oldLast], [lastKey, last]] = [oldItems.at(-1) ?? [], items.at(-1) ?? []];
    const isRenamed = oldItems.length === items.length && hasSameSettings(oldLast, last);
    if (oldItems.length > 0 && !isRenamed && !items.some(([key]) => key === oldLastKey)) levels.push(level);
    if (lastKey === undefined) {
      const [oldValue, value] = [textOf(oldNode), textOf(node)];
      if (value === oldValue || now.text.endsWith("\n")) break;
      // People often leave out the last line end, so it takes a second sign that the text stops inside this value.
      const hasLostLineEnd = oldValue !== "" && old.text.endsWith("\n");
      if (levels.length > 0 || oldValue.startsWith(value) || hasLostLineEnd) levels.push(level);
      break;
    }
    [oldNode, node] = [new Map(oldItems).get(lastKey), last];
  }
  return levels;
}

function cutShort(before: YamlFile, now: YamlFile): CutShort {
  const levels = levelsCut(before, now);
  if (levels.length === 0) return "no";
  const isInside = (level: number): boolean => level >= OUTER_LEVELS;
  return levels.some(isInside) && !levels.every(isInside) ? "surely" : "possibly";
}

export interface Ending {
  readonly cut: CutShort;
  /** Whether the new text has an end that the old one lacks. */
  readonly isLonger: boolean;
  readonly oldOutline: string;
}

/** If `old` was itself cut short, give the outline of the last whole text: a longer text may still fall short of it. */
export function compareEndings(old: SplitShow, now: SplitShow, wholeOutline?: string): Ending {
  const lastScenes = [old, now].flatMap(({ pieces }) => pieces.at(-1) ?? []);
  const isInBoth = (last: ScenePiece): boolean =>
    [old, now].every(({ pieces }) => pieces.some(({ text }) => text === last.text));
  const names = lastScenes.filter((last) => !isInBoth(last)).map(({ scene }) => scene?.name);
  const outline = (file: SplitShow): YamlFile =>
    new YamlFile(file.name, outlineOf(file, ({ scene }) => names.includes(scene?.name)).text);
  const [before, after] = [outline(old), outline(now)];
  const isLonger = cutShort(after, before) !== "no";
  const whole = isLonger && wholeOutline !== undefined ? new YamlFile(old.name, wholeOutline) : before;
  // A track or scene that the whole text never had is not its rest: the end was deleted, and this is a later edit.
  const hasNewEnd = after.text.endsWith("\n") && levelsCut(after, whole).some((level) => level < OUTER_LEVELS);
  return { cut: cutShort(hasNewEnd ? before : whole, after), isLonger, oldOutline: before.text };
}

/** Whether a track that both shows have is unmuted or turned up in `next`, at its input, its fader or a send. */
export function isLouder(mix: Show, next: Show): boolean {
  const levelsOf = (show: Show, id: string, { mute, trim, fader, to }: Track): Map<string, number> =>
    new Map([
      ["/mute", mute || isMutedByGroup(show, id) ? -Infinity : 0],
      ["/trim", trim],
      ["/fader", fader + groupGainDb(show, id)],
      ...[...to].map(([target, { on, level }]) => [target, on ? level : -Infinity] as const),
    ]);
  return [...next.tracks].some(([id, track]) => {
    const old = mix.tracks.get(id);
    const oldLevels = old && levelsOf(mix, id, old);
    return [...levelsOf(next, id, track)].some(([key, levelDb]) => levelDb > (oldLevels?.get(key) ?? Infinity));
  });
}

/** What is kept when a text that looked cut short is applied, in case the rest of it comes. */
export interface AppliedCut {
  /** The outline of the last whole text, and the show in it. */
  readonly outline: string;
  readonly base: Show;
  /** The mix without the cut, and with it. */
  readonly before: Show;
  readonly after: Show;
}

/** The mix as it would now be if the cut text had never been applied. */
export const withoutCut = ({ before, after }: AppliedCut, mix: Show): Show => mergeShows(after, before, mix);
