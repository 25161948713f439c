import { LiveAudio, startAudioThread } from "../../../engine/audio/live-audio.js";
import { createCounters } from "../../../engine/drivers/common/counters.js";
import { openDevice } from "../../../engine/drivers/index.js";
import { Mixer } from "../../../engine/mixer/mixer.js";
import { treeOf } from "./test-mixer.js";

/** Opens a driver with 64 inputs and 18 outputs for a show. The process must end with `exitImmediately`. */
export async function liveMixer(driver, show, options) {
  const counters = createCounters();
  const request = { inputs: 64, outputs: 18, connect: false, counters, warn() {} };
  const opened = await openDevice(driver, request);
  const mixer = new Mixer(treeOf(show, opened.device.rateHz), { ...opened.device, ...options });
  return {
    mixer,
    counters,
    device: opened.device,
    audio: new LiveAudio(startAudioThread(), mixer, opened, counters, console.error),
  };
}
