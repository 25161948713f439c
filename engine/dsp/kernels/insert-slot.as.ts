// One place in a chain of inserts. It bypasses its effect, contains its faults, and replaces it with another
// instance, which first runs unheard until it has filled up and is then crossfaded in.

import { CHUNK_BYTES, EffectIo, Slot, Voice } from "shared";
import { copy, copyChannels } from "../primitives/buffer.as";
import { cleaned, countFault, isChunkSound } from "../primitives/guard.as";
import { advance, crossfade, firstValues, mixIn, startRamp } from "../primitives/ramp.as";
import { root } from "../primitives/root.as";
import { add, mul, splat } from "../primitives/vector.as";
import { process as delay } from "./delay.as";
import { runStep } from "./dispatch";

const NEARLY_READY_RAMPS: i32 = 5;

/** Silences a faulty effect and starts it afresh; otherwise applies the fade that follows such a restart. */
function contain(slot: Slot, voice: Voice, io: EffectIo, frames: i32): void {
  if (!isChunkSound(io.audio, io.channels, frames)) {
    memory.fill(io.audio, 0, io.channels * CHUNK_BYTES);
    memory.fill(io.history, 0, io.historyBytes);
    startRamp(voice.level, 0, 1);
    countFault(slot.faultsAddress);
    return;
  }
  const start = voice.level.value;
  const slope = advance(voice.level, frames);
  for (let channel = 0; channel < io.channels; channel++) {
    let level = firstValues(start, slope);
    for (let at = io.audio + channel * CHUNK_BYTES, end = at + frames * 4; at < end; at += 16) {
      v128.store(at, cleaned(mul(v128.load(at), level)));
      level = add(level, splat(4 * slope));
    }
  }
}

/** Leaves the voice's sound in its own buffer. A bypassed effect keeps running, so that it can return at any time. */
function play(slot: Slot, voice: Voice, bypass: f32, bypassSlope: f32, frames: i32): EffectIo {
  const io = EffectIo.at(voice.effect.state);
  copyChannels(io.audio, slot.audio, io.channels, frames);
  const faults = root().faults;
  runStep(voice.effect, frames);
  // A filter or a compressor mends itself, and has no name of its own here.
  if (root().faults !== faults) countFault(slot.faultsAddress);
  contain(slot, voice, io, frames);
  for (let channel = 0; channel < io.channels; channel++) {
    const dry = channel === 0 ? voice.dryLeft : voice.dryRight;
    delay(dry, frames);
    const wet = io.audio + channel * CHUNK_BYTES;
    if (bypass === 1 && bypassSlope === 0) copy(wet, dry.output, frames);
    else if (bypass !== 0 || bypassSlope !== 0) crossfade(wet, wet, dry.output, bypass, bypassSlope, frames);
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
  const hasFailed = EffectIo.at(Voice.at(slot.current).effect.state).hasFailed !== 0;
  if (hasFailed && slot.bypass.target !== 1) startRamp(slot.bypass, slot.bypass.value, 1);
  const bypass = slot.bypass.value;
  const bypassSlope = advance(slot.bypass, frames);
  const io = play(slot, Voice.at(slot.current), bypass, bypassSlope, frames);

  if (slot.incoming !== 0) {
    const incoming = Voice.at(slot.incoming);
    const next = play(slot, incoming, bypass, bypassSlope, frames);
    if (incoming.warmUpFrames > 0) {
      incoming.warmUpFrames -= frames;
    } else {
      mixIn(io.audio, next.audio, io.channels, slot.handover, frames);
    }
  }
  copyChannels(slot.audio, io.audio, io.channels, frames);

  // Last of all, because the control thread frees the old voice as soon as it sees this.
  if (slot.incoming !== 0 && slot.handover.remainingFrames === 0) {
    atomic.store<usize>(slot.currentAddress, slot.incoming);
    atomic.store<usize>(slot.incomingAddress, 0);
  }
}
