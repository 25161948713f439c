/** The spectra of a channel and the reference, summed over windows. */

export interface WindowSpectra {
  readonly reference: Float64Array;
  readonly channel: Float64Array;
  /** The reference in the window before, if that was heard. */
  readonly earlier?: Float64Array;
}

/** Adds the second times the conjugate of the first, bin by bin. */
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
  /** Real and imaginary parts in turn. Its phase falls with frequency when the channel is later. */
  readonly cross: Float64Array;
  readonly referencePower: Float64Array;
  readonly channelPower: Float64Array;
  /** The squared size that `cross` reaches by chance, between unrelated signals with these levels in each window. */
  readonly chance: Float64Array;
  /** The reference against itself a window earlier, as `cross` is the channel against it. */
  readonly turn: Float64Array;
  private readonly all: Float64Array;

  constructor(
    readonly bins: number,
    parts: readonly Spectra[] = [],
  ) {
    this.all = new Float64Array(7 * bins);
    this.cross = this.all.subarray(0, 2 * bins);
    this.referencePower = this.all.subarray(2 * bins, 3 * bins);
    this.channelPower = this.all.subarray(3 * bins, 4 * bins);
    this.chance = this.all.subarray(4 * bins, 5 * bins);
    this.turn = this.all.subarray(5 * bins);
    for (const { all, windows } of parts) {
      for (let index = 0; index < all.length; index++) this.all[index] = (this.all[index] ?? 0) + (all[index] ?? 0);
      this.windows += windows;
    }
  }

  add({ reference, channel, earlier }: WindowSpectra): void {
    const { referencePower, channelPower, chance } = this;
    addProducts(this.cross, reference, channel);
    if (earlier) addProducts(this.turn, earlier, reference);
    for (let bin = 0; bin < this.bins; bin++) {
      const x = (reference[2 * bin] ?? 0) ** 2 + (reference[2 * bin + 1] ?? 0) ** 2;
      const y = (channel[2 * bin] ?? 0) ** 2 + (channel[2 * bin + 1] ?? 0) ** 2;
      referencePower[bin] = (referencePower[bin] ?? 0) + x;
      channelPower[bin] = (channelPower[bin] ?? 0) + y;
      chance[bin] = (chance[bin] ?? 0) + x * y;
    }
    this.windows += 1;
  }
}
