/** The sends and pan of each track. */

import { equalPower } from "../../params/units.js";
import { MAIN } from "../../show/schema/declarations.js";
import { isHeard } from "./draft.js";
import { type Lose, type Losses, signedDb } from "./losses.js";
import { type DeskSend, type DeskTap, NEAREST_TAPS } from "./sends.js";
import type { Channel } from "./stereo-links.js";

/** A send from all the strips of a channel, with the pan of each. */
interface Feed extends Omit<DeskSend, "pan" | "target"> {
  readonly target: Channel;
  readonly pans: readonly number[];
}

/** Says how the nearest tap differs from the desk's, if it does on this channel. */
export function checkTap({ strips: [strip], track }: Channel, tap: DeskTap, lose: Lose): void {
  const { hpf, gate, comp, delay } = track;
  const isFiltered = hpf?.on || delay;
  if (tap === "IN/LC" && isFiltered) lose("Taps at IN/LC are input taps, before the low cut and delay");
  if (tap === "<-EQ" && (isFiltered || gate?.on || (comp?.on && strip.isCompBeforeEq))) {
    lose("Pre-EQ taps are input taps, before the low cut, delay and dynamics");
  }
  if (tap === "EQ->" && comp?.on && !strip.isCompBeforeEq) {
    lose("Post-EQ taps are pre-fader taps, after the compressor");
    const makeupDb = Number(comp.makeup.toFixed(1));
    if (makeupDb > 0)
      lose("Post-EQ taps gain the make-up, so quiet sounds are louder in those mixes", signedDb(makeupDb));
  }
}

/** A pair's pans as a balance: the weaker side keeps its power, and the other stays at unity. */
function panOf(pans: readonly number[]): number {
  if (pans.length === 1) return pans[0] as number;
  const [left, right] = [0, 1].map((side) => Math.hypot(...pans.map((pan) => equalPower(pan)[side] as number)));
  const balance = Math.min(right as number, 1) - Math.min(left as number, 1);
  return Math.round(balance * 100) / 100;
}

/** The send to the right side of a linked bus repeats the left's, and has no track to go to. */
function feedsOf({ strips }: Channel, channels: readonly Channel[]): Feed[] {
  return strips[0].sends.flatMap((send, index) => {
    const target = channels.find(({ id }) => id === send.target);
    const sides = strips.map(({ sends }) => sends[index] as DeskSend);
    const level = Math.min(...sides.map((side) => side.level));
    const pans = sides.map(({ pan }) => pan);
    return target ? [{ target, tap: send.tap, on: sides.every(({ on }) => on), level, pans }] : [];
  });
}

function setPan(channel: Channel, heard: readonly Feed[], lose: Lose): void {
  const { strips, track } = channel;
  const panned = heard.filter(({ target }) => target.isStereo);
  // A balance would tilt the output of a pair, which the desk's pans do not.
  const isOutputPair = strips.length === 2 && channel.isPatched;
  const own = strips.map(({ pan }) => pan);
  const pan = isOutputPair ? 0 : panOf(channel.id === MAIN ? own : (panned[0]?.pans ?? own));
  track.pan = pan;
  for (const { pans } of panned) {
    if (panOf(pans) !== pan) lose("Sends have no pan of their own, and follow the track's");
    if (pans.length === 2 && (pans[0] !== -1 || pans[1] !== 1)) {
      lose("Pairs that were not panned hard left and right are full width, with a balance");
    }
  }
}

/** A send that is down is kept if its mix is in use, so that it can be raised in the show. */
export function connectSends(channels: readonly Channel[], losses: Losses): void {
  const feeds = new Map(channels.map((channel) => [channel, feedsOf(channel, channels)]));
  const inUse = new Set([...feeds.values()].flatMap((all) => all.filter(isHeard).map(({ target }) => target)));
  for (const [channel, all] of feeds) {
    const lose = losses.of(channel.id);
    for (const { target, level, tap, on } of all) {
      const isKept = target.id === MAIN ? on : level > -Infinity || (on && inUse.has(target));
      if (isKept) channel.track.to.set(target.id, { level, tap: NEAREST_TAPS[tap], on });
    }
    const heard = all.filter(isHeard);
    setPan(channel, heard, lose);
    for (const { target, tap } of heard) {
      checkTap(channel, tap, lose);
      if (channel.isStereo && !target.isStereo) lose("Stereo tracks reach mono mixes as (L+R)/2, up to 6 dB lower");
    }
  }
}
