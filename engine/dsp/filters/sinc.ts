function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; k < 25; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** A Kaiser-windowed sinc of `taps` weights that add up to 1. `awayOf` says how far each lies from the middle, in frames. */
export function windowedSinc(taps: number, awayOf: (tap: number) => number, beta: number, cutoff = 1): number[] {
  const shape = Array.from({ length: taps }, (_, tap) => {
    const away = awayOf(tap);
    const sinc = away === 0 ? Math.PI * cutoff : Math.sin(Math.PI * cutoff * away) / away;
    return sinc * besselI0(beta * Math.sqrt(Math.max(0, 1 - ((2 * away) / taps) ** 2)));
  });
  const total = shape.reduce((sum, weight) => sum + weight, 0);
  return shape.map((weight) => weight / total);
}
