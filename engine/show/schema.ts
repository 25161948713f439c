/** The show file. */
import { z } from "zod";
import { alignGroupSchema } from "./align.js";
import { COLORS, CONSOLE, LIMITS, PDC, SECTIONS, SEND, TAPS, TRACK } from "./declarations.js";
import { fields, id, trackMap } from "./fields.js";
import { chainSchema } from "./insert-schema.js";

const FORMAT = 1;

const channelRule = `channels are whole numbers from 1 to the limit of ${LIMITS.channels}.`;
const channel = z.coerce.number(channelRule).int(channelRule).min(1, channelRule).max(LIMITS.channels, channelRule);
const channels = z
  .preprocess(
    (written) => (Array.isArray(written) ? written : [written]),
    z.array(channel).max(2, "a track has one channel, or two for stereo."),
  )
  .prefault([]);

const send = z.preprocess(
  (written) => (typeof written === "string" ? { level: written } : written),
  z.object({ ...fields(SEND), tap: z.enum(TAPS).default("post") }),
);

const sends = trackMap(send, "write a list of tracks, [main, fx], or their levels, { main: 0, fx: -12 }.");

const key = z.string().optional();
const absent = { on: false } as never;

const track = z.object({
  name: z.string().optional(),
  color: z.enum(COLORS).optional(),
  input: channels,
  stereo: z.boolean().default(false),
  ...fields(TRACK),
  hpf: z.object(fields(SECTIONS.hpf)).prefault(absent),
  gate: z.object({ ...fields(SECTIONS.gate), key }).prefault(absent),
  comp: z.object({ ...fields(SECTIONS.comp), key }).prefault(absent),
  inserts: chainSchema(0),
  to: sends.prefault([]),
  output: channels.refine(
    ([left, right]) => left === undefined || left !== right,
    "left and right are the same output.",
  ),
  delayGroup: id.default("main"),
});

export const showSchema = z.object({
  format: z
    .literal(FORMAT, `this version of Lockstep reads format ${FORMAT}. A later one needs an upgrade.`)
    .default(FORMAT),
  name: z.string().optional(),
  ...fields(CONSOLE),
  pdc: z.object(fields(PDC)).prefault({} as never),
  tracks: z
    .map(id, track)
    .min(1, "a show needs at least one track.")
    .max(LIMITS.tracks, `there are more than the limit of ${LIMITS.tracks} tracks.`),
  align: z.map(id, alignGroupSchema).default(() => new Map()),
});

/** For a show whose inserts are already known, and must not be read again. */
export const bareShowSchema: z.ZodType<Show> = showSchema.extend({
  tracks: z.map(
    id,
    track.extend({
      inserts: z
        .unknown()
        .optional()
        .transform(() => []),
    }),
  ),
});

export type Show = z.output<typeof showSchema>;
export type Track = z.output<typeof track>;
