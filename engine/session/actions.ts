/** The handlers of the actions for tempo, alignment, presets, undo and edits. */
import { isAdjustable, type Spec } from "../params/parameter.js";
import { runAlignAction } from "../show/schema/align.js";
import { ALIGN_ACTIONS, INSERT_ACTIONS, TEMPO_ACTIONS } from "../show/schema/declarations.js";
import { storePreset } from "../show/schema/presets.js";
import { quoted } from "../util/errors.js";
import { slug } from "../util/slug.js";
import { ROOT_SPECS, SHOW_ACTIONS } from "./addresses/session-specs.js";
import { showAfterEdit } from "./edit/commands.js";
import type { Editor } from "./edit/editor.js";
import { TapTempo } from "./tap-tempo.js";
import { type Handler, type ParameterTree, refuseWith } from "./tree/parameter-tree.js";

export function actionHandlers(tree: ParameterTree, editor: Editor): [Spec, Handler][] {
  const { show } = tree;
  const taps = new TapTempo();

  const tap: Handler = (_value, _parameter, seconds) => {
    const tempo = taps.tap(seconds);
    return tempo === undefined ? [] : tree.set("/tempo", tempo);
  };

  const align: Handler = (_, { group, spec }) => {
    if (group) runAlignAction(group, spec);
    return [...tree.parameters.values()].filter((each) => each.group === group && isAdjustable(each.spec));
  };

  const recallPreset: Handler = (name, { address, track = "", location }) => {
    const touched = editor.recallPreset(track, location?.name ?? "", String(name));
    return [...touched, ...tree.write(tree.find(address), slug(String(name)))];
  };

  const savePreset: Handler = (name, { location }) => {
    if (location) storePreset(location.insert, String(name));
    return [];
  };

  return [
    [TEMPO_ACTIONS.tap, tap],
    ...Object.values(ALIGN_ACTIONS).map((spec): [Spec, Handler] => [spec, align]),
    [INSERT_ACTIONS.preset, recallPreset],
    [INSERT_ACTIONS["preset/store"], savePreset],
    [ROOT_SPECS.undo, () => editor.undo()],
    ...(["add", "change", "remove", "move"] as const).map((command): [Spec, Handler] => [
      SHOW_ACTIONS[command],
      (text) => editor.edit(`/show/${command} ${quoted(String(text))}`, showAfterEdit(show, command, String(text))),
    ]),
    [SHOW_ACTIONS.save, refuseWith("only a running console with a show file can save.")],
  ];
}
