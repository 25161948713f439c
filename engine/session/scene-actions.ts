/** What the addresses under /scene do. */

import type { Spec } from "../params/parameter.js";
import { copyOf } from "../show/data/containers.js";
import { SCENE } from "../show/schema/declarations.js";
import { idsIn, patterns, type Scene, sceneName } from "../show/schema/scenes.js";
import { quoted, UserError } from "../util/errors.js";
import { plainName } from "../util/names.js";
import { suggestion } from "../util/suggest.js";
import { validated } from "../yaml/problems.js";
import type { Parameter } from "./addresses/listing.js";
import { SCENE_OPERATIONS } from "./addresses/operations.js";
import type { Editor } from "./edit/editor.js";
import { unmatched } from "./scenes/scope.js";
import { mixOf } from "./scenes/store-and-recall.js";
import type { Handler, ParameterTree } from "./tree/tree.js";

export function sceneHandlers(tree: ParameterTree, editor: Editor): [Spec, Handler][] {
  const { show, runtime } = tree;
  const named = (name: string): Scene | undefined =>
    show.scenes.find((scene) => plainName(scene.name) === plainName(name));
  const place = (): number => show.scenes.findIndex(({ name }) => name === runtime.scene);

  const find = (name: string): Scene => {
    const scene = named(name) ?? (/^\d+$/.test(name) ? show.scenes[Number(name) - 1] : undefined);
    if (scene) return scene;
    const names = show.scenes.map((each) => each.name);
    throw new UserError(`there is no scene ${quoted(name)}.${suggestion(name, names)}`);
  };

  const current = (): Scene => {
    const scene = show.scenes[place()];
    if (!scene) throw new UserError("no scene is current. Store or recall one first.");
    return scene;
  };

  const replaced = (old: Scene | undefined, scene?: Scene): Scene[] =>
    show.scenes.toSpliced(old ? show.scenes.indexOf(old) : show.scenes.length, 1, ...(scene ? [scene] : []));

  const edit = (what: string, old: Scene | undefined, scene?: Scene): Parameter[] =>
    editor.edit(what, { ...copyOf(show), scenes: replaced(old, scene) });

  const store = (written: string): Parameter[] => {
    const old = named(written);
    const scene = {
      name: validated(sceneName, written),
      fade: SCENE.fade.default,
      scope: [],
      ...old,
      ...tree.fades.atEnd(() => mixOf(show)),
    };
    const touched = edit(`the storing of ${quoted(scene.name)}`, old, scene);
    runtime.scene = scene.name;
    return touched;
  };

  const storeNew = (): Parameter[] => {
    let number = show.scenes.length + 1;
    while (named(`Scene ${number}`)) number += 1;
    return store(`Scene ${number}`);
  };

  const step = (by: 1 | -1): Parameter[] => {
    const scene = show.scenes[place() < 0 ? runtime.deletedSceneIndex + Math.min(by, 0) : place() + by];
    if (!scene) throw new UserError(`there is no ${by > 0 ? "next" : "previous"} scene.`);
    return editor.recall(scene);
  };

  /** Programs follow the list, until any scene has one of its own. */
  const recallProgram = (program: number): Parameter[] => {
    const areGiven = show.scenes.some((scene) => scene.program !== undefined);
    const scene = show.scenes.find((each, index) => (areGiven ? each.program : index + 1) === program);
    if (!scene) throw new UserError(`no scene has program ${program}.`);
    return editor.recall(scene);
  };

  const setScope = (text: string): Parameter[] => {
    const scope = validated(patterns, text.split(/[\s,]+/).filter(Boolean)).filter((pattern) => pattern !== "/");
    const [wrong] = unmatched(scope, tree.parameters.keys());
    if (wrong !== undefined) throw new UserError(`the show has nothing at ${quoted(wrong)}.`);
    return edit(`the scope of ${quoted(runtime.scene)}`, current(), { ...current(), scope });
  };

  return [
    [SCENE_OPERATIONS.store, (name) => store(String(name))],
    [SCENE_OPERATIONS.new, storeNew],
    [SCENE_OPERATIONS.update, () => store(current().name)],
    [SCENE_OPERATIONS.recall, (name) => editor.recall(find(String(name)))],
    [SCENE_OPERATIONS.next, () => step(1)],
    [SCENE_OPERATIONS.previous, () => step(-1)],
    [SCENE_OPERATIONS.program, (program) => recallProgram(Number(program))],
    [SCENE_OPERATIONS.delete, (name) => edit(`the deleting of ${quoted(String(name))}`, find(String(name)))],
    [SCENE_OPERATIONS.scope, (text) => setScope(String(text))],
    [
      SCENE_OPERATIONS.fade,
      (fade, parameter) => {
        show.scenes = replaced(current(), { ...current(), fade: Number(fade) });
        return [parameter];
      },
    ],
  ];
}

/** Names in scenes, scopes and the safe list that stand for nothing. They may once have, so they are no error. */
export function sceneCautions({ show, parameters }: ParameterTree): string[] {
  const names = show.scenes.flatMap((scene) => [
    ...scene.scope,
    ...idsIn(scene).map(({ kind, id }) => `/${kind}/${id}`),
  ]);
  const caution = (holder: string, list: readonly string[]): string[] =>
    unmatched(list, parameters.keys()).map(
      (pattern) => `${holder} names ${quoted(pattern)}, which the show does not have.`,
    );
  return [...caution("the safe list", show.safe), ...caution("a scene", names)];
}
