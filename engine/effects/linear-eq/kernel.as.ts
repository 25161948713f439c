// Uniformly partitioned overlap-save convolution. The filter is real, so left and right go through it together as the
// real and imaginary parts of one signal. History holds the input, the output, and the spectra of earlier inputs.
import { CHUNK_BYTES, FFT_SIZE, LinearEq, PARTITION_FRAMES, SPECTRUM_BYTES } from "shared";
import { copy } from "../../dsp/primitives/buffer.as";
import { forwardFft, inverseFft } from "../../dsp/primitives/fft.as";
import { add, mad, mul, sub } from "../../dsp/primitives/vector.as";

const PART_BYTES: i32 = FFT_SIZE * 4;
const NEWER_HALF: i32 = PARTITION_FRAMES * 4;
const SPARE: usize = memory.data(SPECTRUM_BYTES, 64);

function addProduct(sum: usize, a: usize, b: usize): void {
  for (let at = 0; at < PART_BYTES; at += 16) {
    const aRe = v128.load(a + at);
    const aIm = v128.load(a + at, PART_BYTES);
    const bRe = v128.load(b + at);
    const bIm = v128.load(b + at, PART_BYTES);
    v128.store(sum + at, add(v128.load(sum + at), sub(mul(aRe, bRe), mul(aIm, bIm))));
    v128.store(sum + at, add(v128.load(sum + at, PART_BYTES), mad(aRe, bIm, mul(aIm, bRe))), PART_BYTES);
  }
}

function convolve(eq: LinearEq, input: usize, output: usize): void {
  const spectra = output + SPECTRUM_BYTES;
  eq.newest = (eq.newest + eq.partitions - 1) % eq.partitions;
  copy(spectra + eq.newest * SPECTRUM_BYTES, input, 2 * FFT_SIZE);
  forwardFft(spectra + eq.newest * SPECTRUM_BYTES, SPARE, eq.twiddles, FFT_SIZE);
  memory.fill(output, 0, SPECTRUM_BYTES);
  for (let age = 0; age < eq.partitions; age++) {
    addProduct(
      output,
      spectra + ((eq.newest + age) % eq.partitions) * SPECTRUM_BYTES,
      eq.filter + age * SPECTRUM_BYTES,
    );
  }
  inverseFft(output, SPARE, eq.twiddles, FFT_SIZE);
  copy(input, input + NEWER_HALF, PARTITION_FRAMES);
  copy(input + PART_BYTES, input + PART_BYTES + NEWER_HALF, PARTITION_FRAMES);
}

export function process(eq: LinearEq, frames: i32): void {
  const input = eq.io.history;
  const output = input + SPECTRUM_BYTES;
  for (let frame = 0; frame < frames; frame++) {
    for (let channel = 0; channel < eq.io.channels; channel++) {
      const sample = eq.io.audio + channel * CHUNK_BYTES + frame * 4;
      const place = channel * PART_BYTES + NEWER_HALF + eq.filledFrames * 4;
      store<f32>(input + place, load<f32>(sample));
      store<f32>(sample, load<f32>(output + place));
    }
    eq.filledFrames += 1;
    if (eq.filledFrames === PARTITION_FRAMES) {
      convolve(eq, input, output);
      eq.filledFrames = 0;
    }
  }
}
