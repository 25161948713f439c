/** Tracks and sends that a fading scene has muted or unmuted. The switch has moved already, and the sound follows slowly. */

import { travelOf, valueAt } from "../../params/taper.js";
import { TRACK } from "../../show/schema/declarations.js";
import type { Show } from "../../show/schema/show.js";
import { isMutedByGroup } from "../addresses/group-levels.js";
import type { Clock } from "./clock.js";

interface Hush {
  readonly isSilent: boolean;
  readonly from: number;
  readonly clock: Clock;
  /** From 0, silent, to 1. */
  openness: number;
}

const UNITY_TRAVEL = travelOf(TRACK.fader, 0);

/** By the address of each track and send. */
export function silencesIn(show: Show): Map<string, boolean> {
  return new Map(
    [...show.tracks].flatMap(([id, { mute, to }]): [string, boolean][] => [
      [`/tracks/${id}`, mute || isMutedByGroup(show, id)],
      ...[...to].map(([target, { on }]): [string, boolean] => [`/tracks/${id}/to/${target}`, !on]),
    ]),
  );
}

export class MuteFades {
  private readonly all = new Map<string, Hush>();

  get isActive(): boolean {
    return this.all.size > 0;
  }

  /** What a switch takes off the level just now. One that has been moved again since acts at once. */
  gainDb(address: string, isSilent: boolean): number {
    const hush = this.all.size > 0 ? this.all.get(address) : undefined;
    if (hush?.isSilent === isSilent) return Number(valueAt(TRACK.fader, hush.openness * UNITY_TRAVEL));
    return isSilent ? -Infinity : 0;
  }

  /** With no clock, what has changed takes effect at once. */
  follow(before: ReadonlyMap<string, boolean>, after: ReadonlyMap<string, boolean>, clock?: Clock): void {
    for (const [address, isSilent] of after) {
      const old = this.all.get(address);
      if (before.get(address) !== !isSilent) continue;
      const from = old?.isSilent === !isSilent ? old.openness : Number(isSilent);
      if (clock) this.all.set(address, { isSilent, from, clock, openness: from });
      else this.all.delete(address);
    }
  }

  release(address: string): void {
    this.all.delete(address);
  }

  /** Returns the addresses that have moved. */
  advance(seconds: number): string[] {
    return [...this.all].map(([address, hush]) => {
      const share = hush.clock.shareAt(seconds);
      hush.openness = hush.from + (Number(!hush.isSilent) - hush.from) * share;
      if (share === 1) this.all.delete(address);
      return address;
    });
  }
}
