/** The show file. */
import { z } from "zod";
import { TAPS } from "../../latency/taps.js";
import { LIMITS } from "../../params/limits.js";
import { alignGroupSchema } from "./align.js";
import {
  COLORS,
  CONSOLE,
  CUE,
  DCA,
  DEFAULT_DELAY_GROUP,
  MUTE_GROUP,
  PDC,
  SAFE,
  SECTIONS,
  SEND,
  TRACK,
} from "./declarations.js";
import { channels, fields, id, outputChannels, sendOf, trackMap } from "./fields.js";
import { chainSchema } from "./inserts.js";
import { patterns, scenesSchema } from "./scenes.js";

const FORMAT = 1;

export const DEFAULT_TAP = "post";

const send = sendOf(z.object({ ...fields(SEND), tap: z.enum(TAPS).default(DEFAULT_TAP) }));
const sends = trackMap(send, "write a list of tracks, [main, fx], or their levels, { main: 0, fx: -12 }.");

const key = z.string().optional();
const absent = { on: false } as never;
const label = { name: z.string().optional(), color: z.enum(COLORS).optional() };

export const trackSchema = z.object({
  ...label,
  input: channels,
  stereo: z.boolean().default(false),
  ...fields(TRACK),
  hpf: z.object(fields(SECTIONS.hpf)).prefault(absent),
  gate: z.object({ ...fields(SECTIONS.gate), key }).prefault(absent),
  comp: z.object({ ...fields(SECTIONS.comp), key }).prefault(absent),
  inserts: chainSchema(0),
  to: sends.prefault([]),
  output: outputChannels,
  delayGroup: id.default(DEFAULT_DELAY_GROUP),
  ...fields(SAFE),
});

const members = trackMap(z.object({}), "write a list of tracks, such as [kick, snare].").prefault([]);

const groups = <T>(group: z.ZodType<T>): z.ZodType<Map<string, T>> =>
  z
    .map(id, group)
    .max(LIMITS.groups, `there are more than the limit of ${LIMITS.groups}.`)
    .default(() => new Map());

export const showSchema = z.object({
  format: z
    .literal(FORMAT, `this version of Lockstep reads format ${FORMAT}. A later one needs an upgrade.`)
    .default(FORMAT),
  name: z.string().optional(),
  ...fields(CONSOLE),
  pdc: z.object(fields(PDC)).prefault({} as never),
  tracks: z.map(id, trackSchema),
  align: z.map(id, alignGroupSchema).default(() => new Map()),
  dcas: groups(z.object({ ...label, tracks: members, ...fields(DCA) })),
  muteGroups: groups(z.object({ name: label.name, tracks: members, ...fields(MUTE_GROUP) })),
  cue: z.object({ output: outputChannels, ...fields(CUE) }).prefault({} as never),
  safe: patterns,
  scenes: scenesSchema,
});

export type Show = z.output<typeof showSchema>;
export type Track = z.output<typeof trackSchema>;
