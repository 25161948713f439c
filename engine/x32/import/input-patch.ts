/** Which socket feeds each of the desk's input slots, and which input of the interface stands for it. */
import { type Line, upTo } from "../file/line.js";
import type { Scene } from "../file/scene.js";
import { type Lose, signedDb } from "./losses.js";

/** By their names in a routing block. Sockets are numbered through all of them, from 1, as in user routing. */
const PORTS = {
  AN: { name: "local", first: 1, count: 32 },
  A: { name: "AES50-A", first: 33, count: 48 },
  B: { name: "AES50-B", first: 81, count: 48 },
  CARD: { name: "card", first: 129, count: 32 },
  AUX: { name: "aux", first: 161, count: 6 },
  TALK: { name: "talkback", first: 167, count: 2 },
  USB: { name: "USB", first: 169, count: 2 },
};
type Port = (typeof PORTS)["AN"];

const HEAD_AMPS = PORTS.CARD.first - 1;
const BLOCK_SLOTS = 8;
const BLOCKS = 4;
const NO_SOCKET = 0;

const portOf = (socket: number): Port | undefined => Object.values(PORTS).findLast(({ first }) => first <= socket);
const socketsOf = ({ first, count }: Port): number[] => upTo(count).map((number) => first + number - 1);

function blockOf(scene: Scene, routing: Line, index: number): number[] {
  return routing.read(index, "a block of inputs such as AN1-8", (word) => {
    const [, name = "", from, to] = /^([A-Z]+)([1-9]\d*)-(\d+)$/.exec(word) ?? [];
    const user = name === "UIN" ? scene.line("/config/userrout/in") : undefined;
    const port = PORTS[name as keyof typeof PORTS] as Port | undefined;
    const all = user?.words.map((_, slot) => user.whole(slot, PORTS.USB.first - 1)) ?? (port ? socketsOf(port) : []);
    const block = all.slice(Number(from) - 1, Number(to));
    const fits = index < BLOCKS ? block.length === BLOCK_SLOTS : block.length > 0 && block.length <= PORTS.AUX.count;
    return fits ? block : undefined;
  });
}

export class Sockets {
  /** By slot, from 0: the four blocks, the aux inputs and the USB player. */
  private readonly slots: readonly number[];
  private readonly inputs = new Map<number, number>();

  constructor(private readonly scene: Scene) {
    const isPlayback = scene.optional("/config/routing")?.choice(0, ["REC", "PLAY"]) === "PLAY";
    const routing = scene.line(`/config/routing/${isPlayback ? "PLAY" : "IN"}`);
    const blocks = upTo(BLOCKS).flatMap((block) => blockOf(scene, routing, block - 1));
    const remapped = blockOf(scene, routing, BLOCKS);
    this.slots = [...blocks, ...remapped, ...socketsOf(PORTS.AUX).slice(remapped.length), ...socketsOf(PORTS.USB)];

    // One port's numbers can be kept. Those of several would clash, so then the slots' numbers stand in.
    const [port, second] = new Set(blocks.filter((socket) => socket !== NO_SOCKET).map(portOf));
    for (const socket of this.slots) {
      if (port && !second && portOf(socket) === port) this.inputs.set(socket, socket - port.first + 1);
    }
    for (const [index, socket] of this.slots.entries()) {
      if (socket === NO_SOCKET || this.inputs.has(socket)) continue;
      const taken = [...this.inputs.values()];
      this.inputs.set(socket, taken.includes(index + 1) ? Math.max(...taken) + 1 : index + 1);
    }
  }

  /** For a slot from 1, as a strip's source names it: its input, if it has one. */
  inputOf(slot: number, lose: Lose): number[] {
    if (slot > this.slots.length) lose("Channels fed by a bus or an effect have no input");
    const input = this.inputs.get(this.slots[slot - 1] ?? NO_SOCKET);
    return input === undefined ? [] : [input];
  }

  /** The gain and phantom power of the head amp behind an input, if it has one: those that are in use. */
  headAmpOf(input: number): string[] | undefined {
    const [socket = Infinity] = [...this.inputs].find(([, number]) => number === input) ?? [];
    if (socket > HEAD_AMPS) return undefined;
    const line = this.scene.line(`/headamp/${String(socket - 1).padStart(3, "0")}`);
    const gainDb = line.number(0, [-12, 60]);
    return [...(gainDb === 0 ? [] : [signedDb(gainDb)]), ...(line.isOn(1) ? ["48 V"] : [])];
  }

  /** Such as "1-32 for AES50-A 1-32, 33-34 for card 1-2". */
  describe(): string {
    const runs: { port: Port; input: number; socket: number; count: number }[] = [];
    for (const [socket, input] of [...this.inputs].sort(([, a], [, b]) => a - b)) {
      const [run, port] = [runs.at(-1), portOf(socket) as Port];
      if (run?.port === port && run.input + run.count === input && run.socket + run.count === socket) run.count += 1;
      else runs.push({ port, input, socket, count: 1 });
    }
    const span = (first: number, count: number): string => (count > 1 ? `${first}-${first + count - 1}` : `${first}`);
    return runs
      .map(({ port, input, socket, count }) => {
        return `${span(input, count)} for ${port.name} ${span(socket - port.first + 1, count)}`;
      })
      .join(", ");
  }
}
