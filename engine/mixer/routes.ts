/** Every link that a show asks for, and where each gets its gain and its delay. */
import type { Edge, Plan } from "../latency/plan.js";
import { dbToGain } from "../params/units.js";
import { cueModeOf, groupGainDb, isMutedByGroup } from "../session/addresses/group-levels.js";
import type { RuntimeState } from "../session/addresses/runtime.js";
import type { MuteFades } from "../session/fades/mute-fades.js";
import { outboardUses } from "../show/routing/channels.js";
import { edgesOf } from "../show/routing/graph.js";
import type { Show } from "../show/schema/show.js";
import { panGains } from "./connection.js";
import type { Outputs } from "./ports.js";
import type { Strip } from "./strip.js";
import type { SummingBus } from "./summing-bus.js";

/** What a track's settings, with its groups', come to. */
export interface Levels {
  /** -inf when it is muted, or on its way there. */
  readonly muteDb: number;
  readonly faderDb: number;
}

export interface Route {
  /** Tells it from another between the same ends. */
  readonly role: string;
  readonly sources: readonly number[];
  readonly sinks: readonly (SummingBus | undefined)[];
  /** The strip whose settings decide its gains, and any other that it ends in. */
  readonly owner: Strip;
  readonly to?: Strip;
  gains(levels: Levels): readonly number[];
  delayIn(plan: Plan): number | undefined;
}

export interface Ends {
  readonly show: Show;
  readonly runtime: RuntimeState;
  readonly muteFades: MuteFades;
  readonly strips: ReadonlyMap<string, Strip>;
  readonly outputs: Outputs;
  inputOf(number: number): number;
}

export const levelsOf = ({ show, muteFades }: Pick<Ends, "show" | "muteFades">, { id, track }: Strip): Levels => ({
  muteDb: muteFades.gainDb(`/tracks/${id}`, track.mute || isMutedByGroup(show, id)),
  faderDb: track.fader + groupGainDb(show, id),
});

const panned = ({ track, preTap }: Strip, toWidth: number, db: number): number[] =>
  panGains(preTap.length, toWidth, track.pan).map((share) => share * dbToGain(db));

/** A key is mono, at unity. */
function edgeRoute({ from, to: target, tap, via }: Edge, index: number, { strips, muteFades }: Ends): Route {
  const [owner, to] = [strips.get(from), strips.get(target)] as [Strip, Strip];
  const send = via === "send" ? owner.track.to.get(target) : undefined;
  const address = `/tracks/${from}/to/${target}`;
  const sinks = send ? to.adders : [to.keyAdder(via)];
  return {
    role: tap,
    sources: tap === "input" ? owner.inputTap : owner.preTap,
    sinks,
    owner,
    to,
    gains({ muteDb, faderDb }) {
      const sendDb = send ? send.level + muteFades.gainDb(address, !send.on) + (tap === "post" ? faderDb : 0) : 0;
      return panned(owner, sinks.length, muteDb + sendDb);
    },
    delayIn: (plan) => plan.edges[index]?.delay,
  };
}

function ownRoutes(owner: Strip, { show, runtime, outputs, inputOf }: Ends): Route[] {
  const { id, track, preTap, adders } = owner;
  const [outputSinks = [], cueSinks = []] = [track, show.cue].map(({ output }) =>
    output.map((number) => outputs.adderOf(number)),
  );
  const input: Route = {
    role: "input",
    sources: track.input.map(inputOf),
    sinks: adders,
    owner,
    gains: () => adders.map(() => dbToGain(track.trim) * (track.polarity ? -1 : 1)),
    delayIn: (plan) => plan.nodes.get(id)?.start,
  };
  const output: Route = {
    role: "output",
    sources: preTap,
    sinks: outputSinks,
    owner,
    gains: ({ muteDb, faderDb }) => panned(owner, outputSinks.length, muteDb + faderDb),
    delayIn: (plan) => plan.nodes.get(id)?.outputDelay,
  };
  const cue: Route = {
    role: "cue",
    sources: preTap,
    sinks: cueSinks,
    owner,
    gains({ muteDb, faderDb }) {
      const mode = cueModeOf(show, runtime, id);
      if (mode !== "pfl") return panned(owner, cueSinks.length, mode ? muteDb + faderDb + show.cue.level : -Infinity);
      const shares = cueSinks.length === 1 ? panGains(preTap.length, 1, 0) : [1, 1];
      return shares.map((share) => share * dbToGain(show.cue.level));
    },
    delayIn: () => 0,
  };
  return [input, output, cue].filter(({ sources, sinks }) => sources.length > 0 && sinks.some(Boolean));
}

function outboardRoutes({ show, strips, outputs }: Ends): Route[] {
  return outboardUses(show, "output").flatMap(({ numbers, path }) =>
    numbers.map((number) => ({
      role: "outboard",
      sources: [outputs.sendOf(number)],
      sinks: [outputs.adderOf(number)],
      owner: strips.get(String(path[1])) as Strip,
      gains: () => [1],
      delayIn: () => 0,
    })),
  );
}

/** By a key that is the same for as long as one link can serve it. */
export function routesOf(ends: Ends): Map<string, Route> {
  const routes = [
    ...[...ends.strips.values()].flatMap((strip) => ownRoutes(strip, ends)),
    ...edgesOf(ends.show).map((edge, index) => edgeRoute(edge, index, ends)),
    ...outboardRoutes(ends),
  ];
  return new Map(
    routes.map((route) => [`${route.role} ${route.sources} ${route.sinks.map((sink) => sink?.output)}`, route]),
  );
}
