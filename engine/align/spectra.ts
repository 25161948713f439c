/** The spectra of a channel and the reference, summed over windows. */

export class Spectra {
  windows = 0;
  /** Real and imaginary parts in turn. Its phase falls with frequency when the channel is later. */
  readonly cross: Float64Array;
  readonly referencePower: Float64Array;
  readonly channelPower: Float64Array;
  /** The squared size that `cross` reaches by chance, between unrelated signals with these levels in each window. */
  readonly chance: Float64Array;
  private readonly all: Float64Array;

  constructor(
    readonly bins: number,
    parts: readonly Spectra[] = [],
  ) {
    this.all = new Float64Array(5 * bins);
    this.cross = this.all.subarray(0, 2 * bins);
    this.referencePower = this.all.subarray(2 * bins, 3 * bins);
    this.channelPower = this.all.subarray(3 * bins, 4 * bins);
    this.chance = this.all.subarray(4 * bins);
    for (const { all, windows } of parts) {
      for (let index = 0; index < all.length; index++) this.all[index] = (this.all[index] ?? 0) + (all[index] ?? 0);
      this.windows += windows;
    }
  }

  add(reference: Float64Array, channel: Float64Array): void {
    const { cross, referencePower, channelPower, chance } = this;
    for (let bin = 0; bin < this.bins; bin++) {
      const a = reference[2 * bin] ?? 0;
      const b = reference[2 * bin + 1] ?? 0;
      const c = channel[2 * bin] ?? 0;
      const d = channel[2 * bin + 1] ?? 0;
      cross[2 * bin] = (cross[2 * bin] ?? 0) + a * c + b * d;
      cross[2 * bin + 1] = (cross[2 * bin + 1] ?? 0) + a * d - b * c;
      referencePower[bin] = (referencePower[bin] ?? 0) + a * a + b * b;
      channelPower[bin] = (channelPower[bin] ?? 0) + c * c + d * d;
      chance[bin] = (chance[bin] ?? 0) + (a * a + b * b) * (c * c + d * d);
    }
    this.windows += 1;
  }
}
