/** Reads the hardware's latency from JACK, and declares that of our ports, so that a DAW can align what it records. */
import { enclosingRange, type FrameRange, type PortLatencies } from "../../latency/frame-range.js";
import { noOpFunction, type Pointer } from "../../system/native.js";
import { DIRECTIONS, type Direction } from "../common/driver.js";
import type { Client } from "./client.js";
import type { JackPorts } from "./ports.js";

/** Capture latency flows from our inputs to our outputs, and playback latency back from our outputs. */
const MODE_FROM = { inputs: 0, outputs: 1 } as const;
const OPPOSITE = { inputs: "outputs", outputs: "inputs" } as const;
/** Limits the updates in a row: with an output cabled back to an input, each would add the loop's latency again. */
const MAX_ROUNDS = 3;
const NONE: FrameRange = [0, 0];

export class JackLatency {
  private declared?: PortLatencies;
  private rounds = 0;

  /** Construct before the client is activated. */
  constructor(
    private readonly client: Client,
    private readonly ports: JackPorts,
  ) {
    // With no callback, JACK would overwrite our figures as if the mix took no time.
    client.call("int jack_set_latency_callback(void*, void*, void*)", noOpFunction(), null);
  }

  /** The capture latency of the card's first input plus the playback latency of its first output. */
  get hardwareFrames(): number {
    const [inFrames = 0, outFrames = 0] = DIRECTIONS.map((direction) => {
      const port = this.client.portByName(this.ports.peersOf(direction)[0] ?? "");
      return port ? this.rangeOf(port, direction)[1] : 0;
    });
    return inFrames + outFrames;
  }

  async declare(own: PortLatencies): Promise<void> {
    if (own !== this.declared) [this.declared, this.rounds] = [own, 0];
    const changes = DIRECTIONS.flatMap((direction) => {
      const from = OPPOSITE[direction];
      const cabled = this.ports[from].ports.filter((port) => this.client.func("int jack_port_connected(void*)")(port));
      const [min, max] = enclosingRange(cabled.map((port) => this.rangeOf(port, from))) ?? NONE;
      return this.ports[direction].ports.flatMap((port, index) => {
        const [ownMin, ownMax] = own[direction].get(index + 1) ?? NONE;
        const range = Uint32Array.of(min + ownMin, max + ownMax);
        return range.join() === this.rangeOf(port, from).join() ? [] : [{ port, mode: MODE_FROM[from], range }];
      });
    });
    this.rounds = changes.length === 0 ? 0 : this.rounds + 1;
    if (changes.length === 0 || this.rounds > MAX_ROUNDS) return;
    const setRange = this.client.func("void jack_port_set_latency_range(void*, int, void*)");
    for (const { port, mode, range } of changes) setRange(port, mode, range);
    await this.client.callAsync("int jack_recompute_total_latencies(void*)");
  }

  private rangeOf(port: Pointer, from: Direction): FrameRange {
    const range = new Uint32Array(2);
    this.client.func("void jack_port_get_latency_range(void*, int, void*)")(port, MODE_FROM[from], range);
    return [range[0] ?? 0, range[1] ?? 0];
  }
}
