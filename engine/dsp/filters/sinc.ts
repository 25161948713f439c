function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; k < 25; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** A Kaiser-windowed sinc whose `taps` weights add up to 1. `offsetOf` gives a tap's frames from the centre. */
export function windowedSinc(taps: number, offsetOf: (tap: number) => number, beta: number, cutoff = 1): number[] {
  const shape = Array.from({ length: taps }, (_, tap) => {
    const offset = offsetOf(tap);
    const sinc = offset === 0 ? Math.PI * cutoff : Math.sin(Math.PI * cutoff * offset) / offset;
    return sinc * besselI0(beta * Math.sqrt(Math.max(0, 1 - ((2 * offset) / taps) ** 2)));
  });
  const total = shape.reduce((sum, weight) => sum + weight, 0);
  return shape.map((weight) => weight / total);
}
