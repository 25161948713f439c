/** Sets the sends and the pan of each track. */
import { equalPowerPan } from "../../params/units.js";
import { MAIN } from "../../show/schema/declarations.js";
import { isAudible } from "./draft.js";
import { type Losses, signedDb, type Warn } from "./losses.js";
import { type DeskSend, type DeskTap, NEAREST_TAPS } from "./sends.js";
import type { Channel } from "./stereo-links.js";

/** The sends of a channel's strips to one mix, merged into one. `pans` has each strip's pan. */
interface ChannelSend extends Omit<DeskSend, "pan" | "target"> {
  readonly target: Channel;
  readonly pans: readonly number[];
}

/** Warns if, on this channel, our nearest tap sounds different from the desk's. */
export function checkTap({ strips: [strip], track }: Channel, tap: DeskTap, warn: Warn): void {
  const { hpf, gate, comp, delay } = track;
  const isFiltered = hpf?.on || delay;
  if (tap === "IN/LC" && isFiltered) warn("Taps at IN/LC are input taps, before the low cut and delay");
  if (tap === "<-EQ" && (isFiltered || gate?.on || (comp?.on && strip.isCompBeforeEq))) {
    warn("Pre-EQ taps are input taps, before the low cut, delay and dynamics");
  }
  if (tap === "EQ->" && comp?.on && !strip.isCompBeforeEq) {
    warn("Post-EQ taps are pre-fader taps, after the compressor");
    const makeupDb = Number(comp.makeup.toFixed(1));
    if (makeupDb > 0)
      warn("Post-EQ taps gain the make-up, so quiet sounds are louder in those mixes", signedDb(makeupDb));
  }
}

/** Converts a stereo pair's pans to a balance: the weaker side keeps its power, and the other stays at unity. */
function panOf(pans: readonly number[]): number {
  if (pans.length === 1) return pans[0] as number;
  const [left, right] = [0, 1].map((side) => Math.hypot(...pans.map((pan) => equalPowerPan(pan)[side] as number)));
  const balance = Math.min(right as number, 1) - Math.min(left as number, 1);
  return Math.round(balance * 100) / 100;
}

/** Drops the send to the right side of a linked bus, which repeats the left's and has no track to go to. */
function mergeSends({ strips }: Channel, channels: readonly Channel[]): ChannelSend[] {
  return strips[0].sends.flatMap((send, index) => {
    const target = channels.find(({ id }) => id === send.target);
    const sides = strips.map(({ sends }) => sends[index] as DeskSend);
    const level = Math.min(...sides.map((side) => side.level));
    const pans = sides.map(({ pan }) => pan);
    return target ? [{ target, tap: send.tap, on: sides.every(({ on }) => on), level, pans }] : [];
  });
}

function setPan(channel: Channel, audible: readonly ChannelSend[], warn: Warn): void {
  const { strips, track } = channel;
  const panned = audible.filter(({ target }) => target.isStereo);
  // A balance would tilt the output of a pair, which the desk's pans do not.
  const isOutputPair = strips.length === 2 && channel.isPatched;
  const stripPans = strips.map(({ pan }) => pan);
  const pan = isOutputPair ? 0 : panOf(channel.id === MAIN ? stripPans : (panned[0]?.pans ?? stripPans));
  track.pan = pan;
  for (const { pans } of panned) {
    if (panOf(pans) !== pan) warn("Sends have no pan of their own, and follow the track's");
    if (pans.length === 2 && (pans[0] !== -1 || pans[1] !== 1)) {
      warn("Pairs that were not panned hard left and right are full width, with a balance");
    }
  }
}

/** A send that is fully down is kept if its mix is in use, so that it can be raised in the show. */
export function connectSends(channels: readonly Channel[], losses: Losses): void {
  const merged = new Map(channels.map((channel) => [channel, mergeSends(channel, channels)]));
  const inUse = new Set([...merged.values()].flatMap((all) => all.filter(isAudible).map(({ target }) => target)));
  for (const [channel, all] of merged) {
    const warn = losses.of(channel.id);
    for (const { target, level, tap, on } of all) {
      const isKept = target.id === MAIN ? on : level > -Infinity || (on && inUse.has(target));
      if (isKept) channel.track.to.set(target.id, { level, tap: NEAREST_TAPS[tap], on });
    }
    const audible = all.filter(isAudible);
    setPan(channel, audible, warn);
    for (const { target, tap } of audible) {
      checkTap(channel, tap, warn);
      if (channel.isStereo && !target.isStereo) warn("Stereo tracks reach mono mixes as (L+R)/2, up to 6 dB lower");
    }
  }
}
