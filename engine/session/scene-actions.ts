/** The handlers of the addresses under /scene. */
import type { Spec } from "../params/parameter.js";
import { copyOf } from "../show/data/plain-data.js";
import { SCENE } from "../show/schema/declarations.js";
import { idsInScene, patternsSchema, type Scene, sceneNameSchema } from "../show/schema/scenes.js";
import { quoted, UserError } from "../util/errors.js";
import { plainName } from "../util/names.js";
import { suggestion } from "../util/suggest.js";
import { validated } from "../yaml/problems.js";
import type { Parameter } from "./addresses/parameters.js";
import { SCENE_OPERATIONS } from "./addresses/session-specs.js";
import type { Editor } from "./edit/editor.js";
import { unmatchedPatterns } from "./scenes/scope.js";
import { captureMix } from "./scenes/store-and-recall.js";
import type { Handler, ParameterTree } from "./tree/parameter-tree.js";

export function sceneHandlers(tree: ParameterTree, editor: Editor): [Spec, Handler][] {
  const { show, runtime } = tree;
  const findByName = (name: string): Scene | undefined =>
    show.scenes.find((scene) => plainName(scene.name) === plainName(name));
  const currentIndex = (): number => show.scenes.findIndex(({ name }) => name === runtime.scene);

  const find = (name: string): Scene => {
    const scene = findByName(name) ?? (/^\d+$/.test(name) ? show.scenes[Number(name) - 1] : undefined);
    if (scene) return scene;
    const names = show.scenes.map((each) => each.name);
    throw new UserError(`there is no scene ${quoted(name)}.${suggestion(name, names)}`);
  };

  const current = (): Scene => {
    const scene = show.scenes[currentIndex()];
    if (!scene) throw new UserError("no scene is current. Store or recall one first.");
    return scene;
  };

  const scenesWith = (old: Scene | undefined, scene?: Scene): Scene[] =>
    show.scenes.toSpliced(old ? show.scenes.indexOf(old) : show.scenes.length, 1, ...(scene ? [scene] : []));

  const edit = (description: string, old: Scene | undefined, scene?: Scene): Parameter[] =>
    editor.edit(description, { ...copyOf(show), scenes: scenesWith(old, scene) });

  const store = (written: string): Parameter[] => {
    const old = findByName(written);
    const blank = { name: validated(sceneNameSchema, written), fade: SCENE.fade.default, scope: [] };
    const scene = { ...blank, ...old, ...tree.fades.atEnd(() => captureMix(show)) };
    const touched = edit(`the storing of ${quoted(scene.name)}`, old, scene);
    runtime.scene = scene.name;
    return touched;
  };

  const storeNew = (): Parameter[] => {
    let number = show.scenes.length + 1;
    while (findByName(`Scene ${number}`)) number += 1;
    return store(`Scene ${number}`);
  };

  const recallAdjacent = (by: 1 | -1): Parameter[] => {
    const scene = show.scenes[currentIndex() < 0 ? runtime.deletedSceneIndex + Math.min(by, 0) : currentIndex() + by];
    if (!scene) throw new UserError(`there is no ${by > 0 ? "next" : "previous"} scene.`);
    return editor.recallScene(scene);
  };

  /** Program numbers follow the order of the list, unless any scene has a `program` of its own. */
  const recallProgram = (program: number): Parameter[] => {
    const hasPrograms = show.scenes.some((scene) => scene.program !== undefined);
    const scene = show.scenes.find((each, index) => (hasPrograms ? each.program : index + 1) === program);
    if (!scene) throw new UserError(`no scene has program ${program}.`);
    return editor.recallScene(scene);
  };

  const setScope = (text: string): Parameter[] => {
    const scope = validated(patternsSchema, text.split(/[\s,]+/).filter(Boolean)).filter((pattern) => pattern !== "/");
    const [wrong] = unmatchedPatterns(scope, tree.parameters.keys());
    if (wrong !== undefined) throw new UserError(`the show has nothing at ${quoted(wrong)}.`);
    return edit(`the scope of ${quoted(runtime.scene)}`, current(), { ...current(), scope });
  };

  const setFade: Handler = (fade, parameter) => {
    show.scenes = scenesWith(current(), { ...current(), fade: Number(fade) });
    return [parameter];
  };

  return [
    [SCENE_OPERATIONS.store, (name) => store(String(name))],
    [SCENE_OPERATIONS.new, storeNew],
    [SCENE_OPERATIONS.update, () => store(current().name)],
    [SCENE_OPERATIONS.recall, (name) => editor.recallScene(find(String(name)))],
    [SCENE_OPERATIONS.next, () => recallAdjacent(1)],
    [SCENE_OPERATIONS.previous, () => recallAdjacent(-1)],
    [SCENE_OPERATIONS.program, (program) => recallProgram(Number(program))],
    [SCENE_OPERATIONS.delete, (name) => edit(`the deleting of ${quoted(String(name))}`, find(String(name)))],
    [SCENE_OPERATIONS.scope, (text) => setScope(String(text))],
    [SCENE_OPERATIONS.fade, setFade],
  ];
}

/** Warns of unknown names in scenes, scopes and the safe list. They are no error: they may once have existed. */
export function sceneCautions({ show, parameters }: ParameterTree): string[] {
  const names = show.scenes.flatMap((scene) => [
    ...scene.scope,
    ...idsInScene(scene).map(({ kind, id }) => `/${kind}/${id}`),
  ]);
  const warningsFor = (owner: string, list: readonly string[]): string[] =>
    unmatchedPatterns(list, parameters.keys()).map(
      (pattern) => `${owner} names ${quoted(pattern)}, which the show does not have.`,
    );
  return [...warningsFor("the safe list", show.safe), ...warningsFor("a scene", names)];
}
