// One place in a track's insert chain. It bypasses its effect, contains its faults, and replaces it with another
// instance, which first runs unheard until it has filled up and is then crossfaded in.

import { CHUNK_BYTES, EffectIo, Slot, Voice } from "shared";
import { copy, recalled, record } from "./buffer.as";
import { runStep } from "./dispatch";
import { cleaned, countFault, isSound } from "./guard.as";
import { advance, crossfade, firstValues, startRamp } from "./ramp.as";
import { root } from "./root.as";
import { add, mul, splat } from "./vector.as";

const NEARLY_READY_RAMPS: i32 = 5;

/** Silences a faulty effect and starts it afresh; otherwise applies the fade that follows such a restart. */
function contain(slot: Slot, voice: Voice, io: EffectIo, frames: i32): void {
  const start = voice.level.value;
  const slope = advance(voice.level, frames);
  let sound = i32x4.splat(-1);
  for (let channel = 0; channel < io.channels; channel++) {
    let level = firstValues(start, slope);
    for (let at = io.audio + channel * CHUNK_BYTES, end = at + frames * 4; at < end; at += 16) {
      const x = v128.load(at);
      sound = v128.and(sound, isSound(x));
      v128.store(at, cleaned(mul(x, level)));
      level = add(level, splat(4 * slope));
    }
  }
  if (i32x4.all_true(sound)) return;
  memory.fill(io.audio, 0, io.channels * CHUNK_BYTES);
  memory.fill(io.history, 0, io.historyBytes);
  startRamp(voice.level, 0, 1);
  countFault(slot.faultsAddress);
}

/** Leaves the voice's sound in its own buffer. A bypassed effect keeps running, so that it can return at any time. */
function play(slot: Slot, voice: Voice, bypass: f32, bypassSlope: f32, frames: i32): EffectIo {
  const io = EffectIo.at(voice.effect.state);
  for (let channel = 0; channel < io.channels; channel++) {
    const input = slot.audio + channel * CHUNK_BYTES;
    copy(io.audio + channel * CHUNK_BYTES, input, frames);
    record(channel === 0 ? voice.dryLeft : voice.dryRight, input, frames);
  }
  runStep(voice.effect, frames);
  contain(slot, voice, io, frames);
  if (bypass === 0 && bypassSlope === 0) return io;
  for (let channel = 0; channel < io.channels; channel++) {
    const wet = io.audio + channel * CHUNK_BYTES;
    const dry = recalled(channel === 0 ? voice.dryLeft : voice.dryRight, voice.latencyFrames + frames);
    if (bypass === 1 && bypassSlope === 0) copy(wet, dry, frames);
    else crossfade(wet, wet, dry, bypass, bypassSlope, frames);
  }
  return io;
}

/**
 * A setting that was withdrawn must not be heard seconds later. One that is nearly ready goes ahead, or a knob that
 * keeps turning would never be heard at all.
 */
function isStale(slot: Slot): bool {
  return slot.incoming !== slot.wanted && Voice.at(slot.incoming).warmUpFrames > NEARLY_READY_RAMPS * root().rampFrames;
}

export function process(slot: Slot, frames: i32): void {
  if (slot.incoming !== 0 && isStale(slot)) slot.incoming = 0;
  if (slot.incoming === 0 && slot.wanted !== slot.current) {
    slot.incoming = slot.wanted;
    startRamp(slot.handover, 0, 1);
  }
  const bypass = slot.bypass.value;
  const bypassSlope = advance(slot.bypass, frames);
  const io = play(slot, Voice.at(slot.current), bypass, bypassSlope, frames);

  if (slot.incoming !== 0) {
    const incoming = Voice.at(slot.incoming);
    const next = play(slot, incoming, bypass, bypassSlope, frames);
    if (incoming.warmUpFrames > 0) {
      incoming.warmUpFrames -= frames;
    } else {
      const start = slot.handover.value;
      const slope = advance(slot.handover, frames);
      for (let at = 0; at < io.channels * CHUNK_BYTES; at += CHUNK_BYTES) {
        crossfade(io.audio + at, io.audio + at, next.audio + at, start, slope, frames);
      }
    }
  }
  for (let at = 0; at < io.channels * CHUNK_BYTES; at += CHUNK_BYTES) copy(slot.audio + at, io.audio + at, frames);

  // Last of all, because the control thread frees the old voice as soon as it sees this.
  if (slot.incoming !== 0 && slot.handover.remainingFrames === 0) {
    atomic.store<usize>(slot.currentAddress, slot.incoming);
    atomic.store<usize>(slot.incomingAddress, 0);
  }
}
