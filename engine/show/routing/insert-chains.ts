/** Where a show's inserts are, hosted ones included, and what follows from that. */
import type { EffectContext } from "../../effects/common/effect.js";
import { chainKeys, EFFECTS, effectOf } from "../../effects/index.js";
import type { Insert } from "../../params/parameter.js";
import type { Path } from "../../yaml/conform.js";
import type { Show, Track } from "../schema/show.js";
import { widthOf } from "./tracks.js";

/** Inside a host, the key that stands for the host's dry input. */
const HOST_INPUT = "input";

export interface Place {
  readonly insert: Insert;
  /** The chain that holds it. */
  readonly chain: Insert[];
  /** Its address within the track, such as inserts/hostdelay/loop/gain. */
  readonly name: string;
  /** The same, as a path in the file. */
  readonly path: Path;
  readonly hosts: readonly Insert[];
}

export const chainsOf = (insert: Insert): [key: string, chain: Insert[]][] =>
  chainKeys(effectOf(insert)).map((key) => [key, Reflect.get(insert, key)]);

/** An insert, and then everything that it hosts. */
export function* placesFrom(place: Place): Generator<Place> {
  yield place;
  const hosts = [...place.hosts, place.insert];
  for (const [key, chain] of chainsOf(place.insert)) {
    yield* placesIn(chain, `${place.name}/${key}`, [...place.path, key], hosts);
  }
}

function* placesIn(chain: Insert[], name: string, path: Path, hosts: readonly Insert[]): Generator<Place> {
  for (const [index, insert] of chain.entries()) {
    yield* placesFrom({ insert, chain, name: `${name}/${insert.id}`, path: [...path, index], hosts });
  }
}

export const placesOf = ({ inserts }: Track): Place[] => [...placesIn(inserts, "inserts", ["inserts"], [])];

const keyOf = (insert: Insert): string | undefined => Reflect.get(insert, "key");

export const namesHostInput = (insert: Insert): boolean => keyOf(insert)?.toLowerCase() === HOST_INPUT;

/** The track that an insert listens to, if it does. */
export const keyTrackOf = ({ insert, hosts }: Place): string | undefined =>
  hosts.length > 0 && namesHostInput(insert) ? undefined : keyOf(insert);

export const actualFrames = (insert: Insert, rateHz: number): number =>
  effectOf(insert).latencyFrames?.(insert, rateHz) ?? 0;

/** The latency that an insert reports, to the plan or to its host. */
export const plannedFrames = (insert: Insert, rateHz: number): number =>
  insert.compensate ? actualFrames(insert, rateHz) : 0;

export const chainFrames = (chain: readonly Insert[], rateHz: number, framesOf = plannedFrames): number =>
  chain.reduce((sum, insert) => sum + framesOf(insert, rateHz), 0);

export function prepareInserts(show: Show, rateHz: number): void {
  const inserts = [...show.tracks.values()].flatMap(placesOf).map(({ insert }) => insert);
  for (const effect of EFFECTS)
    effect.prepare?.(
      inserts.filter(({ type }) => type === effect.type),
      rateHz,
    );
}

export function effectContextOf(show: Show, track: Track, rateHz: number): EffectContext {
  return {
    rateHz,
    channels: widthOf(track),
    tempoBpm: () => show.tempo,
    latencyOf: (chain) => chainFrames(chain, rateHz),
  };
}

/** Where an insert cannot do all that its settings ask for. */
export function cautionsOf(show: Show, rateHz: number): string[] {
  return [...show.tracks].flatMap(([id, track]) =>
    placesOf(track).flatMap(({ insert, name }) => {
      const caution = effectOf(insert).caution?.(insert, effectContextOf(show, track, rateHz));
      return caution === undefined ? [] : [`/tracks/${id}/${name}: ${caution}`];
    }),
  );
}
