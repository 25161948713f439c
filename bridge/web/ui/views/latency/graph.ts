/** Lays out the routing graph from left to right, with the latency or compensation delay of each step. */
import { layout as arrange, Graph } from "@dagrejs/dagre";
import type { Layout, TrackLayout } from "../../../../../engine/portable.js";
import { labelOf } from "../../state/engine.js";

interface Point {
  readonly x: number;
  readonly y: number;
}

interface Line {
  readonly text: string;
  readonly frames: number;
  /** An insert's own latency, a compensation delay, or a delay group's total. */
  readonly kind: "latency" | "delay" | "total";
}

/** One track of the graph. `x` and `y` are the centre of its box. */
export interface Box extends Point {
  readonly id: string;
  /** Tracks with the same lines and arrows, which this box stands for. */
  readonly alike: readonly string[];
  readonly lines: readonly Line[];
  readonly width: number;
  readonly height: number;
}

interface Arrow {
  readonly from: string;
  readonly to: string;
  readonly frames: number;
  /** For a key: the processor that it controls. */
  readonly via?: string;
}

export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly Box[];
  readonly arrows: readonly (Arrow & { readonly path: string })[];
}

const MAX_ALIKE = 4;
const BOX_PX = { width: 200, bare: 44, line: 20 } as const;

export function arrowsOf({ plan }: Layout): Arrow[] {
  return [
    ...Object.entries(plan.tracks).flatMap(([from, { od }]) =>
      Object.entries(od).map(([to, frames]) => ({ from, to, frames })),
    ),
    ...plan.keys.map(({ from, to, processor, delay }) => ({ from, to, frames: delay, via: processor })),
  ];
}

/** A track, and every track that reaches it by sends or keys. */
export function upstreamOf(track: string, arrows: readonly Arrow[]): Set<string> {
  const found = new Set([track]);
  for (const id of found) for (const { from, to } of arrows) if (to === id) found.add(from);
  return found;
}

function linesOf({ id, input, inserts }: TrackLayout, { plan }: Layout, arrows: readonly Arrow[]): Line[] {
  const output = plan.outputs.find(({ track }) => track === id);
  const delay = (text: string, frames = 0): Line[] => (frames > 0 ? [{ text, frames, kind: "delay" }] : []);
  return [
    ...delay("Input", input.length > 0 ? plan.tracks[id]?.ind : 0),
    ...inserts.map(({ id: text, frames }): Line => ({ text, frames, kind: "latency" })),
    ...arrows.flatMap(({ from, to, via, frames }) =>
      from === id ? delay(`${via ? "Key of" : "To"} ${labelOf(to).name}`, frames) : [],
    ),
    ...delay("Output", output?.delay),
    ...(output
      ? [{ text: `Group ${output.group}`, frames: plan.groups[output.group] ?? 0, kind: "total" } as const]
      : []),
  ];
}

/** The boxes to draw. More than `MAX_ALIKE` identical channels share one box, since most channels are alike. */
function boxesOf(layout: Layout, shown: ReadonlySet<string>, arrows: readonly Arrow[]): Omit<Box, keyof Point>[] {
  const receivers = new Set(arrows.map(({ to }) => to));
  const bySignature = new Map<string, Omit<Box, keyof Point>[]>();
  for (const track of layout.tracks.filter(({ id }) => shown.has(id))) {
    const outgoing = arrows.filter(({ from }) => from === track.id);
    const lines = linesOf(track, layout, outgoing);
    const signature = receivers.has(track.id)
      ? track.id
      : JSON.stringify([lines, outgoing.map(({ to, via }) => [to, via])]);
    const height = BOX_PX.bare + lines.length * BOX_PX.line;
    const box = { id: track.id, alike: [], lines, width: BOX_PX.width, height };
    bySignature.set(signature, [...(bySignature.get(signature) ?? []), box]);
  }
  return [...bySignature.values()].flatMap((boxes) =>
    boxes.length > MAX_ALIKE
      ? boxes.slice(0, 1).map((box) => ({ ...box, alike: boxes.slice(1).map(({ id }) => id) }))
      : boxes,
  );
}

/** An SVG path that is horizontal at each point, so that it leaves and meets a box at a right angle. */
const curveThrough = (points: readonly Point[]): string =>
  points
    .map(({ x, y }, index) => {
      const last = points[index - 1];
      return last ? `C${(last.x + x) / 2} ${last.y} ${(last.x + x) / 2} ${y} ${x} ${y}` : `M${x} ${y}`;
    })
    .join("");

/** Returns undefined if the drawing would have more than `maxArrows`. */
export function drawingOf(layout: Layout, shown: ReadonlySet<string>, maxArrows: number): Drawing | undefined {
  const between = arrowsOf(layout).filter(({ from, to }) => shown.has(from) && shown.has(to));
  const boxes = boxesOf(layout, shown, between).map((box) => ({ ...box, x: 0, y: 0 }));
  const drawn = new Set(boxes.map(({ id }) => id));
  const arrows = between.filter(({ from }) => drawn.has(from));
  if (arrows.length > maxArrows) return undefined;
  const graph = new Graph({ multigraph: true }).setGraph({
    rankdir: "LR",
    align: "UL",
    nodesep: 8,
    edgesep: 10,
    ranksep: innerWidth / 8,
  });
  // The prefix keeps ids such as "constructor" from breaking dagre's lookup objects.
  const nameOf = (id: string): string => `track ${id}`;
  for (const box of boxes) graph.setNode(nameOf(box.id), box);
  const edges = arrows.map((arrow) => ({ ...arrow, points: [] as Point[] }));
  for (const [index, edge] of edges.entries()) graph.setEdge(nameOf(edge.from), nameOf(edge.to), edge, `e${index}`);
  // Keep the show's order: a track is easier to find in it than in the order with the fewest crossings.
  arrange(graph, { disableOptimalOrderHeuristic: true });
  const columns = new Set(boxes.map(({ x }) => x));
  const sidesOf = ({ x, y }: Point): Point[] => [-0.5, 0.5].map((side) => ({ x: x + side * BOX_PX.width, y }));
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    boxes,
    arrows: edges.map(({ from, to, via, frames, points }) => {
      const [first, last] = [from, to].map((id) => graph.node(nameOf(id)) as Point) as [Point, Point];
      const passed = points.slice(1, -1).filter(({ x }) => columns.has(x));
      return { from, to, via, frames, path: curveThrough([first, ...passed, last].flatMap(sidesOf).slice(1, -1)) };
    }),
  };
}
