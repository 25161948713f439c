/** A show as a person would write it: without its defaults, and in the short forms. */
import { effectOf } from "../effects/index.js";
import type { Declaration, Declarations, Insert } from "../params/parameter.js";
import { formatNumber } from "../params/units.js";
import { type Entries, eachOf, entriesOf, isContainer } from "../show/data/containers.js";
import {
  ALIGN,
  ALIGNED,
  CONSOLE,
  CUE,
  DCA,
  DEFAULT_DELAY_GROUP,
  INSERT,
  MUTE_GROUP,
  PDC,
  SAFE,
  SCENE,
  SECTIONS,
  SEND,
  TRACK,
} from "../show/schema/declarations.js";
import type { Scene } from "../show/schema/scenes.js";
import { DEFAULT_TAP, type Show, type Track } from "../show/schema/show.js";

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

function writtenSection(track: Track, name: keyof typeof SECTIONS): object | undefined {
  const written = { ...changed(SECTIONS[name], track[name]), key: Reflect.get(track[name], "key") };
  return !track[name].on && entriesOf(written).size === 1 ? undefined : written;
}

const writtenTrack = (track: Track): object => ({
  name: track.name,
  color: track.color,
  input: short(track.input),
  stereo: unless(false, track.stereo),
  ...changed({ ...TRACK, ...SAFE }, track),
  hpf: writtenSection(track, "hpf"),
  gate: writtenSection(track, "gate"),
  comp: writtenSection(track, "comp"),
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
      eq: track.eq?.map((band) => changed(TRACK.eq.item, band)),
      inserts: track.inserts?.map(writtenInsert),
    })),
});

export function writtenShow(show: Show): object {
  const groups = <G extends { tracks: Entries }>(all: Map<string, G>, declarations: Declarations): unknown =>
    unlessEmpty(
      eachOf(all, (group) => ({
        ...group,
        ...changed(declarations, group),
        tracks: named(eachOf(group.tracks, (member) => (isNothing(member) ? {} : changed(ALIGNED, member as object)))),
      })),
    );
  return {
    format: show.format,
    name: show.name,
    ...changed(CONSOLE, show),
    pdc: unlessEmpty(changed(PDC, show.pdc)),
    tracks: eachOf(show.tracks, writtenTrack),
    align: groups(show.align, ALIGN),
    dcas: groups(show.dcas, DCA),
    muteGroups: groups(show.muteGroups, MUTE_GROUP),
    cue: unlessEmpty({ output: short(show.cue.output), ...changed(CUE, show.cue) }),
    safe: unlessEmpty(show.safe),
    scenes: unlessEmpty(show.scenes.map(writtenScene)),
  };
}
