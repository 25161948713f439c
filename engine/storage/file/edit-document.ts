/** Writes a show into a YAML text, through the yaml package. Only what differs is changed, so comments and layout stay. */
import { type Alias, type Document, isMap, isNode, isScalar, isSeq, type Node, Pair, visit, type YAMLMap } from "yaml";
import { entriesOf, isContainer, isPackedScene, isSame, originIndexes } from "../../show/data/plain-data.js";
import { findShowProblems } from "../../show/rules.js";
import { unpackScene } from "../../show/schema/scenes.js";
import { type Show, showSchema } from "../../show/schema/show.js";
import { UserError } from "../../util/errors.js";
import { slug } from "../../util/slug.js";
import { matchName } from "../../util/suggest.js";
import { textOf, YamlFile } from "../../yaml/yaml-file.js";
import { shortFormOf } from "./short-form.js";
import { type Style, styleAt, toYamlNode, toYamlText } from "./yaml-nodes.js";

/**
 * How many levels each pass edits in place. A change to an anchor, or to an insert that names a preset, has effects
 * elsewhere, which the next pass corrects. The last pass replaces whole tracks.
 */
const PASS_DEPTHS = [Infinity, Infinity, Infinity, 2];

/** `before` and `after` are values of the show. `written` is the short form of `after`, as it goes in the file. */
interface Change {
  readonly before: unknown;
  readonly after: unknown;
  readonly written: unknown;
}

/** The keys of each map, including those merged in by `<<`. A key overrides a merged one only if it is spelt alike. */
const spellings = new WeakMap<YAMLMap, string[]>();

function pairFor({ items }: YAMLMap, key: string, isId: boolean): Pair | undefined {
  const names = items.map((pair) => textOf(pair.key));
  const name = matchName(key, names) ?? (isId ? undefined : names.find((each) => slug(each) === key));
  return name === undefined ? undefined : items[names.indexOf(name)];
}

function updateMap(node: YAMLMap, change: Record<keyof Change, object>, style: Style, depth: number): void {
  const [before, after] = [entriesOf(change.before), entriesOf(change.after)];
  const written = isContainer(change.written) && !Array.isArray(change.written) ? entriesOf(change.written) : undefined;
  const hasIds = change.after instanceof Map;
  const pairs = new Map([...before.keys()].map((key) => [key, pairFor(node, key, hasIds)]));
  const gone = [...pairs].flatMap(([key, pair]) => (after.has(key) ? [] : [pair]));
  node.items = node.items.filter((pair) => !gone.includes(pair));
  for (const [key, value] of after) {
    if (isSame(before.get(key), value)) continue;
    const pair =
      pairs.get(key) ??
      pairFor(node, key, true) ??
      new Pair(toYamlNode(matchName(key, spellings.get(node) ?? []) ?? key, style));
    const inner = { before: before.get(key), after: value, written: written?.get(key) ?? value };
    pair.value = updateNode(pair.value, inner, styleAt(style, key), depth - 1);
    if (!node.items.includes(pair)) node.items.push(pair);
    pairs.set(key, pair);
  }
  if (!hasIds) return;
  const places = new Map([...after.keys()].map((key, place) => [pairs.get(key), place]));
  node.items.sort((a, b) => (places.get(a) ?? -1) - (places.get(b) ?? -1));
}

function updateNode(node: unknown, { before, after, written }: Change, style: Style, depth: number): unknown {
  if (isSame(before, after)) return node;
  if (isPackedScene(before) && isPackedScene(after)) {
    return updateNode(node, { before: unpackScene(before), after: unpackScene(after), written }, style, depth);
  }
  const canEdit = isContainer(before) && isContainer(after) && depth > 0;
  if (canEdit && isMap(node) && !Array.isArray(after)) {
    updateMap(node, { before, after, written: written as object }, style, depth);
    return node;
  }
  if (canEdit && isSeq(node) && Array.isArray(written) && node.items.length > 0) {
    const [oldValues, keys, { items }] = [[...entriesOf(before).values()], [...entriesOf(before).keys()], node];
    // The file may have a list of names where the show has a map.
    const origins = Array.isArray(after)
      ? originIndexes(oldValues, after)
      : [...entriesOf(after).keys()].map((key) => keys.indexOf(key));
    node.items = [...entriesOf(after)].map(([key, value], index) => {
      const origin = origins[index] ?? -1;
      const change = { before: oldValues[origin], after: value, written: written[index] };
      return updateNode(items[origin], change, styleAt(style, key), depth - 1);
    });
    return node;
  }
  const fresh = toYamlNode(written, style);
  if (isNode(node) && (isScalar(fresh) || Reflect.get(fresh, "flow"))) fresh.comment = node.comment;
  return fresh;
}

function commentsIn(document: Document): string[] {
  const comments: string[] = [];
  visit(document, { Node: (_, node) => void comments.push(node.commentBefore ?? "", node.comment ?? "") });
  return comments.filter(Boolean);
}

/** Takes one pass. `Alias.resolve` would go through the whole document for each alias. */
function sourcesOfAliases(document: Document): Map<Alias, Node | undefined> {
  const [sources, anchored] = [new Map<Alias, Node | undefined>(), new Map<string, Node>()];
  visit(document, {
    Alias: (_, alias) => void sources.set(alias, anchored.get(alias.source)),
    Value: (_, node) => void (node.anchor && anchored.set(node.anchor, node)),
  });
  return sources;
}

function rewriteOnce({ document }: YamlFile, before: Show, after: Show, depth: number): string {
  const isJson = isMap(document.contents) && !!document.contents.flow;
  const comments = commentsIn(document);
  const sources = sourcesOfAliases(document);
  visit(document, {
    Map(_, map) {
      const merges = map.items.some(({ key }) => isScalar(key) && typeof key.value === "symbol");
      if (merges) spellings.set(map, [...map.toJS(document, { mapAsMap: true, maxAliasCount: -1 }).keys()]);
    },
  });
  updateNode(document.contents, { before, after, written: shortFormOf(after) }, { isJson, path: [] }, depth);

  // If an anchored node was removed, it replaces its first alias. A comment whose node was removed moves to the end.
  const anchors = new Set<Node>();
  visit(document, {
    Alias: (_, alias) => (anchors.has(sources.get(alias) as Node) ? undefined : sources.get(alias)),
    Value: (_, node) => void anchors.add(node),
  });
  const kept = commentsIn(document);
  const orphans = comments.filter((comment) => !kept.includes(comment) || !kept.splice(kept.indexOf(comment), 1));
  if (orphans.length > 0) document.comment = [document.comment ?? [], orphans].flat().join("\n");
  return toYamlText(document, isJson);
}

/** Returns `original` edited so that it parses to `wanted`. It takes seconds for each megabyte. */
export function editDocument(path: string, original: string, wanted: Show): YamlFile {
  let text = original;
  for (const depth of [...PASS_DEPTHS, 0]) {
    const file = new YamlFile(path, text);
    const show = file.parse(showSchema);
    // Called only because it normalises the spelling of names. Between two passes the routing may be invalid.
    findShowProblems(show);
    if (isSame(show, wanted)) return file;
    if (depth > 0) text = rewriteOnce(file, show, wanted, depth);
  }
  throw new UserError(`${path}: its anchors leave no way to write this mix. The file is as it was.`);
}
