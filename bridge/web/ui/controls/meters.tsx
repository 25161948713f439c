/** Meters, painted on canvases. */
import type { RefObject, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { clamp, DYNAMICS, type SectionName } from "../../../../engine/portable.js";
import { type Needle, needleOf, painters } from "../state/meters.js";

type Paint = (pen: CanvasRenderingContext2D, width: number, height: number) => void;

const FLOOR_DB = -60;
const MAX_REDUCTION_DB = 30;
const INK = {
  off: "#090b0d",
  hold: "#f2f5f8",
  clip: "#ff4545",
  unlit: "#2b1518",
  comp: "#ff9d3c",
  gate: "#6f9dff",
} as const;
const ZONES = [
  { fromDb: FLOOR_DB, ink: "#35c26f" },
  { fromDb: -18, ink: "#dcc93e" },
  { fromDb: -6, ink: "#f5803a" },
] as const;
/** What is read aloud changes in such steps, or it would never rest. */
const SPOKEN_STEP_DB = 3;

/** The top has more room than the bottom. */
const levelShare = (db: number): number => clamp(1 - db / FLOOR_DB, 0, 1) ** 1.5;
const reductionShare = (db: number): number => clamp(db / MAX_REDUCTION_DB, 0, 1) ** 0.7;
const reductionDb = ({ reductionsDb }: Needle, of: SectionName): number => reductionsDb[DYNAMICS.indexOf(of)] ?? 0;

function useCanvas(paint: Paint, key: string): RefObject<HTMLCanvasElement | null> {
  const ref = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const canvas = ref.current;
    const pen = canvas?.getContext("2d");
    if (!canvas || !pen) return undefined;
    const painter = (): void => {
      pen.clearRect(0, 0, canvas.width, canvas.height);
      paint(pen, canvas.width, canvas.height);
    };
    const sizes = new ResizeObserver(() => {
      [canvas.width, canvas.height] = [canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio];
      painter();
    });
    // Only what is in view is painted, since a show may have a thousand tracks.
    const sight = new IntersectionObserver((entries) =>
      painters[entries.at(-1)?.isIntersecting ? "add" : "delete"](painter),
    );
    for (const observer of [sizes, sight]) observer.observe(canvas);
    return () => {
      for (const observer of [sizes, sight]) observer.disconnect();
      painters.delete(painter);
    };
  }, [key]);
  return ref;
}

function fill(pen: CanvasRenderingContext2D, ink: string, ...box: [number, number, number, number]): void {
  pen.fillStyle = ink;
  pen.fillRect(...(box.map(Math.round) as typeof box));
}

/** A column with the clip light on top. */
function paintLevel(pen: CanvasRenderingContext2D, needle: Needle, x: number, width: number, height: number): void {
  const lampHeight = Math.min(height / 10, 10 * devicePixelRatio);
  const top = 1.3 * lampHeight;
  const yOf = (db: number): number => Math.round(height - (height - top) * levelShare(db));
  fill(pen, needle.hasClipped ? INK.clip : INK.unlit, x, 0, width, lampHeight);
  fill(pen, INK.off, x, top, width, height);
  for (const { fromDb, ink } of ZONES) {
    if (needle.levelDb > fromDb) fill(pen, ink, x, yOf(needle.levelDb), width, yOf(fromDb) - yOf(needle.levelDb));
  }
  if (needle.holdDb > FLOOR_DB)
    fill(pen, INK.hold, x, yOf(needle.holdDb), width, devicePixelRatio * (height > 200 ? 2 : 1));
}

function speak(canvas: HTMLCanvasElement, db: number, remark = ""): void {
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

/** The peak before the fader, and beside it the reductions of the compressor and the gate, from the top down. */
export function Meter({ track, label }: { track: string; label: string }): VNode {
  const ref = useCanvas((pen, width, height) => {
    const needle = needleOf(track);
    const top = 13 * devicePixelRatio;
    paintLevel(pen, needle, 0, 0.56 * width, height);
    fill(pen, INK.comp, 0.64 * width, top, 0.2 * width, (height - top) * reductionShare(reductionDb(needle, "comp")));
    fill(pen, INK.gate, 0.88 * width, top, 0.12 * width, (height - top) * reductionShare(reductionDb(needle, "gate")));
    speak(pen.canvas, clamp(needle.holdDb, FLOOR_DB, 0), needle.hasClipped ? ", has clipped" : "");
  }, track);
  return <canvas ref={ref} class="meter" {...meterRole(label, FLOOR_DB, 0)} />;
}

/** A small meter for each of several tracks. */
export function MeterRow({ tracks }: { tracks: readonly string[] }): VNode {
  const ref = useCanvas((pen, width, height) => {
    const pitch = width / tracks.length;
    for (const [index, track] of tracks.entries())
      paintLevel(pen, needleOf(track), index * pitch, 0.72 * pitch, height);
  }, tracks.join());
  return <canvas ref={ref} class="meter-row" style={{ "--count": tracks.length }} />;
}

export function Reduction({ track, of, label }: { track: string; of: SectionName; label: string }): VNode {
  const ref = useCanvas((pen, width, height) => {
    const db = reductionDb(needleOf(track), of);
    fill(pen, INK.off, 0, 0, width, height);
    fill(pen, of === "gate" ? INK.gate : INK.comp, 0, 0, width, height * reductionShare(db));
    speak(pen.canvas, Math.min(db, MAX_REDUCTION_DB));
  }, track);
  return <canvas ref={ref} class="reduction" {...meterRole(label, 0, MAX_REDUCTION_DB)} />;
}
