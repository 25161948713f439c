/** The layout of the sample buffers that a driver and the mixer exchange. */

export interface PortFormat {
  readonly inputs: number;
  readonly outputs: number;
  readonly maxBlockFrames: number;
  /** Only buffers that are not interleaved can gain channels later. */
  readonly interleaved: boolean;
}

/** Where a driver finds its samples in the shared memory. */
export interface PortBuffer {
  readonly address: number;
  channels: number;
  readonly channelStrideBytes: number;
}
