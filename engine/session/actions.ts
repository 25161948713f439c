/** What the console's own actions do. */

import { isAdjustable, type Spec } from "../params/parameter.js";
import { act } from "../show/schema/align.js";
import { ALIGN_ACTIONS, INSERT_ACTIONS, TEMPO_ACTIONS } from "../show/schema/declarations.js";
import { storePreset } from "../show/schema/presets.js";
import { quoted } from "../util/errors.js";
import { slug } from "../util/slug.js";
import { GENERAL, SHOW_OPERATIONS } from "./addresses/operations.js";
import { edited } from "./edit/commands.js";
import type { Editor } from "./edit/editor.js";
import { TapTempo } from "./tap-tempo.js";
import { type Handler, type ParameterTree, refusal } from "./tree/tree.js";

export function actionHandlers(tree: ParameterTree, editor: Editor): [Spec, Handler][] {
  const { show } = tree;
  const taps = new TapTempo();

  const tap: Handler = (_value, _parameter, seconds) => {
    const tempo = taps.tap(seconds);
    return tempo === undefined ? [] : tree.set("/tempo", tempo);
  };

  const align: Handler = (_, { group, spec }) => {
    if (group) act(group, spec);
    return [...tree.parameters.values()].filter((each) => each.group === group && isAdjustable(each.spec));
  };

  const recallPreset: Handler = (name, { address, track = "", place }) => {
    const touched = editor.recallPreset(track, place?.name ?? "", String(name));
    return [...touched, ...tree.write(tree.find(address), slug(String(name)))];
  };

  const keepPreset: Handler = (name, { place }) => {
    if (place) storePreset(place.insert, String(name));
    return [];
  };

  return [
    [TEMPO_ACTIONS.tap, tap],
    ...Object.values(ALIGN_ACTIONS).map((spec): [Spec, Handler] => [spec, align]),
    [INSERT_ACTIONS.preset, recallPreset],
    [INSERT_ACTIONS["preset/store"], keepPreset],
    [GENERAL.undo, () => editor.undo()],
    ...(["add", "change", "remove", "move"] as const).map((command): [Spec, Handler] => [
      SHOW_OPERATIONS[command],
      (text) => editor.edit(`/show/${command} ${quoted(String(text))}`, edited(show, command, String(text))),
    ]),
    [SHOW_OPERATIONS.save, refusal("only a running console with a show file can save.")],
  ];
}
