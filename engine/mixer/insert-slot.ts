/** The control side of slot.as.ts: keeps an instance of an effect in line with its settings. */

import { Arena } from "../dsp/memory/arena.js";
import type { Located } from "../dsp/memory/layout.js";
import { CHUNK_BYTES, type Chain, Slot, Voice } from "../dsp/memory/records.js";
import type { MemoryWriter } from "../dsp/memory/writer.js";
import type { EffectContext, Running } from "../effects/common/effect.js";
import { effectOf } from "../effects/index.js";
import { KERNELS } from "../effects/kernel-list.js";
import type { Insert } from "../params/parameter.js";
import { actualFrames, namesHostInput } from "../show/routing/insert-chains.js";
import type { FaultCounter, MixerContext } from "./context.js";
import { Line } from "./delay.js";
import type { InsertChain } from "./insert-chain.js";

/** Where a chain lies. */
export interface ChainContext {
  readonly context: MixerContext;
  readonly surroundings: EffectContext;
  readonly track: string;
  /** The chunk that carries a key from another track, by the name of the insert that listens to it. */
  keyOf(name: string): number | undefined;
  /** The chunk that carries its host's dry input, if it has a host. */
  readonly hostInput?: number;
  /** Its address within the track. */
  readonly name: string;
  readonly audio: number;
}

/** Lays out the inserts that an effect hosts. */
export type Hosting = (
  site: ChainContext,
  inserts: Insert[],
  memory: Arena,
  cells: Located<typeof Chain>,
) => InsertChain;

/** What a slot fades from when it comes in mid-sound, and to before it goes. */
const THROUGH = { type: "gain", id: "", bypass: false, compensate: true, gain: 0, invert: false };

/** The control side of one `Voice`. */
interface Player {
  readonly address: number;
  readonly settings: Insert;
  readonly builtFrom: string;
  readonly running: Running;
  readonly dry: readonly Line[];
  readonly hosted: readonly InsertChain[];
  readonly memory: Arena;
}

const builtFromOf = (settings: Insert): string =>
  JSON.stringify(effectOf(settings).rebuiltBy?.map((key) => Reflect.get(settings, key)) ?? []);

function follow({ running, hosted }: Pick<Player, "running" | "hosted">, writer: MemoryWriter): void {
  for (const chain of hosted) chain.refresh(writer);
  running.update?.(writer);
}

function createPlayer(site: ChainContext, name: string, settings: Insert, memory: Arena, hosting: Hosting): Player {
  const { context, surroundings } = site;
  const { channels, rateHz } = surroundings;
  const effect = effectOf(settings);
  const latencyFrames = actualFrames(settings, rateHz);
  const state = memory.create(effect.kernel);
  const hosted: InsertChain[] = [];
  const host = (key: string, cells: Located<typeof Chain>, hostInput: number): void => {
    const [audio = 0] = memory.chunks(channels);
    const inserts: Insert[] = Reflect.get(settings, key);
    memory.set(cells.audio, audio);
    hosted.push(hosting({ ...site, name: `${name}/${key}`, audio, hostInput }, inserts, memory, cells));
  };
  const running = effect.build(
    {
      ...surroundings,
      state,
      settings,
      latencyFrames,
      startsLive: context.writer.isLive,
      key: site.keyOf(name) ?? (namesHostInput(settings) ? site.hostInput : undefined),
      host,
      address: `/tracks/${site.track}/${name}`,
      services: context.services,
    },
    memory,
  );
  const { historyBytes = 0, warmUpFrames = 0 } = running;
  memory.set(state.io.audio, memory.chunks(channels)[0] ?? 0);
  memory.set(state.io.channels, channels);
  memory.set(state.io.history, memory.allocate(historyBytes));
  memory.set(state.io.historyBytes, historyBytes);

  const voice = memory.create(Voice, { warmUpFrames });
  memory.set(voice.effect.kernel, KERNELS.indexOf(effect.kernel));
  memory.set(voice.effect.state, state.address);
  memory.set(voice.level.value, 1);
  const { directWriter } = context;
  const dry = [voice.dryLeft, voice.dryRight]
    .slice(0, channels)
    .map((cells, side) => new Line(memory, cells, site.audio + side * CHUNK_BYTES, latencyFrames, true));
  for (const line of dry) line.set(latencyFrames, directWriter);
  follow({ running, hosted }, directWriter);
  return { address: voice.address, settings, builtFrom: builtFromOf(settings), running, dry, hosted, memory };
}

export class InsertSlot {
  /** The wanted one last, after older ones that may still be sounding. */
  private players: Player[] = [];
  private readonly memory: Arena;
  private readonly name: string;
  readonly cells: Located<typeof Slot>;

  constructor(
    private readonly site: ChainContext,
    readonly id: string,
    private readonly hosting: Hosting,
  ) {
    this.name = `${site.name}/${id}`;
    this.memory = new Arena(site.context.heap);
    this.cells = this.memory.create(Slot, { audio: site.audio });
  }

  get hasVoice(): boolean {
    return this.players.length > 0;
  }

  get isLeaving(): boolean {
    return this.players.at(-1)?.settings === THROUGH;
  }

  /** Has it start by doing nothing, for a chain that is sounding. */
  enter(settings: Insert): void {
    const { directWriter } = this.site.context;
    this.want(THROUGH, directWriter);
    directWriter.glide(this.cells.bypass, Number(settings.bypass));
  }

  leave(writer: MemoryWriter): void {
    if (!this.isLeaving) this.want(THROUGH, writer);
  }

  /** Hosted inserts first, as their faults reach the host. */
  get faultCounters(): FaultCounter[] {
    const hosted = this.players.at(-1)?.hosted.flatMap((chain) => chain.faultCounters) ?? [];
    return [...hosted, { name: this.name, cell: this.cells.faults }];
  }

  /** Older players are left as they were, since the new values may make sense only beside the setting that replaced them. */
  refresh(settings: Insert, writer: MemoryWriter): void {
    const wanted = this.players.at(-1);
    const isCurrent = wanted?.settings === settings && wanted.builtFrom === builtFromOf(settings);
    if (isCurrent && (wanted.running.canFollow?.() ?? true)) {
      follow(wanted, writer);
      for (const line of wanted.dry) line.set(actualFrames(settings, this.site.context.rateHz), writer);
    } else this.want(settings, writer);
    writer.glide(this.cells.bypass, Number(settings.bypass || !!this.players.at(-1)?.running.isStandingAside?.()));
  }

  takeNews(): boolean {
    const { running, hosted = [] } = this.players.at(-1) ?? {};
    return [running?.takeNews?.(), ...hosted.map((chain) => chain.takeNews())].some(Boolean);
  }

  /** Frees the voices that will not sound again, and returns whether that is all of them. No batch may be on its way. */
  tidy(): boolean {
    // In the order that a voice passes through them, so that one in passing is not missed.
    const { wanted, incoming, current } = this.cells;
    const inUse = [wanted, incoming, current].map((cell) => this.site.context.heap.read(cell));
    for (const { address, memory } of this.players) if (!inUse.includes(address)) memory.free();
    this.players = this.players.filter(({ address }) => inUse.includes(address));
    const areHostedTidy = this.players.at(-1)?.hosted.map((chain) => chain.tidy()) ?? [];
    return this.players.length <= 1 && areHostedTidy.every(Boolean);
  }

  free(): void {
    for (const { memory } of this.players.splice(0)) memory.free();
    this.memory.free();
  }

  private want(settings: Insert, writer: MemoryWriter): void {
    const memory = new Arena(this.site.context.heap);
    try {
      const player = createPlayer(this.site, this.name, settings, memory, this.hosting);
      this.players.push(player);
      writer.set(this.cells.wanted, player.address);
      if (!writer.isLive) writer.set(this.cells.current, player.address);
    } catch (error) {
      memory.free();
      throw error;
    }
  }
}
