/** The addresses that run a show, and have no key in its file. */

import { LIMITS } from "../../params/limits.js";
import { action, choice, indicator, quantity, readout, type Settings, toggle } from "../../params/parameter.js";
import { SCENE } from "../../show/schema/declarations.js";

const DAY_SECONDS = 86_400;

export const GENERAL = {
  panic: toggle(false, "Silences every output, and changes nothing else"),
  undo: action("Takes back the last recall or edit"),
};

export const SOLO = { solo: toggle(false, "Sends it to the cue output") };

export const TRACK_READOUTS = { silenced: indicator("Whether a DCA or a mute group has muted it") };

export const CUE_OPERATIONS = {
  clear: action("Ends every solo"),
  active: indicator("Whether anything is in solo"),
};

const NAME = { takes: "a name", takesNumber: true };

export const SCENE_OPERATIONS = {
  store: action("Stores the mix under this name, which may be in use", NAME),
  new: action("Stores the mix under a name of its own, at the end of the list"),
  update: action("Stores the mix over the current scene"),
  recall: action("Recalls a scene, by its name or else its number; read, it names the current one", NAME),
  next: action("Recalls the next scene, or at first the first"),
  previous: action("Recalls the previous scene"),
  program: action("Recalls the scene for a MIDI program", { takes: "a number from 1 to 128", takesNumber: true }),
  delete: action("Deletes a scene", NAME),
  scope: action("Sets the current scene's scope; `/` is everything", { takes: "addresses" }),
  fade: { ...SCENE.fade, about: "The current scene's fade time" },
  number: readout("", [0, LIMITS.scenes], "The current scene's place in the list, or 0", 1),
  count: readout("", [0, LIMITS.scenes], "How many scenes there are", 1),
  fading: indicator("Whether a recall is still under way"),
};

export const SHOW_OPERATIONS = {
  add: action("Adds a track, send, insert, band or group", { takes: "an address, and any settings" }),
  change: action("Changes anything that the file can hold", { takes: "an address and a value" }),
  remove: action("Removes something, and whatever refers to it", { takes: "an address" }),
  move: action("Moves a track, insert, band, group or scene within its list", {
    takes: "an address, and its new place from 1",
  }),
  save: action("Writes the mix and its scenes into the show's file"),
};

export const RECORD = {
  on: toggle(false, "Starts a new take, or ends one"),
  take: readout("", [0, 999_999], "The number of the latest take", 1),
  seconds: readout("s", [0, DAY_SECONDS], "Its length", 1),
};

export const PLAY = {
  on: toggle(false, "Plays, or stops where it is"),
  source: choice(["files", "live"], "files", "What the tracks hear"),
  loop: toggle(false, "Goes back to `from` on reaching `to`"),
  from: quantity("s", [0, DAY_SECONDS], 0, "The start of the loop"),
  to: quantity("s", [0, DAY_SECONDS], 0, "The end of the loop; 0 is the end of the files"),
  position: readout("s", [0, DAY_SECONDS], "Where it is"),
  length: readout("s", [0, DAY_SECONDS], "Of the longest file"),
};

export const PLAY_ACTIONS = {
  start: action("Switches `on` on"),
  stop: action("Switches `on` off"),
  seek: action("Goes to a place", { takes: "a number of seconds", takesNumber: true }),
};

/** The values behind them. */
export class RuntimeState {
  panic = false;
  /** The name of the current scene. */
  scene = "";
  /** By the address of a track or DCA. */
  readonly solos = new Set<string>();
  readonly record = defaultsOf(RECORD);
  readonly play = defaultsOf(PLAY);
  fades = { isActive: false };
  /** Where in the list the current scene was, if it has been deleted. */
  gap = 0;

  /** Keeps its place in the list when the current scene is renamed or deleted. */
  followScenes(before: readonly { name: string }[], after: readonly { name: string }[]): void {
    const [place, now] = [before, after].map((scenes) => scenes.findIndex(({ name }) => name === this.scene)) as [
      number,
      number,
    ];
    if (place < 0 || now >= 0) return;
    const heir = after[place]?.name ?? "";
    this.scene = before.some(({ name }) => name === heir) ? "" : heir;
    this.gap = place;
  }
}

function defaultsOf<D extends typeof RECORD | typeof PLAY>(declarations: D): Settings<D> {
  return Object.fromEntries(Object.entries(declarations).map(([key, spec]) => [key, spec.default])) as Settings<D>;
}
