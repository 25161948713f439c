/** JACK's latencies: the hardware's, and those of our ports, by which a DAW places what it records from us. */
import { type FrameRange, type PortLatencies, spanOf } from "../../latency/frame-range.js";
import { doNothing, type Pointer } from "../../system/native.js";
import { SIDES, type Side } from "../common/driver.js";
import type { Client } from "./client.js";
import type { JackPorts } from "./ports.js";

/** Capture latency flows from our inputs to our outputs, and playback latency back from our outputs. */
const MODE_FROM = { inputs: 0, outputs: 1 } as const;
const OTHER = { inputs: "outputs", outputs: "inputs" } as const;
/** Where an output is wired back to an input, each round would add the loop once more. */
const MAX_ROUNDS = 3;
const NONE: FrameRange = [0, 0];

export class JackLatency {
  private declared?: PortLatencies;
  private rounds = 0;

  /** Call it before the client is activated. */
  constructor(
    private readonly client: Client,
    private readonly ports: JackPorts,
  ) {
    // With no callback, JACK would overwrite our figures as if the mix took no time.
    client.call("int jack_set_latency_callback(void*, void*, void*)", doNothing(), null);
  }

  /** From the card's first input to its first output. */
  get hardwareFrames(): number {
    const [inFrames = 0, outFrames = 0] = SIDES.map((side) => {
      const port = this.client.portByName(this.ports.peersOf(side)[0] ?? "");
      return port ? this.rangeOf(port, side)[1] : 0;
    });
    return inFrames + outFrames;
  }

  async declare(own: PortLatencies): Promise<void> {
    if (own !== this.declared) [this.declared, this.rounds] = [own, 0];
    const due = SIDES.flatMap((side) => {
      const from = OTHER[side];
      const wired = this.ports[from].ports.filter((port) => this.client.func("int jack_port_connected(void*)")(port));
      const [least, most] = spanOf(wired.map((port) => this.rangeOf(port, from))) ?? NONE;
      return this.ports[side].ports.flatMap((port, index) => {
        const [ownLeast, ownMost] = own[side].get(index + 1) ?? NONE;
        const range = Uint32Array.of(least + ownLeast, most + ownMost);
        return range.join() === this.rangeOf(port, from).join() ? [] : [{ port, mode: MODE_FROM[from], range }];
      });
    });
    this.rounds = due.length === 0 ? 0 : this.rounds + 1;
    if (due.length === 0 || this.rounds > MAX_ROUNDS) return;
    const setRange = this.client.func("void jack_port_set_latency_range(void*, int, void*)");
    for (const { port, mode, range } of due) setRange(port, mode, range);
    await this.client.request("int jack_recompute_total_latencies(void*)");
  }

  private rangeOf(port: Pointer, from: Side): FrameRange {
    const range = new Uint32Array(2);
    this.client.func("void jack_port_get_latency_range(void*, int, void*)")(port, MODE_FROM[from], range);
    return [range[0] ?? 0, range[1] ?? 0];
  }
}
