/** Latency as a range, for a port that several paths pass through. */

export type FrameRange = readonly [least: number, most: number];

/** By channel number: how long each input takes to the outputs, and how late each output is after the inputs. */
export type PortLatencies = Readonly<Record<"inputs" | "outputs", ReadonlyMap<number, FrameRange>>>;

export function enclosingRange(ranges: readonly (FrameRange | undefined)[]): FrameRange | undefined {
  const known = ranges.filter((range) => range !== undefined);
  if (known.length === 0) return undefined;
  return [Math.min(...known.map(([least]) => least)), Math.max(...known.map(([, most]) => most))];
}
