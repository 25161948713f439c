/** Meters, painted on canvases. */
import type { RefObject, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { clamp, DYNAMICS, type SectionName } from "../../../../engine/portable.js";
import { type MeterState, meterStateOf, painters } from "../state/meters.js";

type Paint = (ctx: CanvasRenderingContext2D, width: number, height: number) => void;

const FLOOR_DB = -60;
const MAX_REDUCTION_DB = 30;
const COLORS = {
  off: "#090b0d",
  hold: "#f2f5f8",
  clip: "#ff4545",
  unlit: "#2b1518",
  comp: "#ff9d3c",
  gate: "#6f9dff",
} as const;
const ZONES = [
  { fromDb: FLOOR_DB, color: "#35c26f" },
  { fromDb: -18, color: "#dcc93e" },
  { fromDb: -6, color: "#f5803a" },
] as const;
/** The level for screen readers changes in steps of this size, or they would never stop speaking. */
const SPOKEN_STEP_DB = 3;

/** A level's height from 0 to 1. The top of the scale gets more room than the bottom. */
const levelHeight = (db: number): number => clamp(1 - db / FLOOR_DB, 0, 1) ** 1.5;
const reductionHeight = (db: number): number => clamp(db / MAX_REDUCTION_DB, 0, 1) ** 0.7;
const reductionDb = ({ reductionsDb }: MeterState, of: SectionName): number => reductionsDb[DYNAMICS.indexOf(of)] ?? 0;

function useCanvas(paint: Paint, key: string): RefObject<HTMLCanvasElement | null> {
  const ref = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const canvas = ref.current;
    const ctx = canvas?.getContext("2d");
    if (!canvas || !ctx) return undefined;
    const painter = (): void => {
      ctx.clearRect(0, 0, canvas.width, canvas.height);
      paint(ctx, canvas.width, canvas.height);
    };
    const resizes = new ResizeObserver(() => {
      [canvas.width, canvas.height] = [canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio];
      painter();
    });
    // Only what is in view is painted, since a show may have a thousand tracks.
    const visibility = new IntersectionObserver((entries) =>
      painters[entries.at(-1)?.isIntersecting ? "add" : "delete"](painter),
    );
    for (const observer of [resizes, visibility]) observer.observe(canvas);
    return () => {
      for (const observer of [resizes, visibility]) observer.disconnect();
      painters.delete(painter);
    };
  }, [key]);
  return ref;
}

function fill(ctx: CanvasRenderingContext2D, color: string, ...box: [number, number, number, number]): void {
  ctx.fillStyle = color;
  ctx.fillRect(...(box.map(Math.round) as typeof box));
}

/** A column with the clip light on top. */
function paintLevel(ctx: CanvasRenderingContext2D, meter: MeterState, x: number, width: number, height: number): void {
  const lampHeight = Math.min(height / 10, 10 * devicePixelRatio);
  const top = 1.3 * lampHeight;
  const yOf = (db: number): number => Math.round(height - (height - top) * levelHeight(db));
  fill(ctx, meter.hasClipped ? COLORS.clip : COLORS.unlit, x, 0, width, lampHeight);
  fill(ctx, COLORS.off, x, top, width, height);
  for (const { fromDb, color } of ZONES) {
    if (meter.levelDb > fromDb) fill(ctx, color, x, yOf(meter.levelDb), width, yOf(fromDb) - yOf(meter.levelDb));
  }
  if (meter.holdDb > FLOOR_DB)
    fill(ctx, COLORS.hold, x, yOf(meter.holdDb), width, devicePixelRatio * (height > 200 ? 2 : 1));
}

function setAriaValue(canvas: HTMLCanvasElement, db: number, remark = ""): void {
  const spokenDb = SPOKEN_STEP_DB * Math.round(db / SPOKEN_STEP_DB);
  const text = `${spokenDb} dB${remark}`;
  if (canvas.getAttribute("aria-valuetext") === text) return;
  canvas.setAttribute("aria-valuenow", String(spokenDb));
  canvas.setAttribute("aria-valuetext", text);
}

const meterRole = (label: string, min: number, max: number): object => ({
  role: "meter",
  "aria-label": label,
  "aria-valuemin": min,
  "aria-valuemax": max,
  "aria-valuenow": min,
});

/** A track's peak before the fader. Beside it, the compressor's and the gate's reductions, from the top down. */
export function Meter({ track, label }: { track: string; label: string }): VNode {
  const ref = useCanvas((ctx, width, height) => {
    const meter = meterStateOf(track);
    const top = 13 * devicePixelRatio;
    paintLevel(ctx, meter, 0, 0.56 * width, height);
    const barHeight = (of: SectionName): number => (height - top) * reductionHeight(reductionDb(meter, of));
    fill(ctx, COLORS.comp, 0.64 * width, top, 0.2 * width, barHeight("comp"));
    fill(ctx, COLORS.gate, 0.88 * width, top, 0.12 * width, barHeight("gate"));
    setAriaValue(ctx.canvas, clamp(meter.holdDb, FLOOR_DB, 0), meter.hasClipped ? ", has clipped" : "");
  }, track);
  return <canvas ref={ref} class="meter" {...meterRole(label, FLOOR_DB, 0)} />;
}

export function MeterRow({ tracks }: { tracks: readonly string[] }): VNode {
  const ref = useCanvas((ctx, width, height) => {
    const spacing = width / tracks.length;
    for (const [index, track] of tracks.entries())
      paintLevel(ctx, meterStateOf(track), index * spacing, 0.72 * spacing, height);
  }, tracks.join());
  return <canvas ref={ref} class="meter-row" style={{ "--count": tracks.length }} />;
}

export function ReductionMeter({ track, of, label }: { track: string; of: SectionName; label: string }): VNode {
  const ref = useCanvas((ctx, width, height) => {
    const db = reductionDb(meterStateOf(track), of);
    fill(ctx, COLORS.off, 0, 0, width, height);
    fill(ctx, of === "gate" ? COLORS.gate : COLORS.comp, 0, 0, width, height * reductionHeight(db));
    setAriaValue(ctx.canvas, Math.min(db, MAX_REDUCTION_DB));
  }, track);
  return <canvas ref={ref} class="reduction" {...meterRole(label, 0, MAX_REDUCTION_DB)} />;
}
