/** The words through which the audio thread and the control thread see how the other is doing. */
export const VITAL = {
  /** Set by the control thread. */
  stop: 0,
  /** These four gather until the control thread takes them. */
  frames: 1,
  busyNs: 2,
  dropouts: 3,
  /** Those that the driver has told of, which may be the same ones. */
  reportedDropouts: 4,
  /** The size of the latest block, and so 0 until audio runs. */
  blockFrames: 5,
  /** Counted by JACK when its server ends. */
  shutdowns: 6,
} as const;

export function createVitals(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * Object.keys(VITAL).length));
}
