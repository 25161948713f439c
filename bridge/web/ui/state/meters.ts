/** Meter ballistics, and one animation frame for all the meters. They bypass the components, which would be too slow. */
import { signal } from "@preact/signals";
import { DYNAMICS, SILENCE_DB } from "../../../../engine/portable.js";
import { client } from "./engine.js";

export interface Needle {
  levelDb: number;
  holdDb: number;
  heldAtMs: number;
  /** Stays until it is cleared. */
  hasClipped: boolean;
  /** In the order of `DYNAMICS`. */
  reductionsDb: number[];
}

const FALL_DB_PER_SECOND = 26;
/** A gate opens at once, so its meter has to be quick. */
const RECOVERY_DB_PER_SECOND = DYNAMICS.map((name) => (name === "gate" ? 320 : 80));
const HOLD_MS = 1500;

const atRest = (): Needle => ({
  levelDb: SILENCE_DB,
  holdDb: SILENCE_DB,
  heldAtMs: 0,
  hasClipped: false,
  reductionsDb: DYNAMICS.map(() => 0),
});

const needles = new Map<string, Needle>();
export const painters = new Set<() => void>();
export const hasClips = signal(false);
let lastMs = 0;
let isPaintDue = false;

export const needleOf = (track: string): Needle => needles.get(track) ?? atRest();

/** Meters that stand still cost a tablet's battery nothing. */
const looksOf = ({ heldAtMs: _, ...shown }: Needle): string => Object.values(shown).join();

function paintSoon(): void {
  if (isPaintDue) return;
  isPaintDue = true;
  requestAnimationFrame(() => {
    isPaintDue = false;
    for (const paint of painters) paint();
  });
}

export function clearClips(): void {
  for (const needle of needles.values()) needle.hasClipped = false;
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
    const needle = needleOf(id);
    const before = looksOf(needle);
    needles.set(id, needle);
    needle.levelDb = Math.max(peakDb, needle.levelDb - FALL_DB_PER_SECOND * seconds);
    if (needle.levelDb >= needle.holdDb || nowMs - needle.heldAtMs > HOLD_MS)
      [needle.holdDb, needle.heldAtMs] = [needle.levelDb, nowMs];
    needle.reductionsDb = reductionsDb.map((db, place) =>
      Math.max(db, (needle.reductionsDb[place] ?? 0) - (RECOVERY_DB_PER_SECOND[place] ?? 0) * seconds),
    );
    if (clipped) needle.hasClipped = hasClips.value = true;
    hasMoved ||= looksOf(needle) !== before;
  }
  if (hasMoved) paintSoon();
});

// A meter that stood still would look like a signal.
client.lost$.subscribe(() => {
  for (const [id, { hasClipped }] of needles) needles.set(id, { ...atRest(), hasClipped });
  paintSoon();
});
