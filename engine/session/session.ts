/** A running show: its parameter tree, with the editor and the actions that work on it. */
import type { Show } from "../show/schema/show.js";
import { actionHandlers } from "./actions.js";
import type { RuntimeState } from "./addresses/runtime-state.js";
import { Editor } from "./edit/editor.js";
import { sceneHandlers } from "./scene-actions.js";
import { ParameterTree } from "./tree/parameter-tree.js";

export class Session extends ParameterTree {
  readonly editor = new Editor(this);

  constructor(show: Show, rateHz: number, log?: (message: string) => void, runtime?: RuntimeState) {
    super(show, rateHz, log, runtime);
    const handlers = [...actionHandlers(this, this.editor), ...sceneHandlers(this, this.editor)];
    for (const [spec, handler] of handlers) this.handlers.set(spec, handler);
  }
}
