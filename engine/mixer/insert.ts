/** The control side of slot.as.ts: keeps an instance of each effect in a chain in line with its settings. */
import { KERNELS } from "../dsp/catalogue.js";
import { type Located, locate } from "../dsp/layout.js";
import { CHUNK_BYTES, type Chain, Slot, Voice } from "../dsp/records.js";
import type { Running, Surroundings } from "../effects/effect.js";
import { effectOf } from "../effects/index.js";
import { actualFrames, namesHostInput } from "../show/inserts.js";
import type { Insert } from "../show/parameter.js";
import { Builder } from "./builder.js";
import { Line } from "./delay.js";
import { Patch } from "./patch.js";
import { type FaultCounter, type ProgramStep, type Rig, step } from "./rig.js";

/** Where a chain lies. */
interface Site {
  readonly rig: Rig;
  readonly surroundings: Surroundings;
  /** The chunk that carries each key from another track, by the name of the insert that listens to it. */
  readonly keys: ReadonlyMap<string, number>;
  /** The chunk that carries its host's dry input, if it has a host. */
  readonly hostInput?: number;
  /** Its address within the track. */
  readonly name: string;
  readonly audio: number;
}

/** The control side of one `Voice`. */
interface Player {
  readonly address: number;
  readonly settings: Insert;
  readonly builtFrom: string;
  readonly running: Running;
  readonly dry: readonly Line[];
  readonly hosted: readonly InsertChain[];
  readonly memory: Builder;
}

const builtFromOf = (settings: Insert): string =>
  JSON.stringify(effectOf(settings).rebuiltBy?.map((key) => Reflect.get(settings, key)) ?? []);

function follow({ running, hosted }: Pick<Player, "running" | "hosted">, patch: Patch): void {
  for (const chain of hosted) chain.refresh(patch);
  running.update?.(patch);
}

function createPlayer(site: Site, name: string, settings: Insert, memory: Builder): Player {
  const { rig, surroundings } = site;
  const { channels, rateHz } = surroundings;
  const effect = effectOf(settings);
  const latencyFrames = actualFrames(settings, rateHz);
  const state = memory.create(effect.kernel);
  const hosted: InsertChain[] = [];
  const host = (key: string, cells: Located<typeof Chain>, hostInput: number): void => {
    const [audio = 0] = memory.chunks(channels);
    const inserts: Insert[] = Reflect.get(settings, key);
    const chain = new InsertChain({ ...site, name: `${name}/${key}`, audio, hostInput }, inserts, memory);
    memory.set(cells.audio, audio);
    memory.set(cells.slots, chain.address);
    memory.set(cells.count, inserts.length);
    hosted.push(chain);
  };
  const running = effect.build(
    {
      ...surroundings,
      state,
      settings,
      latencyFrames,
      startsLive: rig.patch.isLive,
      key: site.keys.get(name) ?? (namesHostInput(settings) ? site.hostInput : undefined),
      host,
      invite: (guest) => rig.guests.push(guest) - 1,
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
  const unheard = new Patch(rig.heap, rig.patch.rampFrames);
  const dry = [voice.dryLeft, voice.dryRight]
    .slice(0, channels)
    .map((cells, side) => new Line(memory, cells, site.audio + side * CHUNK_BYTES, latencyFrames, true));
  for (const line of dry) line.set(latencyFrames, unheard);
  follow({ running, hosted }, unheard);
  return { address: voice.address, settings, builtFrom: builtFromOf(settings), running, dry, hosted, memory };
}

class InsertSlot {
  /** The wanted one last, after older ones that may still be sounding. */
  private players: Player[] = [];

  constructor(
    private readonly site: Site,
    private readonly name: string,
    readonly cells: Located<typeof Slot>,
  ) {}

  /** Hosted inserts first, as their faults reach the host. */
  get faultCounters(): FaultCounter[] {
    const hosted = this.players.at(-1)?.hosted.flatMap((chain) => chain.faultCounters) ?? [];
    return [...hosted, { name: this.name, cell: this.cells.faults }];
  }

  /** Older players are left as they were, since the new values may make sense only beside the setting that replaced them. */
  refresh(settings: Insert, patch: Patch): void {
    const wanted = this.players.at(-1);
    const isCurrent = wanted?.settings === settings && wanted.builtFrom === builtFromOf(settings);
    if (isCurrent && (wanted.running.canFollow?.() ?? true)) {
      follow(wanted, patch);
      for (const line of wanted.dry) line.set(actualFrames(settings, this.site.rig.rateHz), patch);
    } else {
      const { address } = this.addPlayer(settings);
      patch.set(this.cells.wanted, address);
      if (!patch.isLive) patch.set(this.cells.current, address);
    }
    patch.glide(this.cells.bypass, Number(settings.bypass));
  }

  takeNews(): boolean {
    const { running, hosted = [] } = this.players.at(-1) ?? {};
    return [running?.takeNews?.(), ...hosted.map((chain) => chain.takeNews())].some(Boolean);
  }

  /** Frees the voices that will not sound again. No batch may be on its way. */
  tidy(): void {
    // In the order that a voice passes through them, so that one in passing is not missed.
    const { wanted, incoming, current } = this.cells;
    const inUse = [wanted, incoming, current].map((cell) => this.site.rig.heap.read(cell));
    for (const { address, memory } of this.players) if (!inUse.includes(address)) memory.free();
    this.players = this.players.filter(({ address }) => inUse.includes(address));
    for (const chain of this.players.flatMap(({ hosted }) => hosted)) chain.tidy();
  }

  free(): void {
    for (const { memory } of this.players.splice(0)) memory.free();
  }

  private addPlayer(settings: Insert): Player {
    const memory = new Builder(this.site.rig.heap);
    try {
      const player = createPlayer(this.site, this.name, settings, memory);
      this.players.push(player);
      return player;
    } catch (error) {
      memory.free();
      throw error;
    }
  }
}

/** The inserts of a track, or those that a host runs. It lasts as long as `memory` does. */
export class InsertChain {
  readonly address: number;
  private readonly slots: InsertSlot[];

  constructor(
    site: Site,
    private readonly inserts: readonly Insert[],
    memory: Builder,
  ) {
    this.address = memory.allocate(inserts.length * Slot.bytes);
    this.slots = inserts.map(({ id }, index) => {
      const slot = new InsertSlot(site, `${site.name}/${id}`, locate(Slot, this.address + index * Slot.bytes));
      memory.set(slot.cells.audio, site.audio);
      memory.adopt(slot);
      return slot;
    });
  }

  get steps(): ProgramStep[] {
    return this.slots.map(({ cells }) => step(Slot, cells));
  }

  get faultCounters(): FaultCounter[] {
    return this.slots.flatMap((slot) => slot.faultCounters);
  }

  refresh(patch: Patch): void {
    for (const [index, settings] of this.inserts.entries()) this.slots[index]?.refresh(settings, patch);
  }

  /** Whether any plug-in in it has had something to report since the last call. */
  takeNews(): boolean {
    return this.slots.map((slot) => slot.takeNews()).some(Boolean);
  }

  tidy(): void {
    for (const slot of this.slots) slot.tidy();
  }
}
