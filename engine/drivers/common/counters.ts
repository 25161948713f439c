/** The indices of the shared counters, through which the audio thread and the control thread watch each other. */
export const COUNTER = {
  /** Set by the control thread. */
  stop: 0,
  /** The next four add up until the control thread reads and resets them. */
  frames: 1,
  busyNs: 2,
  dropouts: 3,
  /** The dropouts that the driver reported. The same dropout may also be in `dropouts`. */
  reportedDropouts: 4,
  /** The size of the latest block; 0 until audio runs. */
  blockFrames: 5,
  /** JACK adds one when its server ends. */
  shutdowns: 6,
} as const;

export function createCounters(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * Object.keys(COUNTER).length));
}
