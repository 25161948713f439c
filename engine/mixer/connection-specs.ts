/** Lists the connections that a track needs, and how each gets its gain and its delay. */
import { type Connection, connectionDelay, type Plan } from "../latency/plan.js";
import { dbToGain, equalPowerPan } from "../params/units.js";
import { cueModeOf, groupGainDb, isMutedByGroup } from "../session/addresses/group-levels.js";
import type { RuntimeState } from "../session/addresses/runtime-state.js";
import type { MuteFades } from "../session/fades/mute-fades.js";
import { outboardChannels } from "../show/routing/channels.js";
import { connectionsOfTrack } from "../show/routing/graph.js";
import { chainFrames } from "../show/routing/insert-chains.js";
import type { Show } from "../show/schema/show.js";
import type { Outputs } from "./ports.js";
import type { Strip } from "./strip.js";
import type { SummingBus } from "./summing-bus.js";

/** A track's mute and fader, combined with those of its mute groups and DCAs, and its pan. */
export interface Levels {
  /** 0 when the track is on, -inf when it is muted, and in between during a mute fade. */
  readonly muteDb: number;
  readonly faderDb: number;
  /** The share of each channel of a connection into a mono bus, and into a stereo one. */
  readonly monoShares: readonly number[];
  readonly stereoShares: readonly number[];
}

export interface ConnectionSpec {
  /** Distinguishes connections that have the same sources and buses. */
  readonly role: string;
  readonly sources: readonly number[];
  readonly buses: readonly (SummingBus | undefined)[];
  /** `owner` is the strip whose settings decide the gains. `to` is the strip that a send or key goes to. */
  readonly owner: Strip;
  readonly to?: Strip;
  /** Each channel's gain is `gain` times its share. They are apart so that no list is made for each step of a fade. */
  gain(levels: Levels): number;
  shares(levels: Levels): readonly number[];
  delayIn(plan: Plan): number | undefined;
}

export interface RoutingContext {
  readonly show: Show;
  readonly rateHz: number;
  readonly runtime: RuntimeState;
  readonly muteFades: MuteFades;
  readonly strips: ReadonlyMap<string, Strip>;
  readonly outputs: Outputs;
  inputOf(number: number): number;
}

export const trackLevels = (show: Show, muteFades: MuteFades, { id, track, preTap }: Strip): Levels => ({
  muteDb: muteFades.gainDb(`/tracks/${id}`, track.mute || isMutedByGroup(show, id)),
  faderDb: track.fader + groupGainDb(show, id),
  monoShares: panGains(preTap.length, 1, track.pan),
  stereoShares: panGains(preTap.length, 2, track.pan),
});

/** The gain of each channel of a connection: left then right, or only one from mono into mono. */
function panGains(fromWidth: number, toWidth: number, pan: number): number[] {
  if (toWidth === 1) return fromWidth === 1 ? [1] : [0.5, 0.5];
  if (fromWidth === 2) return [Math.min(1, 1 - pan), Math.min(1, 1 + pan)];
  return equalPowerPan(pan);
}

const UNPANNED = [1, 1];

const pannedInto =
  ({ length }: readonly unknown[]): ConnectionSpec["shares"] =>
  (levels) =>
    length === 1 ? levels.monoShares : levels.stereoShares;

/** The spec of a send or a key. A key is mono, at unity gain. */
function sendOrKeySpec(connection: Connection, { strips, muteFades, rateHz }: RoutingContext): ConnectionSpec {
  const { from, to: target, tap, via } = connection;
  const [owner, to] = [strips.get(from), strips.get(target)] as [Strip, Strip];
  const send = via === "send" ? owner.track.to.get(target) : undefined;
  const address = `/tracks/${from}/to/${target}`;
  const buses = send ? to.inputBuses : [to.keyBus(via)];
  // The latency of the inserts before a key's processor can change with no edit.
  const keyNow = (): Connection =>
    connectionsOfTrack(target, to.track, (chain) => chainFrames(chain, rateHz)).find((each) => each.via === via) ??
    connection;
  return {
    role: tap,
    sources: tap === "input" ? owner.inputTap : owner.preTap,
    buses,
    owner,
    to,
    shares: pannedInto(buses),
    gain({ muteDb, faderDb }) {
      const sendDb = send ? send.level + muteFades.gainDb(address, !send.on) + (tap === "post" ? faderDb : 0) : 0;
      return dbToGain(muteDb + sendDb);
    },
    delayIn: (plan) => connectionDelay(plan, send ? connection : keyNow()),
  };
}

function trackSpecs(owner: Strip, { show, runtime, outputs, inputOf }: RoutingContext): ConnectionSpec[] {
  const { id, track, preTap, inputBuses } = owner;
  const [outputBuses = [], cueBuses = []] = [track, show.cue].map(({ output }) =>
    output.map((number) => outputs.busOf(number)),
  );
  const input: ConnectionSpec = {
    role: "input",
    sources: track.input.map(inputOf),
    buses: inputBuses,
    owner,
    shares: () => UNPANNED,
    gain: () => dbToGain(track.trim) * (track.polarity ? -1 : 1),
    delayIn: (plan) => plan.tracks.get(id)?.start,
  };
  const output: ConnectionSpec = {
    role: "output",
    sources: preTap,
    buses: outputBuses,
    owner,
    shares: pannedInto(outputBuses),
    gain: ({ muteDb, faderDb }) => dbToGain(muteDb + faderDb),
    delayIn: (plan) => plan.tracks.get(id)?.outputDelay,
  };
  const cue: ConnectionSpec = {
    role: "cue",
    sources: preTap,
    buses: cueBuses,
    owner,
    shares: (levels) =>
      cueBuses.length === 2 && cueModeOf(show, runtime, id) === "pfl" ? UNPANNED : pannedInto(cueBuses)(levels),
    gain({ muteDb, faderDb }) {
      const mode = cueModeOf(show, runtime, id);
      return mode ? dbToGain((mode === "pfl" ? 0 : muteDb + faderDb) + show.cue.level) : 0;
    },
    delayIn: () => 0,
  };
  return [input, output, cue].filter(({ sources, buses }) => sources.length > 0 && buses.some(Boolean));
}

function outboardSpecs(owner: Strip, { show, outputs }: RoutingContext): ConnectionSpec[] {
  const alone = { ...show, tracks: new Map([[owner.id, owner.track]]) };
  return outboardChannels(alone, "output").flatMap(({ numbers }) =>
    numbers.map((number) => ({
      role: "outboard",
      sources: [outputs.sendChunkOf(number)],
      buses: [outputs.busOf(number)],
      owner,
      shares: () => UNPANNED,
      gain: () => 1,
      delayIn: () => 0,
    })),
  );
}

/**
 * The specs that a track's own settings ask for: its input, outputs, sends, and the keys into it. Each is under a map
 * key that stays the same for as long as one `LiveConnection` can serve it.
 */
export function connectionSpecsOf(strip: Strip, routing: RoutingContext): Map<string, ConnectionSpec> {
  const specs = [
    ...trackSpecs(strip, routing),
    ...connectionsOfTrack(strip.id, strip.track).map((connection) => sendOrKeySpec(connection, routing)),
    ...outboardSpecs(strip, routing),
  ];
  return new Map(specs.map((spec) => [`${spec.role} ${spec.sources} ${spec.buses.map((bus) => bus?.output)}`, spec]));
}
