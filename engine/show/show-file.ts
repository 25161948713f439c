/**
 * Reads a show file one scene at a time, as the yaml package needs minutes and gigabytes for hundreds at once.
 * What is left is the file's outline: its text, with a stub that has only a name in place of each scene.
 */
import { isOverLimit, MAX_FILE_MEGABYTES } from "../system/read-text.js";
import { ignoreErrors, UserError } from "../util/errors.js";
import { findList, isInBraces } from "../yaml/find-list.js";
import { NotPlain, readPlainYaml, similarTextReader } from "../yaml/plain-yaml.js";
import { parseWithSchema } from "../yaml/problems.js";
import { type Locate, positionIn, YamlFile } from "../yaml/yaml-file.js";
import { quickSceneReader } from "./schema/quick-scene.js";
import { type Scene, sceneSchema } from "./schema/scenes.js";
import { type Show, showSchema } from "./schema/show.js";

export interface ShowText {
  /** The file's path, for messages. */
  readonly name: string;
  readonly text: string;
}

/** Scenes that need not be read again, by their text. */
export type KnownScenes = ReadonlyMap<string, Scene>;

/**
 * A text cut before and after each scene, so that the odd parts are the scenes. Two versions of a file share most
 * of their parts, and the parts need never be copied into one string.
 */
export type Parts = readonly string[];

export interface ScenePiece {
  readonly text: string;
  /** Absent if the piece cannot be read alone, as when it has an anchor. It then stays in the outline. */
  readonly scene?: Scene;
}

export interface SplitShow {
  readonly name: string;
  readonly parts: Parts;
  readonly pieces: readonly ScenePiece[];
}

export interface ParsedShow extends SplitShow {
  readonly show: Show;
}

/** A text up to this long is read whole when it has a fault, so that all of its faults are listed. */
const SHORT_TEXT_LENGTH = 200_000;

const mayHaveAnchor = (text: string): boolean =>
  (text.includes("&") || text.includes("*")) && /[&*](?<=[\s[{,:].)/.test(text);

export function partsOf(text: string): Parts {
  const offsets = [0, ...findList(text, "scenes").flatMap(({ start, end }) => [start, end])];
  return offsets.map((start, index) => text.slice(start, offsets[index + 1]));
}

/** Joins without copying, which `Array.join` would not do. */
export const joined = (parts: Parts): string => parts.reduce((text, part) => text + part, "");

/** Compares the texts, which may have been cut in different places. Only then are they joined. */
export const isSameText = (a: Parts, b: Parts): boolean => {
  const differing = a.findIndex((part, index) => part !== b[index]);
  if (differing < 0) return a.length === b.length || joined(b.slice(a.length)) === "";
  return a[differing]?.length !== b[differing]?.length && joined(a.slice(differing)) === joined(b.slice(differing));
};

const sceneTexts = (parts: Parts): string[] => parts.filter((_, index) => index % 2 === 1);

/** An item of a list in brackets, which has no dash. */
export const isFlowItem = (text: string): boolean => !/^ *-/.test(text);

/** The scenes of a text that is known to hold `show`. One that names a preset is left out, as the preset may change. */
export function knownScenes(parts: Parts, { scenes }: Show): KnownScenes {
  const texts = sceneTexts(parts);
  if (texts.length !== scenes.length) return new Map();
  const entries = texts.map((each, index) => [each, scenes[index] as Scene] as const);
  return new Map(entries.filter(([each]) => !mayHaveAnchor(each) && !/preset/i.test(each)));
}

/** Returns a function that reads the text of one item of the list of scenes. It gives undefined if it cannot. */
export function pieceReader(isJson: boolean): (text: string) => Scene | undefined {
  const [readText, readQuickly] = [similarTextReader(), quickSceneReader()];
  /** The item in a file of its own, where the same rules of indentation hold. */
  const alone = (text: string): string => {
    if (isJson) return `{ scenes: [${text}] }`;
    return isFlowItem(text) ? `scenes: [${text}]` : `scenes:\n${text}\n`;
  };
  /** Odd quotation marks can make two items look like one. */
  const onlyItem = (raw: unknown): unknown => {
    const items = (raw as Map<string, unknown[]>).get("scenes");
    return items?.length === 1 ? items[0] : undefined;
  };
  const readPlain = (text: string): Scene => readQuickly(onlyItem(readText(alone(text))));
  const readAny = (text: string): Scene | undefined => {
    if (mayHaveAnchor(text) || isOverLimit(text)) return undefined;
    return parseWithSchema(sceneSchema, onlyItem(new YamlFile("", alone(text)).raw));
  };
  return (text) => ignoreErrors(() => readPlain(text)) ?? ignoreErrors(() => readAny(text));
}

/** Reads the scenes, and nothing else. */
export function splitScenes(name: string, parts: Parts, known: KnownScenes = new Map()): SplitShow {
  const read = pieceReader(isInBraces(parts[0] ?? ""));
  let hasFault = false;
  const pieces = sceneTexts(parts).map((text) => {
    // After one faulty scene the rest are not read, so that a fault in every scene is reported as quickly.
    const scene = hasFault && !mayHaveAnchor(text) ? UNREAD : (known.get(text) ?? read(text));
    hasFault ||= !scene && !mayHaveAnchor(text);
    return { text, scene };
  });
  return { name, parts, pieces };
}

export const stubOf = (name: string): Scene => ({ name, fade: 0, scope: [], mix: "{}", owners: "" });

const UNREAD = stubOf("unread");

/** `staysWhole` picks further pieces to leave as they are. `locate` gives the place in the file of an offset. */
export function outlineOf(
  { parts, pieces }: SplitShow,
  staysWhole = (_: ScenePiece): boolean => false,
): { text: string; locate: Locate } {
  /** From each offset of the outline on, the file's text is `shift` further on. */
  const shifts = [{ offset: 0, shift: 0 }];
  let [text, fileOffset] = ["", 0];
  for (const [index, part] of parts.entries()) {
    const piece = pieces[(index - 1) / 2];
    if (piece?.scene && !staysWhole(piece)) {
      const [marks = ""] = /^ *-\s+/.exec(part) ?? [];
      text += marks && `${marks.trimEnd()} `;
      shifts.push({ offset: text.length, shift: fileOffset + marks.length - text.length });
      text += `{ "name": ${JSON.stringify(piece.scene.name)} }`;
      shifts.push({ offset: text.length, shift: fileOffset + part.length - text.length });
    } else text += part;
    fileOffset += part.length;
  }
  const shiftAt = (offset: number): number => shifts.findLast((each) => each.offset <= offset)?.shift ?? 0;
  return { text, locate: (offset) => positionIn(joined(parts), offset + shiftAt(offset)) };
}

/** The outline as a file whose errors name the true lines. */
export function outlineFile(file: SplitShow): YamlFile {
  const { text, locate } = outlineOf(file);
  return new YamlFile(file.name, text, locate);
}

/** Past the yaml package's limit, an outline can still be read if it is plain, as all that we write is. */
function readOutline(file: SplitShow): Show {
  const { text, locate } = outlineOf(file);
  if (!isOverLimit(text)) return new YamlFile(file.name, text, locate).parse(showSchema);
  try {
    return parseWithSchema(showSchema, readPlainYaml(text));
  } catch (error) {
    if (!(error instanceof NotPlain)) throw new UserError(`${file.name}: ${(error as Error).message}`);
    const { line, col } = locate(error.offset);
    const limit = `read only up to the limit of ${MAX_FILE_MEGABYTES} MB`;
    const cause = /[&*]/.test(text.charAt(error.offset))
      ? `anchors and aliases are ${limit}. Write the file without them, or as JSON.`
      : `this is faulty, or is not plain YAML. Other YAML is ${limit}.`;
    throw new UserError(`${file.name}:${line}:${col}  ${cause}`);
  }
}

/** Applies the schema, but not the rules. */
export function splitShow(name: string, parts: Parts, known?: KnownScenes): ParsedShow {
  const file = splitScenes(name, parts, known);
  const { pieces } = file;
  try {
    const show = readOutline(file);
    const isInPlace = ({ scene }: ScenePiece, index: number): boolean =>
      scene !== UNREAD && (!scene || scene.name === show.scenes[index]?.name);
    if (pieces.length === 0 || (pieces.length === show.scenes.length && pieces.every(isInPlace))) {
      return { ...file, show: { ...show, scenes: show.scenes.map((scene, index) => pieces[index]?.scene ?? scene) } };
    }
  } catch (error) {
    if (pieces.length === 0 || joined(parts).length > SHORT_TEXT_LENGTH) throw error;
  }
  const whole = { name, parts: [joined(parts)], pieces: [] };
  return { ...whole, show: readOutline(whole) };
}
