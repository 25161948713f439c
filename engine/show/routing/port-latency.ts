/** The latency plan as the interface's channels see it. */

import { type FrameRange, type PortLatencies, spanOf } from "../../latency/frame-range.js";
import { arrowsBy, levelsOf } from "../../latency/order.js";
import type { NodePlan, Plan } from "../../latency/plan.js";
import type { Show } from "../schema/show.js";

const later = (range: FrameRange | undefined, frames: number): FrameRange | undefined =>
  range && [range[0] + frames, range[1] + frames];

export function portLatencies(show: Show, plan: Plan): PortLatencies {
  // Without compensation, each path takes only as long as its inserts.
  const waiting = (frames = 0): number => (show.pdc.on ? frames : 0);
  const nodeOf = (id: string): NodePlan => plan.nodes.get(id) as NodePlan;
  const sends = plan.edges
    .filter(({ via }) => via === "send")
    .map(({ from, to, tap, delay }) => ({
      from,
      to,
      frames: (tap === "input" ? 0 : nodeOf(from).latency) + waiting(delay),
    }));
  const [feedsOf, sendsOf] = [arrowsBy("to", sends), arrowsBy("from", sends)];
  const order = levelsOf([...plan.nodes.keys()], sends).flat();
  const ports = { inputs: new Map<number, FrameRange>(), outputs: new Map<number, FrameRange>() };
  const note = (side: keyof PortLatencies, numbers: readonly number[] = [], range?: FrameRange): void => {
    for (const number of numbers) if (range) ports[side].set(number, spanOf([ports[side].get(number), range]) ?? range);
  };
  const inputFrames = (id: string): number => waiting(nodeOf(id).start);
  const outputFrames = (id: string): number => nodeOf(id).latency + waiting(nodeOf(id).outputDelay);

  const sinceInputs = new Map<string, FrameRange | undefined>();
  for (const id of order) {
    const { input = [], output } = show.tracks.get(id) ?? {};
    const fed = feedsOf(id).map(({ from, frames }) => later(sinceInputs.get(from), frames));
    const isSource = input.length > 0 || fed.length === 0;
    sinceInputs.set(id, spanOf([...fed, isSource ? later([0, 0], inputFrames(id)) : undefined]));
    note("outputs", output, later(sinceInputs.get(id), outputFrames(id)));
  }
  const untilOutputs = new Map<string, FrameRange | undefined>();
  for (const id of order.toReversed()) {
    const { input, output = [] } = show.tracks.get(id) ?? {};
    const sent = sendsOf(id).map(({ to, frames }) => later(untilOutputs.get(to), frames));
    untilOutputs.set(id, spanOf([...sent, output.length > 0 ? later([0, 0], outputFrames(id)) : undefined]));
    note("inputs", input, later(untilOutputs.get(id), inputFrames(id)));
  }
  // The cue may listen at any point of any path.
  note("outputs", show.cue.output, spanOf([[0, 0], ...ports.outputs.values()]));
  return ports;
}
