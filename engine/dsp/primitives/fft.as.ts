// A complex FFT on split arrays: `size` real parts, then `size` imaginary parts. Every pass has the same shape (Pease's
// form), so all of it is vector work. The spectrum is left in bit-reversed order, which is fine for convolution.
// `twiddles` holds, for each pass, size/2 cosines and then size/2 sines.
import { add, mad, mul, sub } from "./vector.as";

function storeZipped(to: usize, even: v128, odd: v128): void {
  v128.store(to, f32x4.shuffle(even, odd, 0, 4, 1, 5));
  v128.store(to, f32x4.shuffle(even, odd, 2, 6, 3, 7), 16);
}

function loadEven(from: usize): v128 {
  return f32x4.shuffle(v128.load(from), v128.load(from, 16), 0, 2, 4, 6);
}

function loadOdd(from: usize): v128 {
  return f32x4.shuffle(v128.load(from), v128.load(from, 16), 1, 3, 5, 7);
}

/** Passes alternate between `data` and `spare`, so the result is back in `data` when `size` is a power of four. */
export function forwardFft(data: usize, spare: usize, twiddles: usize, size: i32): void {
  const half = size * 2;
  const imaginary = size * 4;
  for (let pass = 0; pass < ctz(size); pass++) {
    const from = pass & 1 ? spare : data;
    const to = pass & 1 ? data : spare;
    for (let at = 0; at < half; at += 16) {
      const cos = v128.load(twiddles + pass * imaginary + at);
      const sin = v128.load(twiddles + pass * imaginary + half + at);
      const aRe = v128.load(from + at);
      const aIm = v128.load(from + imaginary + at);
      const bRe = v128.load(from + half + at);
      const bIm = v128.load(from + imaginary + half + at);
      const re = sub(aRe, bRe);
      const im = sub(aIm, bIm);
      storeZipped(to + 2 * at, add(aRe, bRe), mad(re, cos, mul(im, sin)));
      storeZipped(to + imaginary + 2 * at, add(aIm, bIm), sub(mul(im, cos), mul(re, sin)));
    }
  }
}

/** Undoes `forwardFft`. The result is `size` times too large. */
export function inverseFft(data: usize, spare: usize, twiddles: usize, size: i32): void {
  const half = size * 2;
  const imaginary = size * 4;
  for (let pass = ctz(size) - 1; pass >= 0; pass--) {
    const from = pass & 1 ? data : spare;
    const to = pass & 1 ? spare : data;
    for (let at = 0; at < half; at += 16) {
      const oddRe = loadOdd(from + 2 * at);
      const oddIm = loadOdd(from + imaginary + 2 * at);
      const table = twiddles + pass * imaginary + at;
      const re = sub(mul(oddRe, v128.load(table)), mul(oddIm, v128.load(table + half)));
      const im = mad(oddIm, v128.load(table), mul(oddRe, v128.load(table + half)));
      const evenRe = loadEven(from + 2 * at);
      const evenIm = loadEven(from + imaginary + 2 * at);
      v128.store(to + at, add(evenRe, re));
      v128.store(to + imaginary + at, add(evenIm, im));
      v128.store(to + half + at, sub(evenRe, re));
      v128.store(to + imaginary + half + at, sub(evenIm, im));
    }
  }
}
