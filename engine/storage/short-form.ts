/** A show as a person would write it: without its defaults, and in the short forms. */
import { effectOf } from "../effects/index.js";
import { STORED } from "../features/index.js";
import type { Declaration, Declarations, Insert } from "../params/parameter.js";
import { formatNumber } from "../params/units.js";
import { SECTION_PARAMETERS, type SectionName } from "../sections/index.js";
import { type Entries, eachOf, entriesOf, isContainer } from "../show/data/containers.js";
import {
  ALIGN,
  ALIGNED,
  CONSOLE,
  DEFAULT_DELAY_GROUP,
  INSERT,
  SAFE,
  SCENE,
  SEND,
  TRACK,
} from "../show/schema/declarations.js";
import type { Scene } from "../show/schema/scenes.js";
import { DEFAULT_TAP, type Show, sectionKey, type Track } from "../show/schema/show.js";
import { mapRecord } from "../util/records.js";

const isNothing = (value: unknown): boolean => isContainer(value) && entriesOf(value).size === 0;
const unless = <T>(usual: T, value: T): T | undefined => (value === usual ? undefined : value);
const unlessEmpty = <T>(value: T): T | undefined => (isNothing(value) ? undefined : value);
const short = (channels: readonly number[]): unknown => (channels.length === 2 ? channels : channels[0]);

function writtenSetting(spec: Declaration, value: never): unknown {
  switch (spec.kind) {
    case "list": {
      const items = (value as object[]).map((item) => changed(spec.item, item));
      return spec.default.length > 0 ? items : unlessEmpty(items);
    }
    case "group":
      return unlessEmpty(changed(spec.item, value));
    case "chain":
      return unlessEmpty((value as Insert[]).map(writtenInsert));
    case "channels":
      return short(value);
    case "number":
      return spec.unit === "bars" && value !== spec.default
        ? formatNumber(value, spec.unit)
        : unless(spec.default, value);
    default:
      return "default" in spec ? unless(spec.default, value) : unlessEmpty(value);
  }
}

/** The settings that are not at their defaults. */
const changed = (declarations: Declarations, settings: object): object =>
  Object.fromEntries(
    Object.entries(declarations).map(([key, spec]) => [key, writtenSetting(spec, Reflect.get(settings, key) as never)]),
  );

const writtenInsert = (insert: Insert): object => ({
  type: insert.type,
  id: unless(insert.type, insert.id),
  ...changed({ ...effectOf(insert).parameters, ...INSERT }, insert),
});

/** Just the names, where there is no more to say of any. */
const named = (byTrack: Entries): unknown => ([...byTrack.values()].every(isNothing) ? [...byTrack.keys()] : byTrack);

function writtenSends({ to }: Track): unknown {
  const sends = eachOf(to, (send) => ({ ...changed(SEND, send), tap: unless(DEFAULT_TAP, send.tap) }));
  if (Array.isArray(named(sends))) return unlessEmpty(named(sends));
  return new Map([...to].map(([id, { level, on, tap }]) => [id, on && tap === DEFAULT_TAP ? level : sends.get(id)]));
}

/** A section that is off, and has nothing else to say, is left out. */
function writtenSection(track: Track, name: SectionName): unknown {
  const spec = SECTION_PARAMETERS[name];
  if (spec.kind === "list") return writtenSetting(spec, track[name] as never);
  const written = { ...changed(spec.item, track[name]), key: sectionKey(track, name) };
  return !Reflect.get(track[name], "on") && entriesOf(written).size === 1 ? undefined : written;
}

const writtenTrack = (track: Track): object => ({
  name: track.name,
  color: track.color,
  input: short(track.input),
  stereo: unless(false, track.stereo),
  ...changed({ ...TRACK, ...SAFE }, track),
  ...mapRecord(SECTION_PARAMETERS, (_, name) => writtenSection(track, name)),
  inserts: unlessEmpty(track.inserts.map(writtenInsert)),
  to: writtenSends(track),
  output: short(track.output),
  delayGroup: unless(DEFAULT_DELAY_GROUP, track.delayGroup),
});

/** What a scene leaves out it does not recall, so only what is given whole can do without its defaults. */
const writtenScene = (scene: Scene): object => ({
  ...scene,
  ...changed(SCENE, scene),
  scope: unlessEmpty(scene.scope),
  tracks:
    scene.tracks &&
    eachOf(scene.tracks, (track) => ({
      ...track,
      ...mapRecord(SECTION_PARAMETERS, (spec, name) =>
        spec.kind === "list" ? (track[name] as object[])?.map((band) => changed(spec.item, band)) : track[name],
      ),
      inserts: track.inserts?.map(writtenInsert),
    })),
});

const writtenMembers = (tracks: Entries): unknown =>
  named(eachOf(tracks, (member) => (isNothing(member) ? {} : changed(ALIGNED, member as object))));

const writtenGroup = (declarations: Declarations, group: { tracks?: Entries; output?: number[] }): object => ({
  ...group,
  ...changed(declarations, group),
  tracks: group.tracks && writtenMembers(group.tracks),
  output: group.output && short(group.output),
});

/** `settings` is one group of settings, or a map of them by id. */
const writtenFeature = (declarations: Declarations, settings: object): unknown =>
  unlessEmpty(
    settings instanceof Map
      ? eachOf(settings, (group) => writtenGroup(declarations, group))
      : writtenGroup(declarations, settings),
  );

export const writtenShow = (show: Show): object => ({
  format: show.format,
  name: show.name,
  ...changed(CONSOLE, show),
  tracks: eachOf(show.tracks, writtenTrack),
  align: writtenFeature(ALIGN, show.align),
  ...Object.fromEntries(STORED.map(({ name, parameters }) => [name, writtenFeature(parameters, show[name])])),
  safe: unlessEmpty(show.safe),
  scenes: unlessEmpty(show.scenes.map(writtenScene)),
});
