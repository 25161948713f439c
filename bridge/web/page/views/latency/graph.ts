/** Lays the routing out from left to right, with what each step costs or waits. */
import { layout as arrange, Graph } from "@dagrejs/dagre";
import type { Layout, TrackLayout } from "../../../../../engine/portable.js";
import { labelOf } from "../../state/desk.js";

interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Line {
  readonly text: string;
  readonly frames: number;
  /** An insert's own latency, a delay that makes up for others', or a group's total. */
  readonly kind: "latency" | "delay" | "total";
}

/** Its point is its middle. */
export interface Box extends Point {
  readonly id: string;
  readonly lines: readonly Line[];
  readonly width: number;
  readonly height: number;
}

export interface Arrow {
  readonly from: string;
  readonly to: string;
  readonly frames: number;
  /** The processor, if it is a key. */
  readonly via?: string;
}

export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly Box[];
  readonly arrows: readonly (Arrow & { readonly path: string })[];
}

const BOX_PX = { width: 200, bare: 44, line: 20 } as const;

export function arrowsOf({ plan }: Layout): Arrow[] {
  return [
    ...Object.entries(plan.tracks).flatMap(([from, { od }]) =>
      Object.entries(od).map(([to, frames]) => ({ from, to, frames })),
    ),
    ...plan.keys.map(({ from, to, processor, delay }) => ({ from, to, frames: delay, via: processor })),
  ];
}

/** A track, and all that it hears. */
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

/** Level at each point, so that it leaves and meets a box squarely. */
const curveThrough = (points: readonly Point[]): string =>
  points
    .map(({ x, y }, index) => {
      const last = points[index - 1];
      return last ? `C${(last.x + x) / 2} ${last.y} ${(last.x + x) / 2} ${y} ${x} ${y}` : `M${x} ${y}`;
    })
    .join("");

/** `arrows` are those between the tracks that are shown. */
export function drawingOf(
  layout: Layout,
  shown: ReadonlySet<string>,
  arrows: readonly Arrow[],
  gapPx: number,
): Drawing {
  const graph = new Graph({ multigraph: true }).setGraph({ rankdir: "LR", nodesep: 8, edgesep: 10, ranksep: gapPx });
  const boxes = layout.tracks
    .filter(({ id }) => shown.has(id))
    .map((track) => {
      const lines = linesOf(track, layout, arrows);
      return { id: track.id, lines, x: 0, y: 0, width: BOX_PX.width, height: BOX_PX.bare + lines.length * BOX_PX.line };
    });
  // Ids such as "constructor" would upset the library's own tables.
  const nameOf = (id: string): string => `track ${id}`;
  for (const box of boxes) graph.setNode(nameOf(box.id), box);
  const edges = arrows.map((arrow) => ({ ...arrow, points: [] as Point[] }));
  for (const [index, edge] of edges.entries()) graph.setEdge(nameOf(edge.from), nameOf(edge.to), edge, `e${index}`);
  arrange(graph);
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
