/** The spectra of a channel and the reference, summed over windows. */

export interface WindowSpectra {
  readonly reference: Float64Array;
  readonly channel: Float64Array;
  /** The reference's spectrum in the previous window, if that window was analysed. */
  readonly previous?: Float64Array;
}

/** Adds `second` times the conjugate of `first` to `sums`, bin by bin. */
function addProducts(sums: Float64Array, first: Float64Array, second: Float64Array): void {
  for (let at = 0; at < sums.length; at += 2) {
    const a = first[at] ?? 0;
    const b = first[at + 1] ?? 0;
    const c = second[at] ?? 0;
    const d = second[at + 1] ?? 0;
    sums[at] = (sums[at] ?? 0) + a * c + b * d;
    sums[at + 1] = (sums[at + 1] ?? 0) + a * d - b * c;
  }
}

export class Spectra {
  windows = 0;
  /** The cross-spectrum, real and imaginary parts in turn. Its phase falls with frequency when the channel is later. */
  readonly cross: Float64Array;
  readonly referencePower: Float64Array;
  readonly channelPower: Float64Array;
  /** The squared magnitude that `cross` reaches by chance, for unrelated signals with these levels in each window. */
  readonly chancePower: Float64Array;
  /** The cross-spectrum of the reference with its own previous window, laid out like `cross`. */
  readonly phaseAdvance: Float64Array;
  private readonly all: Float64Array;

  constructor(
    readonly bins: number,
    parts: readonly Spectra[] = [],
  ) {
    this.all = new Float64Array(7 * bins);
    this.cross = this.all.subarray(0, 2 * bins);
    this.referencePower = this.all.subarray(2 * bins, 3 * bins);
    this.channelPower = this.all.subarray(3 * bins, 4 * bins);
    this.chancePower = this.all.subarray(4 * bins, 5 * bins);
    this.phaseAdvance = this.all.subarray(5 * bins);
    for (const { all, windows } of parts) {
      for (let index = 0; index < all.length; index++) this.all[index] = (this.all[index] ?? 0) + (all[index] ?? 0);
      this.windows += windows;
    }
  }

  add({ reference, channel, previous }: WindowSpectra): void {
    const { referencePower, channelPower, chancePower } = this;
    addProducts(this.cross, reference, channel);
    if (previous) addProducts(this.phaseAdvance, previous, reference);
    for (let bin = 0; bin < this.bins; bin++) {
      const x = (reference[2 * bin] ?? 0) ** 2 + (reference[2 * bin + 1] ?? 0) ** 2;
      const y = (channel[2 * bin] ?? 0) ** 2 + (channel[2 * bin + 1] ?? 0) ** 2;
      referencePower[bin] = (referencePower[bin] ?? 0) + x;
      channelPower[bin] = (channelPower[bin] ?? 0) + y;
      chancePower[bin] = (chancePower[bin] ?? 0) + x * y;
    }
    this.windows += 1;
  }
}
