import { LiveAudio, startAudioThread } from "../../../engine/audio/live-audio.js";
import { createVitals } from "../../../engine/drivers/common/counters.js";
import { openDevice } from "../../../engine/drivers/index.js";
import { Mixer } from "../../../engine/mixer/mixer.js";
import { treeOf } from "./test-mixer.js";

/** Opens a driver with 64 inputs and 18 outputs for a show. The process must end with `abandonProcess`. */
export async function liveMixer(driver, show, options) {
  const vitals = createVitals();
  const request = { inputs: 64, outputs: 18, connect: false, vitals, warn() {} };
  const opened = await openDevice(driver, request);
  const mixer = new Mixer(treeOf(show, opened.device.rateHz), { ...opened.device, ...options });
  return {
    mixer,
    vitals,
    device: opened.device,
    audio: new LiveAudio(startAudioThread(), mixer, opened, vitals, console.error),
  };
}
