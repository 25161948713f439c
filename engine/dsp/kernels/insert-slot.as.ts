// One place in a chain of inserts. The slot bypasses its effect, contains its faults, and can replace it: the new
// instance runs unheard until it has warmed up, and is then crossfaded in.
import { CHUNK_BYTES, EffectIo, Slot, SlotEffect } from "shared";
import { copy, copyChannels } from "../primitives/buffer.as";
import { countFault, isChunkValid, sanitize } from "../primitives/guard.as";
import { advanceRamp, crossfade, mixIn, rampValues, startRamp } from "../primitives/ramp.as";
import { root } from "../primitives/root.as";
import { add, mul, splat } from "../primitives/vector.as";
import { process as delay } from "./delay.as";
import { runStep } from "./dispatch";

const NEARLY_READY_RAMPS: i32 = 5;

/** Silences and resets an effect that gave an invalid sample. Otherwise applies the fade-in that follows a reset. */
function containFaults(slot: Slot, instance: SlotEffect, io: EffectIo, frames: i32): void {
  if (!isChunkValid(io.audio, io.channels, frames)) {
    memory.fill(io.audio, 0, io.channels * CHUNK_BYTES);
    memory.fill(io.history, 0, io.historyBytes);
    startRamp(instance.level, 0, 1);
    countFault(slot.faultsAddress);
    return;
  }
  const start = instance.level.value;
  const slope = advanceRamp(instance.level, frames);
  for (let channel = 0; channel < io.channels; channel++) {
    let level = rampValues(start, slope);
    for (let at = io.audio + channel * CHUNK_BYTES, end = at + frames * 4; at < end; at += 16) {
      v128.store(at, sanitize(mul(v128.load(at), level)));
      level = add(level, splat(4 * slope));
    }
  }
}

/** Leaves the output in the effect's own buffer. A bypassed effect keeps running, so that it can return at once. */
function runEffect(slot: Slot, instance: SlotEffect, bypass: f32, bypassSlope: f32, frames: i32): EffectIo {
  const io = EffectIo.at(instance.effect.state);
  copyChannels(io.audio, slot.audio, io.channels, frames);
  const faults = root().faults;
  runStep(instance.effect, frames);
  // A filter or compressor inside the effect recovers by itself. Count its fault here, where it has a name.
  if (root().faults !== faults) countFault(slot.faultsAddress);
  containFaults(slot, instance, io, frames);
  for (let channel = 0; channel < io.channels; channel++) {
    const dry = channel === 0 ? instance.dryLeft : instance.dryRight;
    delay(dry, frames);
    const wet = io.audio + channel * CHUNK_BYTES;
    if (bypass === 1 && bypassSlope === 0) copy(wet, dry.output, frames);
    else if (bypass !== 0 || bypassSlope !== 0) crossfade(wet, wet, dry.output, bypass, bypassSlope, frames);
  }
  return io;
}

/**
 * Whether to drop an incoming effect that is no longer wanted, so that an old setting is not heard seconds later. An
 * effect that is nearly ready goes ahead, or a knob that keeps turning would never be heard.
 */
function isStale(slot: Slot): bool {
  return (
    slot.incoming !== slot.wanted && SlotEffect.at(slot.incoming).warmUpFrames > NEARLY_READY_RAMPS * root().rampFrames
  );
}

export function process(slot: Slot, frames: i32): void {
  if (slot.incoming !== 0 && isStale(slot)) slot.incoming = 0;
  if (slot.incoming === 0 && slot.wanted !== slot.current) {
    slot.incoming = slot.wanted;
    startRamp(slot.handover, 0, 1);
  }
  const hasFailed = EffectIo.at(SlotEffect.at(slot.current).effect.state).hasFailed !== 0;
  if (hasFailed && slot.bypass.target !== 1) startRamp(slot.bypass, slot.bypass.value, 1);
  const bypass = slot.bypass.value;
  const bypassSlope = advanceRamp(slot.bypass, frames);
  const io = runEffect(slot, SlotEffect.at(slot.current), bypass, bypassSlope, frames);

  if (slot.incoming !== 0) {
    const incoming = SlotEffect.at(slot.incoming);
    const next = runEffect(slot, incoming, bypass, bypassSlope, frames);
    if (incoming.warmUpFrames > 0) {
      incoming.warmUpFrames -= frames;
    } else {
      mixIn(io.audio, next.audio, io.channels, slot.handover, frames);
    }
  }
  copyChannels(slot.audio, io.audio, io.channels, frames);

  // This comes last, because the control thread frees the old effect as soon as it sees the change.
  if (slot.incoming !== 0 && slot.handover.remainingFrames === 0) {
    atomic.store<usize>(slot.currentAddress, slot.incoming);
    atomic.store<usize>(slot.incomingAddress, 0);
  }
}
