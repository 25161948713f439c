/** Fades for the tracks and sends that a scene mutes or unmutes. The switch changes at once, and the level follows. */
import { travelOf, valueAt } from "../../params/taper.js";
import { TRACK } from "../../show/schema/declarations.js";
import type { Show } from "../../show/schema/show.js";
import { isMutedByGroup } from "../addresses/group-levels.js";
import type { FadeTimer } from "./fade-timer.js";

interface MuteFade {
  readonly isMuted: boolean;
  readonly from: number;
  readonly timer: FadeTimer;
  /** The position of an imaginary fader, from 0 (silent) to 1 (unity). */
  position: number;
}

const UNITY_TRAVEL = travelOf(TRACK.fader, 0);

/** Whether each of these tracks, and each of its sends, is muted, by its address. */
export function muteStatesOf(show: Show, ids: Iterable<string>): Map<string, boolean> {
  const states = new Map<string, boolean>();
  for (const id of ids) {
    const track = show.tracks.get(id);
    if (track) states.set(`/tracks/${id}`, track.mute || isMutedByGroup(show, id));
    for (const [target, { on }] of track?.to ?? []) states.set(`/tracks/${id}/to/${target}`, !on);
  }
  return states;
}

export class MuteFades {
  private readonly fades = new Map<string, MuteFade>();

  get isActive(): boolean {
    return this.fades.size > 0;
  }

  /** The gain that a mute applies now. A mute that has been switched again during its fade acts at once. */
  gainDb(address: string, isMuted: boolean): number {
    const fade = this.fades.size > 0 ? this.fades.get(address) : undefined;
    if (fade?.isMuted === isMuted) return Number(valueAt(TRACK.fader, fade.position * UNITY_TRAVEL));
    return isMuted ? -Infinity : 0;
  }

  /** Starts a fade for each mute that has changed. Without a timer, the changes take effect at once. */
  update(before: ReadonlyMap<string, boolean>, after: ReadonlyMap<string, boolean>, timer?: FadeTimer): void {
    for (const [address, isMuted] of after) {
      const old = this.fades.get(address);
      if (before.get(address) !== !isMuted) continue;
      const from = old?.isMuted === !isMuted ? old.position : Number(isMuted);
      if (timer) this.fades.set(address, { isMuted, from, timer, position: from });
      else this.fades.delete(address);
    }
  }

  release(address: string): void {
    this.fades.delete(address);
  }

  /** Returns the addresses whose gain has moved. */
  advance(seconds: number): string[] {
    return [...this.fades].map(([address, fade]) => {
      const progress = fade.timer.progressAt(seconds);
      fade.position = fade.from + (Number(!fade.isMuted) - fade.from) * progress;
      if (progress === 1) this.fades.delete(address);
      return address;
    });
  }
}
