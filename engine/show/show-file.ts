/**
 * Reads a show file one scene at a time, as the yaml package needs minutes and gigabytes for hundreds at once.
 * What is left is the file's outline: its text, with a stub that has only a name in place of each scene.
 */
import { isOverLimit, MAX_FILE_MEGABYTES } from "../system/read-text.js";
import { ignoreErrors, UserError } from "../util/errors.js";
import { findList, type Span } from "../yaml/find-list.js";
import { NotPlain, readPlainYaml } from "../yaml/plain-yaml.js";
import { parseWithSchema } from "../yaml/problems.js";
import { type Locate, positionIn, YamlFile } from "../yaml/yaml-file.js";
import { quickSceneReader } from "./schema/quick-scene.js";
import { type Scene, scenesSchema } from "./schema/scenes.js";
import { type Show, showSchema } from "./schema/show.js";

export interface ShowText {
  /** The file's path, for messages. */
  readonly name: string;
  readonly text: string;
}

/** Scenes that need not be read again, by their text. */
export type KnownScenes = ReadonlyMap<string, Scene>;

export interface ScenePiece extends Span {
  readonly text: string;
  /** Absent if the piece cannot be read alone, as when it has an anchor. It then stays in the outline. */
  readonly scene?: Scene;
}

export interface SplitShow extends ShowText {
  readonly isFlow: boolean;
  readonly pieces: readonly ScenePiece[];
}

/** A text up to this long is read whole when it has a fault, so that all of its faults are listed. */
const SHORT_TEXT_LENGTH = 200_000;

const mayHaveAnchor = (text: string): boolean => /[&*](?<=[\s[{,:].)/.test(text);

/** The scenes of a text that is known to hold `show`. One that names a preset is left out, as the preset may change. */
export function knownScenes(text: string, { scenes }: Show): Map<string, Scene> {
  const texts = findList(text, "scenes").items.map(({ start, end }) => text.slice(start, end));
  if (texts.length !== scenes.length) return new Map();
  const entries = texts.map((each, index) => [each, scenes[index] as Scene] as const);
  return new Map(entries.filter(([each]) => !mayHaveAnchor(each) && !/preset/i.test(each)));
}

/** Returns a function that reads the text of one item of the list of scenes. It gives undefined if it cannot. */
export function pieceReader(isFlow: boolean): (text: string) => Scene | undefined {
  const readQuickly = quickSceneReader();
  const readPlain = (text: string): Scene => {
    const raw = readPlainYaml(text);
    return readQuickly(isFlow ? raw : (raw as unknown[])[0]);
  };
  const readAny = (text: string): Scene | undefined => {
    if (mayHaveAnchor(text) || isOverLimit(text)) return undefined;
    const { raw } = new YamlFile("", isFlow ? `{ scenes: [${text}] }` : `scenes:\n${text}\n`);
    return parseWithSchema(scenesSchema, raw.get("scenes"))[0];
  };
  return (text) => ignoreErrors(() => readPlain(text)) ?? ignoreErrors(() => readAny(text));
}

/** Reads the scenes, and nothing else. */
export function splitScenes({ name, text }: ShowText, known: KnownScenes = new Map()): SplitShow {
  const { isFlow, items } = findList(text, "scenes");
  const read = pieceReader(isFlow);
  const pieces: ScenePiece[] = [];
  let hasFault = false;
  for (const span of items) {
    const piece = text.slice(span.start, span.end);
    // After one faulty scene the rest are not read, so that a fault in every scene is reported as quickly.
    const scene: Scene | undefined = hasFault && !mayHaveAnchor(piece) ? UNREAD : (known.get(piece) ?? read(piece));
    hasFault ||= !scene && !mayHaveAnchor(piece);
    pieces.push({ ...span, text: piece, scene });
  }
  return { name, text, isFlow, pieces };
}

export const stubOf = (name: string): Scene => ({ name, fade: 0, scope: [], mix: "{}", owners: "" });

const UNREAD = stubOf("unread");

/** `staysWhole` picks further pieces to leave as they are. `locate` gives the place in the file of an offset. */
export function outlineOf(
  { text, isFlow, pieces }: SplitShow,
  staysWhole = (_: ScenePiece): boolean => false,
): { text: string; locate: Locate } {
  const parts: string[] = [];
  /** From each offset of the outline on, the file's text is `shift` further on. */
  const shifts = [{ offset: 0, shift: 0 }];
  let [copied, length] = [0, 0];
  for (const piece of pieces) {
    if (!piece.scene || staysWhole(piece)) continue;
    const [marks = ""] = isFlow ? [] : (/^ *-\s+/.exec(piece.text) ?? []);
    const before = text.slice(copied, piece.start) + (isFlow ? "" : `${marks.trimEnd()} `);
    const stub = `{ "name": ${JSON.stringify(piece.scene.name)} }`;
    parts.push(before, stub);
    length += before.length;
    shifts.push({ offset: length, shift: piece.start + marks.length - length });
    length += stub.length;
    shifts.push({ offset: length, shift: piece.end - length });
    copied = piece.end;
  }
  return {
    text: parts.join("") + text.slice(copied),
    locate: (offset) => positionIn(text, offset + (shifts.findLast((each) => each.offset <= offset)?.shift ?? 0)),
  };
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
    throw new UserError(
      `${file.name}:${line}:${col}  this is faulty, or is not plain YAML. Anchors and the like are read only up to the limit of ${MAX_FILE_MEGABYTES} MB.`,
    );
  }
}

/** Applies the schema, but not the rules. */
export function splitShow(source: ShowText, known?: KnownScenes): SplitShow & { show: Show } {
  const file = splitScenes(source, known);
  const { pieces, text } = file;
  try {
    const show = readOutline(file);
    const isInPlace = ({ scene }: ScenePiece, index: number): boolean =>
      scene !== UNREAD && (!scene || scene.name === show.scenes[index]?.name);
    if (pieces.length === 0 || (pieces.length === show.scenes.length && pieces.every(isInPlace))) {
      return { ...file, show: { ...show, scenes: show.scenes.map((scene, index) => pieces[index]?.scene ?? scene) } };
    }
  } catch (error) {
    if (pieces.length === 0 || text.length > SHORT_TEXT_LENGTH) throw error;
  }
  const whole = { ...file, pieces: [] };
  return { ...whole, show: readOutline(whole) };
}
