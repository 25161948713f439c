/** What a running engine looks out for. Each of these returns a function to call now and then. */

import { describeFault } from "../mixer/meters.js";
import type { Mixer } from "../mixer/mixer.js";
import { LIMITS } from "../params/limits.js";
import { METER_PERIOD_MS, type Status } from "../protocol/messages.js";
import { outboardUses } from "../show/routing/channels.js";
import type { Show } from "../show/schema/show.js";
import { MICROPHONE_CURE } from "../system/microphone-permission.js";

type Warn = (message: string) => void;

const FAULT_REPEAT_MS = 10_000;
const DEAD_INPUT_MS = 3000;

/** Names each fault, but no more often than a person would want to read it. */
export function faultReporter(mixer: Mixer, warn: Warn): () => void {
  const reportedAt = new Map<string, number>();
  return () => {
    for (const name of mixer.faults.takeNew()) {
      if (performance.now() - (reportedAt.get(name) ?? -Infinity) < FAULT_REPEAT_MS) continue;
      reportedAt.set(name, performance.now());
      warn(describeFault(name));
    }
  };
}

/** Without permission for the microphone, macOS gives exact silence and no error. A real input always has some noise. */
export function deadInputReporter({ heap, inputs }: Mixer, warn: Warn): () => void {
  const { address, channels, channelStrideBytes } = inputs.buffer;
  const hasSignal = (_: unknown, channel: number): boolean =>
    heap.floats(address + channel * channelStrideBytes, LIMITS.minBlockFrames).some((sample) => sample !== 0);
  let pollsLeft = channels > 0 ? DEAD_INPUT_MS / METER_PERIOD_MS : 0;
  return () => {
    if (pollsLeft === 0 || Array.from({ length: channels }).some(hasSignal)) pollsLeft = 0;
    else if (--pollsLeft === 0) warn(`every input is perfectly silent. ${MICROPHONE_CURE}`);
  };
}

/** The way through outboard gear takes some blocks, and so changes with them. */
export function tripReporter(show: Show, status: () => Status, last: Status | undefined, warn: Warn): () => void {
  let known = last ?? status();
  return () => {
    const now = status();
    if (now.rate === known.rate && now.block === known.block) return;
    known = now;
    for (const { user } of outboardUses(show, "output"))
      warn(`/tracks/${user}: the rate or the block has changed. Ping it again.`);
  };
}
