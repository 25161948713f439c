/** The parameters of the console and of a track. An effect declares its own in its folder. */
import { frequency, level, pan, time } from "../../params/common.js";
import { LIMITS } from "../../params/limits.js";
import { action, amount, choice, list, quantity, toggle } from "../../params/parameter.js";

export const DEFAULT_DELAY_GROUP = "main";
/** The id of the track that a master fader stands for. */
export const MAIN = "main";
export const CONSOLE = {
  tempo: quantity("BPM", [40, 300], 120, "What synced delays follow; a bar is four beats", { taper: "linear" }),
};

export const TEMPO_ACTIONS = { tap: action("Sets the tempo from the second tap on") };

export const PDC = { on: toggle(true, "Delay compensation") };

export const BAND = {
  on: toggle(true, "Whether the band is heard"),
  type: choice(["bell", "low-shelf", "high-shelf", "low-cut", "high-cut", "notch"], "bell", "Its shape"),
  freq: frequency(1000, "Centre or corner"),
  gain: quantity("dB", [-30, 30], 0, "For bells and shelves"),
  q: quantity("", [0.1, 100], Math.SQRT1_2, "Higher is narrower"),
};

export const BANDS = list(BAND, LIMITS.bands, "Equaliser bands");

export const TRACK = {
  trim: quantity("dB", [-60, 60], 0, "Gain of the input, not of feeds from other tracks"),
  polarity: toggle(false, "Inverts the input"),
  delay: time([0, 2000], 0, "To the nearest sample; never compensated"),
  eq: BANDS,
  fader: level("Level of the output and of post-fader sends"),
  pan: pan("Pan, or balance on a stereo track"),
  mute: toggle(false, "Silences the output and every tap"),
};

export const SAFE = { safe: toggle(false, "Keeps every scene's recall away from it") };

export const DCA = {
  fader: level("Added to the fader of each of its tracks"),
  mute: toggle(false, "Mutes its tracks, and leaves their own mutes as they are"),
};

export const MUTE_GROUP = { on: toggle(false, DCA.mute.about) };

export const CUE = {
  mode: choice(["pfl", "afl"], "pfl", "Solo hears a track before its fader, pan and mute, or after them"),
  level: level("Level of the cue output"),
};

export const SCENE = {
  fade: quantity("ms", [0, 600_000], 0, "How long its levels, pans and frequencies take to arrive"),
};

/** A track's optional processors. One that the file leaves out is there, switched off. */
export const SECTIONS = {
  hpf: {
    on: toggle(true, "Butterworth high-pass filter"),
    freq: frequency(80, "Where it is 3 dB down"),
    slope: quantity("dB/oct", [12, 24], 12, "Steepness", { step: 12, taper: "linear" }),
  },
  gate: {
    on: toggle(true, "Noise gate"),
    threshold: quantity("dB", [-100, 0], -50, "Opens at this peak level, and closes 3 dB lower"),
    range: quantity("dB", [0, 120], 40, "Attenuation when closed"),
    attack: time([0, 1000], 1, "Time constant of opening"),
    hold: time([0, 5000], 50, "Stays open this long, and at least 10 ms, so that low notes do not chatter"),
    release: time([1, 5000], 100, "Time to fall through the range"),
  },
  comp: {
    on: toggle(true, "Peak compressor"),
    threshold: quantity("dB", [-80, 0], -20, "Middle of the knee"),
    ratio: quantity(":1", [1, 100], 4, "Above the knee"),
    knee: quantity("dB", [0, 24], 6, "Width of the bend"),
    attack: time([0, 1000], 5, "Time constant of rising reduction"),
    release: time([1, 5000], 100, "Time constant of falling reduction"),
    makeup: quantity("dB", [-24, 40], 0, "Gain after compression"),
  },
};

export const SEND = {
  level: level("Level of the send"),
  on: toggle(true, "Whether it is heard"),
};

export const INSERT = {
  bypass: toggle(false, "Fades to the dry signal, and keeps the latency"),
  compensate: toggle(true, "Whether its latency counts in the plan, or is taken out of its host's delay"),
};

export const INSERT_ACTIONS = {
  preset: action("Recalls a preset; read, it names the last one recalled", { takes: "a name" }),
  "preset/store": action(
    "Saves the settings, hosted ones included, as a preset of your own, in place of any of that name",
    { takes: "a name" },
  ),
};

export const ALIGN = {
  on: toggle(false, "Applies the correction"),
  follow: toggle(false, "Keeps measuring, and moves on lasting evidence"),
  range: time([1, LIMITS.alignRangeMs], 50, "The largest offset to look for, either way"),
};

export const ALIGN_ACTIONS = {
  measure: action("Listens until it is sure of every track, and stores what it finds"),
  stop: action("Ends a measurement early"),
  reset: action("Ends a measurement, and clears every estimate"),
};

export const ALIGNED = {
  offset: time([-LIMITS.alignRangeMs, LIMITS.alignRangeMs], 0, "How much later than the reference its sound arrives"),
  inverted: toggle(false, "Whether its polarity is opposite to the reference's"),
  confidence: amount(0, "0 until it has been measured, then from 0.5 up"),
  bypass: toggle(false, "Leaves this track uncorrected"),
};

export const KEPT_CONTROL = quantity("", [-1e9, 1e9], 0, "Kept for a plug-in that is missing");

export const KEYED_SECTIONS = ["gate", "comp"] as const;

export const COLORS = [
  "red",
  "orange",
  "yellow",
  "green",
  "cyan",
  "blue",
  "purple",
  "magenta",
  "pink",
  "white",
] as const;
