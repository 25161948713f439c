import { level } from "../params/common.js";
import { toggle } from "../params/parameter.js";
import { defineFeature } from "./common/feature.js";

const groupMute = toggle(false, "Mutes its tracks, and leaves their own mutes as they are");

export const dcas = defineFeature({
  title: "DCA",
  stored: {
    count: "groups",
    keys: ["name", "color", "tracks"],
    parameters: { fader: level("Added to the fader of each of its tracks"), mute: groupMute },
    isInScenes: true,
    canSolo: true,
    gainDb: ({ fader }) => fader,
    mutes: ({ mute }) => mute,
  },
});

export const muteGroups = defineFeature({
  title: "Mute group",
  stored: {
    count: "groups",
    keys: ["name", "tracks"],
    parameters: { on: { ...groupMute } },
    isInScenes: true,
    mutes: ({ on }) => on,
  },
});
