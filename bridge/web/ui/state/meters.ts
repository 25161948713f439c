/** Meter ballistics, and one animation frame for all meters. Rendering them as components would be too slow. */
import { signal } from "@preact/signals";
import { DYNAMICS, SILENCE_DB } from "../../../../engine/portable.js";
import { client } from "./engine.js";

export class MeterState {
  levelDb: number = SILENCE_DB;
  holdDb: number = SILENCE_DB;
  heldAtMs = 0;
  /** Stays true until `clearClips` is called. */
  hasClipped = false;
  /** In the order of `DYNAMICS`. */
  reductionsDb = DYNAMICS.map(() => 0);
}

const FALL_DB_PER_SECOND = 26;
/** A gate opens at once, so its meter has to be quick. */
const RECOVERY_DB_PER_SECOND = DYNAMICS.map((name) => (name === "gate" ? 320 : 80));
const HOLD_MS = 1500;

const meters = new Map<string, MeterState>();
export const painters = new Set<() => void>();
export const hasClips = signal(false);
let lastMs = 0;
let isPaintDue = false;

export const meterStateOf = (track: string): MeterState => meters.get(track) ?? new MeterState();

/** Compared to skip painting when no meter has moved, which saves a tablet's battery. */
const appearanceOf = ({ heldAtMs: _, ...shown }: MeterState): string => Object.values(shown).join();

function paintSoon(): void {
  if (isPaintDue) return;
  isPaintDue = true;
  requestAnimationFrame(() => {
    isPaintDue = false;
    for (const paint of painters) paint();
  });
}

export function clearClips(): void {
  for (const meter of meters.values()) meter.hasClipped = false;
  hasClips.value = false;
  paintSoon();
}

client.frames$.subscribe(({ tracks }) => {
  const nowMs = performance.now();
  const seconds = (nowMs - lastMs) / 1000;
  lastMs = nowMs;
  let hasMoved = false;
  for (const [index, [peakDb, clipped, ...reductionsDb]] of tracks.entries()) {
    const id = client.tracks[index]?.id ?? "";
    const meter = meterStateOf(id);
    const before = appearanceOf(meter);
    meters.set(id, meter);
    meter.levelDb = Math.max(peakDb, meter.levelDb - FALL_DB_PER_SECOND * seconds);
    if (meter.levelDb >= meter.holdDb || nowMs - meter.heldAtMs > HOLD_MS)
      [meter.holdDb, meter.heldAtMs] = [meter.levelDb, nowMs];
    meter.reductionsDb = reductionsDb.map((db, section) =>
      Math.max(db, (meter.reductionsDb[section] ?? 0) - (RECOVERY_DB_PER_SECOND[section] ?? 0) * seconds),
    );
    if (clipped) meter.hasClipped = hasClips.value = true;
    hasMoved ||= appearanceOf(meter) !== before;
  }
  if (hasMoved) paintSoon();
});

// When the link is lost the meters drop, because a frozen meter would look like a signal.
client.lost$.subscribe(() => {
  for (const [id, { hasClipped }] of meters) meters.set(id, { ...new MeterState(), hasClipped });
  paintSoon();
});
