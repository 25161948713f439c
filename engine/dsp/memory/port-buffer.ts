/** What a driver and the mixer agree on about the samples that they exchange. */

export interface PortFormat {
  readonly inputs: number;
  readonly outputs: number;
  readonly maxBlockFrames: number;
  /** Where it is not, more channels may come later. */
  readonly interleaved: boolean;
}

/** Where a driver finds its samples in the shared memory. */
export interface PortBuffer {
  readonly address: number;
  channels: number;
  readonly channelStrideBytes: number;
}
