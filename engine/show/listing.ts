/** Lists the parameters of a show, each with its address. The values stay in the show itself. */
import { effectOf } from "../effects/index.js";
import { ALIGN_READOUTS, ALIGNED_READOUTS, type AlignGroup, delaysIn, progressOf } from "./align.js";
import {
  ALIGN,
  ALIGN_ACTIONS,
  ALIGNED,
  CONSOLE,
  INSERT,
  INSERT_ACTIONS,
  KEPT_CONTROL,
  PDC,
  SECTIONS,
  SEND,
  TEMPO_ACTIONS,
  TRACK,
} from "./declarations.js";
import { type Place, placesOf, surroundingsOf } from "./inserts.js";
import type { Declarations, Spec, Value } from "./parameter.js";
import type { Show, Track } from "./track.js";
import { framesToMs } from "./units.js";

export interface Parameter {
  readonly address: string;
  readonly spec: Spec;
  /** The track and the insert that it belongs to, if any. */
  readonly track?: string;
  readonly place?: Place;
  /** The alignment group that it belongs to, if any. */
  readonly group?: AlignGroup;
  readonly movesPlan: boolean;
  readonly holder: Record<string, Value>;
  readonly key: string;
}

type Scope = Pick<Parameter, "track" | "place" | "group" | "movesPlan">;
type Addressable = Readonly<Record<string, Declarations[string] | Spec>>;

export const currentValue = ({ holder, key, spec }: Parameter): Value => holder[key] ?? spec.default;

/** Without the plug-in, only a plain number can be told from what was written. The rest is kept as text. */
const keptControls = (values: object): Addressable =>
  Object.fromEntries(
    Object.entries(values).flatMap(([key, value]) => (typeof value === "number" ? [[key, KEPT_CONTROL]] : [])),
  );

function* declared(prefix: string, declarations: Addressable, settings: object, scope: Scope): Generator<Parameter> {
  for (const [key, spec] of Object.entries(declarations)) {
    const address = `${prefix}/${key}`;
    const inner: object = Reflect.get(settings, key);
    if (spec.kind === "list") {
      for (const [index, item] of (inner as object[]).entries()) {
        yield* declared(`${address}/${index + 1}`, spec.item, item, scope);
      }
    } else if (spec.kind === "group" || spec.kind === "controls") {
      const item = spec.kind === "group" ? spec.item : (spec.declare(settings) ?? keptControls(inner));
      yield* declared(address, item, inner, scope);
    } else if ("default" in spec) {
      yield { address, spec, holder: settings as Record<string, Value>, key, ...scope };
    }
  }
}

/** The settings of one insert, without those of what it hosts. */
export function* settingsAt(track: string, place: Place): Generator<Parameter> {
  const { parameters, rebuiltBy = [] } = effectOf(place.insert);
  for (const [key, spec] of Object.entries({ ...INSERT, ...parameters })) {
    // An instance's latency is fixed, unless a plug-in reports another, so only what builds a new one can change it.
    const movesPlan = key === "compensate" || rebuiltBy.includes(key);
    yield* declared(`/tracks/${track}/${place.name}`, { [key]: spec }, place.insert, { track, place, movesPlan });
  }
}

/** For each insert, the name of the preset that was last recalled. */
const recalled = new WeakMap<object, Record<string, Value>>();

function* insertParameters(show: Show, id: string, track: Track, rateHz: number): Generator<Parameter> {
  for (const place of placesOf(track)) {
    const { insert } = place;
    const prefix = `/tracks/${id}/${place.name}`;
    const scope = { track: id, place, movesPlan: false };
    if (!recalled.has(insert)) recalled.set(insert, {});
    yield* declared(prefix, INSERT_ACTIONS, recalled.get(insert) ?? {}, scope);
    yield* settingsAt(id, place);
    for (const [key, { spec, read }] of Object.entries(effectOf(insert).readouts ?? {})) {
      const holder = Object.defineProperty({}, key, { get: () => read(insert, surroundingsOf(show, track, rateHz)) });
      yield* declared(prefix, { [key]: spec }, holder, scope);
    }
  }
}

function* groupParameters(prefix: string, group: AlignGroup, rateHz: number): Generator<Parameter> {
  const scope = { group, movesPlan: false };
  yield* declared(prefix, { ...ALIGN, ...ALIGN_ACTIONS }, group, scope);
  const state = {
    get measuring() {
      return progressOf(group).isMeasuring;
    },
  };
  yield* declared(prefix, ALIGN_READOUTS, state, scope);
  for (const [id, member] of group.tracks) {
    const readings = {
      get delay() {
        return framesToMs(delaysIn(group, rateHz).get(id) ?? 0, rateHz);
      },
      get status() {
        return progressOf(group).statuses.get(id);
      },
    };
    yield* declared(`${prefix}/tracks/${id}`, ALIGNED, member, scope);
    yield* declared(`${prefix}/tracks/${id}`, ALIGNED_READOUTS, readings, scope);
  }
}

export function* parametersOf(show: Show, rateHz: number): Generator<Parameter> {
  yield* declared("", CONSOLE, show, { movesPlan: false });
  yield* declared("/tempo", TEMPO_ACTIONS, {}, { movesPlan: false });
  yield* declared("/pdc", PDC, show.pdc, { movesPlan: true });
  for (const [id, track] of show.tracks) {
    const prefix = `/tracks/${id}`;
    const scope = { track: id, movesPlan: false };
    yield* declared(prefix, TRACK, track, scope);
    for (const [name, section] of Object.entries(SECTIONS)) {
      yield* declared(`${prefix}/${name}`, section, track[name as keyof typeof SECTIONS], scope);
    }
    yield* insertParameters(show, id, track, rateHz);
    for (const [target, send] of track.to) yield* declared(`${prefix}/to/${target}`, SEND, send, scope);
  }
  for (const [id, group] of show.align) yield* groupParameters(`/align/${id}`, group, rateHz);
}
