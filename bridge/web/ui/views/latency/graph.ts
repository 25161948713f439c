/** Lays the routing out from left to right, with what each step costs or waits. */
import { layout as arrange, Graph } from "@dagrejs/dagre";
import type { Layout, TrackLayout } from "../../../../../engine/portable.js";
import { labelOf } from "../../state/engine.js";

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
  /** Tracks that are just like it, and are not drawn. */
  readonly alike: readonly string[];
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

/** Each shown track that is drawn, with those that it stands for: a desk's channels are mostly alike. */
function standInsOf(layout: Layout, shown: ReadonlySet<string>, arrows: readonly Arrow[]): Omit<Box, keyof Point>[] {
  const fed = new Set(arrows.map(({ to }) => to));
  const kinds = new Map<string, Omit<Box, keyof Point>[]>();
  for (const track of layout.tracks.filter(({ id }) => shown.has(id))) {
    const own = arrows.filter(({ from }) => from === track.id);
    const lines = linesOf(track, layout, own);
    const kind = fed.has(track.id) ? track.id : JSON.stringify([lines, own.map(({ to, via }) => [to, via])]);
    const box = {
      id: track.id,
      alike: [],
      lines,
      width: BOX_PX.width,
      height: BOX_PX.bare + lines.length * BOX_PX.line,
    };
    kinds.set(kind, [...(kinds.get(kind) ?? []), box]);
  }
  return [...kinds.values()].flatMap((boxes) =>
    boxes.length > MAX_ALIKE
      ? boxes.slice(0, 1).map((box) => ({ ...box, alike: boxes.slice(1).map(({ id }) => id) }))
      : boxes,
  );
}

/** Level at each point, so that it leaves and meets a box squarely. */
const curveThrough = (points: readonly Point[]): string =>
  points
    .map(({ x, y }, index) => {
      const last = points[index - 1];
      return last ? `C${(last.x + x) / 2} ${last.y} ${(last.x + x) / 2} ${y} ${x} ${y}` : `M${x} ${y}`;
    })
    .join("");

/** Nothing if it would have more than `maxArrows`. */
export function drawingOf(layout: Layout, shown: ReadonlySet<string>, maxArrows: number): Drawing | undefined {
  const between = arrowsOf(layout).filter(({ from, to }) => shown.has(from) && shown.has(to));
  const boxes = standInsOf(layout, shown, between).map((box) => ({ ...box, x: 0, y: 0 }));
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
  // Ids such as "constructor" would upset the library's own tables.
  const nameOf = (id: string): string => `track ${id}`;
  for (const box of boxes) graph.setNode(nameOf(box.id), box);
  const edges = arrows.map((arrow) => ({ ...arrow, points: [] as Point[] }));
  for (const [index, edge] of edges.entries()) graph.setEdge(nameOf(edge.from), nameOf(edge.to), edge, `e${index}`);
  // The show's order is easier to search than one with the fewest crossings.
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
