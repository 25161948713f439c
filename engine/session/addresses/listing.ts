/** Lists the parameters of a show, each with its address. The values stay in the show itself. */
import { effectOf } from "../../effects/index.js";
import type { Feature } from "../../features/common/feature.js";
import { FEATURE_LIST } from "../../features/index.js";
import type { Declarations, Spec, Value } from "../../params/parameter.js";
import { framesToMs } from "../../params/units.js";
import { SECTION_PARAMETERS } from "../../sections/index.js";
import { effectContextOf, type Place, placesOf } from "../../show/routing/insert-chains.js";
import { ALIGN_READOUTS, ALIGNED_READOUTS, type AlignGroup, delaysIn, progressOf } from "../../show/schema/align.js";
import {
  ALIGN,
  ALIGN_ACTIONS,
  ALIGNED,
  CONSOLE,
  INSERT,
  INSERT_ACTIONS,
  KEPT_CONTROL,
  SAFE,
  SEND,
  TEMPO_ACTIONS,
  TRACK,
} from "../../show/schema/declarations.js";
import type { Show, Track } from "../../show/schema/show.js";
import { mapRecord } from "../../util/records.js";
import { isMutedByGroup } from "./group-levels.js";
import { GENERAL, SCENE_OPERATIONS, SHOW_OPERATIONS, SOLO, TRACK_READOUTS } from "./operations.js";
import type { RuntimeState } from "./runtime.js";

export interface Parameter {
  readonly address: string;
  readonly spec: Spec;
  /** The track and the insert that it belongs to, if any. */
  readonly track?: string;
  readonly place?: Place;
  /** The alignment group that it belongs to, if any. */
  readonly group?: AlignGroup;
  /** The tracks of that group, or of the DCA, mute group or cue that it belongs to. */
  readonly members?: ReadonlyMap<string, unknown>;
  readonly movesPlan: boolean;
  /** Whether it is no part of the show, as a solo is. */
  readonly isPassing?: boolean;
  /** Whether it may change without being set, as a readout does. */
  readonly isPolled?: boolean;
  /** For an effect's own action. */
  readonly act?: (value: Value, parameter: Parameter) => Parameter[];
  readonly holder: Record<string, Value>;
  readonly key: string;
}

type Scope = Partial<Omit<Parameter, "address" | "spec" | "holder" | "key">>;
type Addressable = Readonly<Record<string, Declarations[string] | Spec>>;

export const currentValue = ({ holder, key, spec }: Parameter): Value => holder[key] ?? spec.default;

/** A holder whose values are worked out whenever they are read. */
const worked = (readers: Record<string, () => Value | undefined>): object =>
  Object.defineProperties(
    {},
    mapRecord(readers, (get) => ({ get })),
  );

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
      yield { address, spec, holder: settings as Record<string, Value>, key, movesPlan: false, ...scope };
    }
  }
}

/** The settings of one insert, without those of what it hosts. */
function* settingsAt(track: string, place: Place): Generator<Parameter> {
  const { parameters, rebuiltBy = [], isOutboard = false } = effectOf(place.insert);
  for (const [key, spec] of Object.entries({ ...INSERT, ...parameters })) {
    // The latency of an instance of our own is fixed, so only what builds a new one can change it.
    const movesPlan = key === "compensate" || rebuiltBy.includes(key) || isOutboard;
    yield* declared(`/tracks/${track}/${place.name}`, { [key]: spec }, place.insert, { track, place, movesPlan });
  }
}

/** For each insert, the name of the preset that was last recalled. */
const recalled = new WeakMap<object, Record<string, Value>>();

function* insertParameters(show: Show, id: string, track: Track, rateHz: number): Generator<Parameter> {
  for (const place of placesOf(track)) {
    const { insert } = place;
    const prefix = `/tracks/${id}/${place.name}`;
    const scope = { track: id, place };
    if (!recalled.has(insert)) recalled.set(insert, {});
    yield* declared(prefix, INSERT_ACTIONS, recalled.get(insert) ?? {}, scope);
    yield* settingsAt(id, place);
    for (const [key, { spec, run }] of Object.entries(effectOf(insert).actions ?? {})) {
      const act: Parameter["act"] = (_, parameter) => {
        run(insert);
        return [parameter];
      };
      yield* declared(prefix, { [key]: spec }, {}, { ...scope, act });
    }
    for (const [key, { spec, read }] of Object.entries(effectOf(insert).readouts ?? {})) {
      const holder = worked({ [key]: () => read(insert, effectContextOf(show, track, rateHz)) });
      yield* declared(prefix, { [key]: spec }, holder, scope);
    }
  }
}

function* groupParameters(prefix: string, group: AlignGroup, rateHz: number): Generator<Parameter> {
  const scope = { group, members: group.tracks };
  yield* declared(prefix, { ...ALIGN, ...ALIGN_ACTIONS }, group, scope);
  yield* declared(prefix, ALIGN_READOUTS, worked({ measuring: () => progressOf(group).isMeasuring }), scope);
  for (const [id, member] of group.tracks) {
    const readings = worked({
      delay: () => framesToMs(delaysIn(group, rateHz).get(id) ?? 0, rateHz),
      status: () => progressOf(group).statuses.get(id),
    });
    yield* declared(`${prefix}/tracks/${id}`, ALIGNED, member, scope);
    yield* declared(`${prefix}/tracks/${id}`, ALIGNED_READOUTS, readings, scope);
  }
}

function soloAt(prefix: string, { solos }: RuntimeState, scope: Scope): Generator<Parameter> {
  const holder = {
    get solo() {
      return solos.has(prefix);
    },
    set solo(isOn) {
      if (isOn) solos.add(prefix);
      else solos.delete(prefix);
    },
  };
  return declared(prefix, SOLO, holder, { ...scope, isPassing: true });
}

function* trackParameters(show: Show, id: string, rateHz: number, runtime: RuntimeState): Generator<Parameter> {
  const [prefix, scope, track] = [`/tracks/${id}`, { track: id }, show.tracks.get(id) as Track];
  yield* declared(prefix, { ...TRACK, ...SAFE }, track, scope);
  yield* soloAt(prefix, runtime, scope);
  yield* declared(prefix, TRACK_READOUTS, worked({ silenced: () => isMutedByGroup(show, id) }), scope);
  yield* declared(prefix, SECTION_PARAMETERS, track, scope);
  yield* insertParameters(show, id, track, rateHz);
  for (const [target, send] of track.to) yield* declared(`${prefix}/to/${target}`, SEND, send, scope);
}

function* featureParameters(show: Show, name: string, feature: Feature, runtime: RuntimeState): Generator<Parameter> {
  const { stored, live = {}, actions, readouts = {} } = feature;
  if (stored) {
    const { count, parameters, movesPlan = false, canSolo } = stored;
    const all: [string, { tracks?: Map<string, unknown> }][] =
      count === "one"
        ? [[`/${name}`, Reflect.get(show, name)]]
        : [...Reflect.get(show, name)].map(([id, group]) => [`/${name}/${id}`, group]);
    for (const [prefix, settings] of all) {
      const members = settings.tracks ?? show.tracks;
      yield* declared(prefix, parameters, settings, { members, movesPlan });
      if (canSolo) yield* soloAt(prefix, runtime, { members });
    }
  }
  yield* declared(`/${name}`, live, Reflect.get(runtime, name), { isPassing: true, isPolled: true });
  const specs = mapRecord({ ...actions, ...readouts }, ({ spec }) => spec);
  const readings = worked(
    mapRecord(
      readouts,
      ({ read }) =>
        () =>
          read(runtime),
    ),
  );
  yield* declared(`/${name}`, specs, readings, { isPassing: true });
}

function* operations(show: Show, runtime: RuntimeState): Generator<Parameter> {
  const scope = { isPassing: true };
  const place = (): number => show.scenes.findIndex(({ name }) => name === runtime.scene);
  const scene = worked({
    recall: () => show.scenes[place()]?.name,
    scope: () => show.scenes[place()]?.scope.join(" "),
    fade: () => show.scenes[place()]?.fade,
    number: () => place() + 1,
    count: () => show.scenes.length,
    fading: () => runtime.fades.isActive,
  });
  yield* declared("", GENERAL, runtime, scope);
  yield* declared("/scene", SCENE_OPERATIONS, scene, { isPolled: true });
  yield* declared("/show", SHOW_OPERATIONS, {}, scope);
}

export function* parametersOf(show: Show, rateHz: number, runtime: RuntimeState): Generator<Parameter> {
  yield* declared("", CONSOLE, show, {});
  yield* declared("/tempo", TEMPO_ACTIONS, {}, {});
  for (const id of show.tracks.keys()) yield* trackParameters(show, id, rateHz, runtime);
  for (const [id, group] of show.align) yield* groupParameters(`/align/${id}`, group, rateHz);
  for (const [name, feature] of FEATURE_LIST) yield* featureParameters(show, name, feature, runtime);
  yield* operations(show, runtime);
}
