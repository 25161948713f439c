/** The show file. */
import { z } from "zod";
import { EFFECTS } from "../effects/index.js";
import { COLORS, CONSOLE, INSERT, LIMITS, PDC, SECTIONS, SEND, TAPS, TRACK } from "./declarations.js";
import { fields } from "./fields.js";
import type { Settings } from "./parameter.js";

const FORMAT = 1;

const id = z.string().regex(/^[A-Za-z0-9_-]+$/, "an id holds only letters, digits, - and _. Free text goes in name.");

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

/** `to: main` and `to: [main, fx]` are short for sends at 0 dB. */
const sends = z.preprocess(
  (written, context) => {
    if (written instanceof Map) return written;
    const targets: unknown[] = Array.isArray(written) ? written : [written];
    if (targets.some((target) => typeof target !== "string")) {
      context.addIssue("write a list of tracks, [main, fx], or their levels, { main: 0, fx: -12 }.");
    } else if (new Set(targets).size < targets.length) {
      context.addIssue("a track is listed twice.");
    }
    return new Map(targets.map((target) => [target, {}]));
  },
  z.map(z.string(), send),
);

/** The effect's own settings sit beside these. */
export type Insert = Settings<typeof INSERT> & { type: string; id: string };

const insertKinds = EFFECTS.map(({ type, parameters }) =>
  z.object({ type: z.literal(type), id: id.default(type), ...fields(INSERT), ...fields(parameters) }),
);
type InsertKind = (typeof insertKinds)[number];
const insert = z.discriminatedUnion("type", insertKinds as [InsertKind, ...InsertKind[]], {
  error: `an insert is written like { type: ${EFFECTS[0]?.type} }.`,
}) as z.ZodType<Insert>;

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
  inserts: z
    .array(insert)
    .max(LIMITS.inserts, `there are more than the limit of ${LIMITS.inserts} inserts.`)
    .prefault([]),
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
});

export type Show = z.output<typeof showSchema>;
export type Track = z.output<typeof track>;

export const widthOf = ({ stereo, input, output }: Track): 1 | 2 =>
  stereo || input.length === 2 || output.length === 2 ? 2 : 1;

/** How many channels the interface needs on one side: the highest that the show names. */
export function channelCount(show: Show, side: "input" | "output"): number {
  return Math.max(0, ...[...show.tracks.values()].flatMap((track) => track[side]));
}
