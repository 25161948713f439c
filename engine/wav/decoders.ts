/** Decodes the samples of a WAV file to floats, with full scale at ±1. */

/** Each encoding has its own loop, so that V8 optimises each separately. */
type Decoder = (bytes: DataView, littleEndian: boolean, output: Float32Array) => void;

export const DECODERS = {
  int8(bytes, _, output) {
    for (let index = 0; index < output.length; index++) output[index] = (bytes.getUint8(index) - 128) / 2 ** 7;
  },
  int16(bytes, littleEndian, output) {
    for (let index = 0; index < output.length; index++)
      output[index] = bytes.getInt16(index * 2, littleEndian) / 2 ** 15;
  },
  int24(bytes, littleEndian, output) {
    const [high, low] = littleEndian ? [1, 0] : [0, 2];
    let index = 0;
    // A fast path for little-endian data: four samples from three 32-bit words.
    for (let at = 0; littleEndian && index + 4 <= output.length; index += 4, at += 12) {
      const first = bytes.getInt32(at, true);
      const second = bytes.getInt32(at + 4, true);
      const third = bytes.getInt32(at + 8, true);
      output[index] = ((first << 8) >> 8) / 2 ** 23;
      output[index + 1] = (((second << 16) >> 8) | (first >>> 24)) / 2 ** 23;
      output[index + 2] = (((third << 24) >> 8) | (second >>> 16)) / 2 ** 23;
      output[index + 3] = (third >> 8) / 2 ** 23;
    }
    for (let at = index * 3; index < output.length; index++, at += 3) {
      output[index] = (bytes.getInt16(at + high, littleEndian) * 256 + bytes.getUint8(at + low)) / 2 ** 23;
    }
  },
  int32(bytes, littleEndian, output) {
    for (let index = 0; index < output.length; index++)
      output[index] = bytes.getInt32(index * 4, littleEndian) / 2 ** 31;
  },
  float32(bytes, littleEndian, output) {
    for (let index = 0; index < output.length; index++) output[index] = bytes.getFloat32(index * 4, littleEndian);
  },
  float64(bytes, littleEndian, output) {
    for (let index = 0; index < output.length; index++) output[index] = bytes.getFloat64(index * 8, littleEndian);
  },
} satisfies Record<string, Decoder>;

export type Encoding = keyof typeof DECODERS;

export const isEncoding = (name: string): name is Encoding => Object.hasOwn(DECODERS, name);
