/** Writes a show as text. Scenes that have not changed keep their text, so a save costs what has changed. */
import { Document, isMap, isSeq, type Node } from "yaml";
import { isSame } from "../../show/data/plain-data.js";
import { hasCloseMix, packScene, type Scene, unpackScene } from "../../show/schema/scenes.js";
import type { Show } from "../../show/schema/show.js";
import {
  isFlowItem,
  joined,
  knownScenes,
  outlineOf,
  type ParsedShow,
  type Parts,
  partsOf,
  pieceReader,
  type ScenePiece,
  type SplitShow,
  splitShow,
  stubOf,
} from "../../show/show-file.js";
import { MAX_SHOW_FILE_MEGABYTES } from "../../show/size.js";
import { BYTES_PER_MEGABYTE, isOverLimit } from "../../system/read-text.js";
import { quoted, UserError } from "../../util/errors.js";
import { comparableName } from "../../util/names.js";
import { isInBraces } from "../../yaml/find-list.js";
import { textOf } from "../../yaml/yaml-file.js";
import { editDocument } from "./edit-document.js";
import { type ListStyle, sceneText } from "./scene-text.js";
import { shortFormOf } from "./short-form.js";
import { toYamlNode, toYamlText } from "./yaml-nodes.js";

/** How much of the scenes' text is edited in place at a time, which takes about a second. */
const EDIT_LENGTH = 200_000;

const isSameScene = (a: Scene, b: Scene): boolean =>
  a === b || isSame(hasCloseMix(a, b, isSame) ? { ...a, mix: b.mix } : a, b);
const isTooLarge = (parts: Parts): boolean =>
  parts.reduce((bytes, part) => bytes + Buffer.byteLength(part), 0) > MAX_SHOW_FILE_MEGABYTES * BYTES_PER_MEGABYTE;
const byName = (scenes: readonly Scene[]): Map<string, Scene> =>
  new Map(scenes.map((scene) => [comparableName(scene.name), scene]));
const hasComment = ({ text }: ScenePiece): boolean => /#(?<=\s.)/.test(text);
const indentOf = (text: string): string => /^ */.exec(text)?.[0] ?? "";

/** Moves a block list's item to another indentation. */
function indented(text: string, { isFlow, indent }: ListStyle): string {
  const old = indentOf(text);
  return isFlow || old === indent ? text : text.replace(new RegExp(`^ {0,${old.length}}(?=.)`, "gm"), indent);
}

/**
 * Returns a function that writes a scene, and checks that it reads back. Reading all of 500 scenes would double the
 * time. So a track is checked again only with other inserts, whose presets and plug-ins are what can have changed.
 */
function checkedWriter(path: string, isJson: boolean): (scene: Scene, style: ListStyle) => string {
  const [read, checked] = [pieceReader(isJson), new Set<string>()];
  return (packed, style) => {
    const scene = unpackScene(packed);
    const unchecked = [...(scene.tracks ?? [])].filter(([id, { inserts }]) => {
      const key = JSON.stringify([id, inserts]);
      return !checked.has(key) && checked.add(key);
    });
    const sample = { ...scene, tracks: new Map(unchecked) };
    const readBack = read(sceneText(sample, style));
    if (readBack && isSameScene(readBack, packScene(sample))) return sceneText(scene, style);
    throw new UserError(`${path}: the scene ${quoted(scene.name)} would not read back. The file is as it was.`);
  };
}

/** Writes the outline through the yaml package, with the pieces in `toEdit`. Other scenes are copied or written anew. */
function rewriteOnce(file: ParsedShow, wanted: Show, toEdit: ReadonlySet<ScenePiece>): ParsedShow {
  const { name, pieces, show } = file;
  const indexes = new Map(show.scenes.map((scene, index) => [comparableName(scene.name), index]));
  const plans = wanted.scenes.map((scene) => {
    const index = indexes.get(comparableName(scene.name));
    const piece = pieces[index ?? -1];
    return { scene, piece, isStub: index === undefined || (!!piece?.scene && !toEdit.has(piece)) };
  });
  const stubs = plans.map(({ scene, isStub }) => (isStub ? stubOf(scene.name) : scene));
  const outline = outlineOf(file, (piece) => toEdit.has(piece)).text;
  const { text, document } = editDocument(name, outline, { ...wanted, scenes: stubs });

  const root = isMap(document.contents) ? document.contents : undefined;
  const list = root?.items.find(({ key }) => textOf(key).toLowerCase() === "scenes")?.value;
  const parts = [...partsOf(text)];
  if (plans.length === 0) return { name, parts, pieces: [], show: wanted };
  if (parts.length !== 2 * plans.length + 1 || !isSeq(list)) {
    // The list is written in so odd a way that its scenes cannot be told apart.
    const whole = editDocument(name, text, wanted).text;
    return splitShow(name, partsOf(whole));
  }
  const isJson = isInBraces(text);
  const [read, write] = [pieceReader(isJson), checkedWriter(name, isJson)];
  const newPieces = plans.map(({ scene, piece, isStub }, index): ScenePiece => {
    const item = parts[2 * index + 1] as string;
    if (!isStub) return { text: item, scene: read(item) && scene };
    const style = { isJson, isFlow: isFlowItem(item), indent: indentOf(item) };
    const isKept = !!piece?.scene && isSameScene(piece.scene, scene);
    const written = isKept ? indented(piece.text, style) : write(scene, style);
    // The yaml package may have put a comment after the stub.
    const [start = 0, end = 0] = (list.items[index] as Node).range ?? [];
    parts[2 * index + 1] = written + item.slice(item.indexOf("{") + end - start);
    return { text: parts[2 * index + 1] as string, scene };
  });
  return { name, parts, pieces: newPieces, show: wanted };
}

/**
 * The changed scenes to edit in place, in batches. All with comments are, and others while there are few.
 * A scene that is just as we would write it has no wording to keep.
 */
function batchesToEdit({ pieces, parts }: SplitShow, wanted: Show): ScenePiece[][] {
  const scenes = byName(wanted.scenes);
  const isJson = isInBraces(parts[0] ?? "");
  const batches: ScenePiece[][] = [[]];
  let length = 0;
  for (const piece of pieces) {
    const [old, scene] = [piece.scene, scenes.get(comparableName(piece.scene?.name ?? ""))];
    const isFull = length > 0 && length + piece.text.length > EDIT_LENGTH;
    const mayBeEdited = hasComment(piece) || (scene && batches.length === 1 && !isFull);
    if (!old || !mayBeEdited || (scene && isSameScene(old, scene))) continue;
    if (
      piece.text ===
      sceneText(unpackScene(old), { isJson, isFlow: isFlowItem(piece.text), indent: indentOf(piece.text) })
    )
      continue;
    if (isFull) batches.push([]);
    length = (isFull ? 0 : length) + piece.text.length;
    batches.at(-1)?.push(piece);
  }
  return batches;
}

/** Returns the file edited so that it parses to `wanted`. */
export function rewriteFile(original: ParsedShow, wanted: Show): ParsedShow {
  let file = original;
  const scenes = byName(wanted.scenes);
  const batches = batchesToEdit(file, wanted).map((batch) => new Set(batch.map(({ scene }) => scene?.name)));
  for (const names of batches) {
    const edited = (scene: Scene): Scene | Scene[] =>
      names.has(scene.name) ? (scenes.get(comparableName(scene.name)) ?? []) : scene;
    const next = names === batches.at(-1) ? wanted : { ...wanted, scenes: file.show.scenes.flatMap(edited) };
    file = rewriteOnce(file, next, new Set(file.pieces.filter(({ scene }) => scene && names.has(scene.name))));
  }
  // Scenes in another program's layout can take several times the room of ours.
  if (isTooLarge(file.parts))
    file = rewriteOnce(rewriteOnce(file, { ...wanted, scenes: [] }, new Set()), wanted, new Set());
  if (isTooLarge(file.parts)) {
    throw new UserError(`${file.name}: it would pass the limit of ${MAX_SHOW_FILE_MEGABYTES} MB. Delete some scenes.`);
  }
  // An outline that is too long for the yaml package must be plain, or the file would not open again.
  if (isOverLimit(outlineOf(file).text)) splitShow(file.name, file.parts, knownScenes(file.parts, file.show));
  return file;
}

/** `rewriteFile`, from a text to a text. */
export function rewriteShow(path: string, original: string, wanted: Show): { text: string; show: Show } {
  const { parts, show } = rewriteFile(splitShow(path, partsOf(original)), wanted);
  return { text: joined(parts), show };
}

export function showText(show: Show, comment: string): string {
  const document = new Document(undefined, { schema: "failsafe" });
  document.contents = toYamlNode(shortFormOf({ ...show, scenes: [] }), { isJson: false, path: [] });
  document.commentBefore = ` ${comment}`;
  const scenes = show.scenes.map((scene) =>
    sceneText(unpackScene(scene), { isJson: false, isFlow: false, indent: "  " }),
  );
  return [toYamlText(document, false).slice(0, -1), ...(scenes.length > 0 ? ["scenes:"] : []), ...scenes, ""].join(
    "\n",
  );
}
