/** Our JACK ports and what they are wired to. */

import { LIMITS } from "../../params/limits.js";
import type { Pointer } from "../../system/native.js";
import { UserError } from "../../util/errors.js";
import type { Handoff } from "../callback/handoff.js";
import type { Chosen } from "../common/choose-devices.js";
import {
  type Cable,
  type Cabling,
  type Counts,
  type DeviceRequest,
  SIDES,
  type Side,
  warnOfShortage,
} from "../common/driver.js";
import { hardwarePorts, portsOf, standardCard } from "./cards.js";
import { AUDIO_PORT, type Client, PORT } from "./client.js";

/** Shared with whatever copies the audio. Ports may be added while it runs. */
export interface PortTable {
  readonly pointers: BigUint64Array;
  readonly count: Int32Array;
}

const REGISTER = "void* jack_port_register(void*, const char*, const char*, unsigned long, unsigned long)";
/** A client that is closing loses its cables a moment before its ports. */
const UNPLUGGED_POLLS = 2;

/** After a restart, how long other programs are given to come back too. */
const RETURN_MS = 60_000;

interface Known {
  readonly cable: Cable;
  /** Until when it is plugged in as soon as it can be. */
  awaitedUntilMs: number;
  missedPolls: number;
}

const keyOf = ({ from, to }: Cable): string => `${from}\n${to}`;

const newTable = (): PortTable => ({
  pointers: new BigUint64Array(new SharedArrayBuffer(8 * LIMITS.channels)),
  count: new Int32Array(new SharedArrayBuffer(4)),
});

class PortRow {
  readonly ports: Pointer[] = [];
  /** How many have been offered to the hardware. */
  wired = 0;

  constructor(
    private readonly isInput: boolean,
    readonly table: PortTable = newTable(),
  ) {}

  /** What registers the next port. */
  get nextArguments(): unknown[] {
    return [this.nameOf(this.ports.length), AUDIO_PORT, this.isInput ? PORT.input : PORT.output, 0];
  }

  add(port: Pointer | null): void {
    const { ports, table } = this;
    if (!port) throw new UserError(`JACK has no room for port ${this.nameOf(ports.length)}. Raise its --port-max.`);
    table.pointers[ports.length] = port;
    Atomics.store(table.count, 0, ports.push(port));
  }

  cableTo(index: number, peer: string): Cable {
    const own = `:${this.nameOf(index)}`;
    return this.isInput ? { from: peer, to: own } : { from: own, to: peer };
  }

  private nameOf(index: number): string {
    return `${this.isInput ? "in" : "out"}_${index + 1}`;
  }
}

/**
 * Remembers every cable for a restart, and waits for hardware that has gone. A program that ends is forgotten, as the next
 * of its name may want other cables. In a cable our own name is left out.
 */
export class JackPorts {
  readonly inputs: PortRow;
  readonly outputs: PortRow;
  private readonly known = new Map<string, Known>();
  private readonly cards: Chosen<string>;

  constructor(
    private readonly client: Client,
    private readonly request: DeviceRequest,
    private readonly named: Chosen<string>,
    handoff?: Handoff,
  ) {
    const cabling = request.route?.cabling;
    this.cards = { ...cabling?.cards, ...Object.fromEntries(Object.entries(named).filter(([, name]) => name)) };
    this.inputs = new PortRow(true, handoff && { pointers: handoff.inputPorts, count: handoff.inputs });
    this.outputs = new PortRow(false, handoff && { pointers: handoff.outputPorts, count: handoff.outputs });
    for (const side of SIDES) {
      while (this[side].ports.length < request[side])
        this[side].add(client.call(REGISTER, ...this[side].nextArguments));
      this[side].wired = Math.min(cabling?.[side] ?? 0, request[side]);
    }
    for (const cable of cabling?.cables ?? []) {
      const awaitedUntilMs = cable.isToHardware ? Infinity : performance.now() + RETURN_MS;
      this.known.set(keyOf(cable), { cable, awaitedUntilMs, missedPolls: 0 });
    }
  }

  async widen(counts: Counts): Promise<void> {
    for (const side of SIDES) {
      while (this[side].ports.length < counts[side]) {
        this[side].add(await this.client.request(REGISTER, ...this[side].nextArguments));
      }
    }
    await this.wireNew();
  }

  /** The card's ports for one side. Once a card has been picked it is kept, whatever else is plugged in later. */
  peersOf(side: Side): string[] {
    const { client, cards, request } = this;
    // A device that lacks one direction does not borrow it from another.
    if (request.device === undefined) {
      cards.outputs ??= standardCard(client, "outputs");
      cards.inputs ??= standardCard(client, "inputs", cards.outputs);
    }
    return portsOf(client, cards[side], side);
  }

  /** Wires the ports that are new to the card, in order. */
  async wireNew(): Promise<void> {
    const { request, inputs, outputs, cards } = this;
    if (!request.connect || [inputs, outputs].every(({ wired, ports }) => wired === ports.length)) return;
    const [sources, sinks] = [this.peersOf("inputs"), this.peersOf("outputs")];
    const name = [...new Set([cards.inputs, cards.outputs].filter(Boolean))].map((card) => `"${card}"`).join(" with ");
    warnOfShortage(
      { ...request, inputs: inputs.ports.length, outputs: outputs.ports.length },
      { name: name || "the JACK hardware", inputs: sources.length, outputs: sinks.length },
    );
    for (const [side, peers] of [
      [inputs, sources],
      [outputs, sinks],
    ] as const) {
      for (; side.wired < side.ports.length; side.wired++) {
        const peer = peers[side.wired];
        if (peer !== undefined) await this.plug(side.cableTo(side.wired, peer));
      }
    }
  }

  /** Every cable that is plugged in, or waits for a port. */
  async poll(): Promise<Cabling> {
    const { client, known } = this;
    const plugged = new Set<string>();
    let devicePorts: string[] | undefined;
    const hardware = (): string[] => {
      devicePorts ??= SIDES.flatMap((side) => [
        ...hardwarePorts(client, side),
        ...portsOf(client, this.named[side], side),
      ]);
      return devicePorts;
    };
    for (const side of [this.inputs, this.outputs]) {
      for (const [index, port] of side.ports.entries()) {
        for (const peer of client.connectionsOf(port)) {
          const cable = side.cableTo(index, peer.startsWith(`${client.name}:`) ? peer.slice(client.name.length) : peer);
          const isToHardware = known.get(keyOf(cable))?.cable.isToHardware ?? hardware().includes(peer);
          plugged.add(keyOf(cable));
          known.set(keyOf(cable), { cable: { ...cable, isToHardware }, awaitedUntilMs: 0, missedPolls: 0 });
        }
      }
    }
    for (const [key, state] of known) {
      if (plugged.has(key)) continue;
      const { cable } = state;
      const hasPorts = [cable.from, cable.to].every((end) => client.portByName(this.wholeName(end)));
      if (!hasPorts && cable.isToHardware) state.awaitedUntilMs = Infinity;
      if (performance.now() > state.awaitedUntilMs) {
        if (++state.missedPolls >= UNPLUGGED_POLLS) known.delete(key);
      } else if (hasPorts) {
        // This fails for as long as the port's client is not ready for cables.
        await this.plug(cable, true);
      }
    }
    return {
      inputs: this.inputs.wired,
      outputs: this.outputs.wired,
      cards: { ...this.cards },
      cables: [...known.values()].map(({ cable }) => cable),
    };
  }

  private wholeName(end: string): string {
    return end.startsWith(":") ? this.client.name + end : end;
  }

  private async plug(cable: Cable, isQuiet = false): Promise<void> {
    const [from, to] = [cable.from, cable.to].map((end) => this.wholeName(end));
    const isPlugged = (await this.client.request("int jack_connect(void*, const char*, const char*)", from, to)) === 0;
    if (!isPlugged && !isQuiet)
      this.request.warn(`JACK did not connect ${from} to ${to}. Use jack_connect or a patch bay.`);
  }
}
