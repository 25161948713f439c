import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { at, UserError } from "../../files/errors.js";
import { LIMITS } from "../../show/declarations.js";
import { WavReader } from "./reader.js";
import { latestTake, takeName } from "./takes.js";

const naturalOrder = new Intl.Collator("en", { numeric: true }).compare;

/** A folder of takes stands for the latest. */
function filesOf(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  // Names that start with a dot include the "._" files that macOS leaves on other disks.
  const names = readdirSync(path).filter((name) => /^[^.].*\.(wave?|bwf|rf64)$/is.test(name));
  if (names.length === 0 && latestTake(path) > 0) return filesOf(join(path, takeName(latestTake(path))));
  if (names.length === 0) throw new UserError("the folder has no WAV files.");
  if (names.length > LIMITS.channels)
    throw new UserError(`the folder has more than the limit of ${LIMITS.channels} inputs.`);
  return names.sort(naturalOrder).map((name) => join(path, name));
}

export const channelsIn = (readers: readonly WavReader[]): number =>
  readers.reduce((sum, { header }) => sum + header.channels, 0);

/** WAV files, or folders of them, in the order of the inputs that they feed. `check` may refuse them too. */
export function openWavs(paths: readonly string[], check?: (readers: readonly WavReader[]) => void): WavReader[] {
  const readers: WavReader[] = [];
  try {
    const files = paths.flatMap((path) => at(path, () => filesOf(path)));
    for (const file of files.slice(0, LIMITS.channels + 1)) readers.push(new WavReader(file));
    check?.(readers);
    if (channelsIn(readers) > LIMITS.channels) {
      const what = paths.length > 1 ? "with the other files, the" : `its ${channelsIn(readers)}`;
      throw new UserError(`${paths[0]}: ${what} channels are more than the limit of ${LIMITS.channels} inputs.`);
    }
    return readers;
  } catch (error) {
    for (const reader of readers) reader.close();
    throw error;
  }
}

function refuseMixedRates([first, ...others]: readonly WavReader[]): void {
  const odd = others.find(({ header }) => header.rateHz !== first?.header.rateHz);
  if (!odd || !first) return;
  throw new UserError(
    `${odd.path}: its rate is ${odd.header.rateHz} Hz, but ${first.path} has ${first.header.rateHz} Hz.`,
  );
}

/** Files are interleaved this many frames at a time, which stay in the cache. */
const TILE_FRAMES = 64;

function copyColumn(
  source: Float32Array,
  from: number,
  end: number,
  sourceStride: number,
  output: Float32Array,
  to: number,
  outputStride: number,
): void {
  for (; from < end; from += sourceStride, to += outputStride) output[to] = source[from] as number;
}

/** Files of one rate, side by side as one stream. It is as long as the longest. */
export class Multitrack {
  readonly readers: WavReader[];
  readonly rateHz: number;
  readonly channels: number;
  readonly frames: number;
  private parts: { reader: WavReader; channels: number; frames: number; samples: Float32Array }[] = [];

  constructor(...paths: string[]) {
    this.readers = openWavs(paths, refuseMixedRates);
    this.rateHz = this.readers[0]?.header.rateHz ?? 0;
    this.channels = channelsIn(this.readers);
    this.frames = Math.max(...this.readers.map(({ header }) => header.frames));
  }

  get paths(): string[] {
    return this.readers.map(({ path }) => path);
  }

  get cautions(): string[] {
    return this.readers
      .filter(({ header }) => header.isUnfinished)
      .map(({ path, header }) => `${path}: the file is unfinished. Using the ${header.frames} frames that it has.`);
  }

  rewind(): void {
    for (const reader of this.readers) reader.position = 0;
  }

  /** Fills `output` with the next interleaved frames, and with silence past the end. */
  read(output: Float32Array): void {
    if (this.readers.length === 1) {
      this.readers[0]?.read(output);
      return;
    }
    const frames = output.length / this.channels;
    if (this.parts[0]?.frames !== frames) {
      this.parts = this.readers.map((reader) => {
        const { channels } = reader.header;
        return { reader, channels, frames, samples: new Float32Array(frames * channels) };
      });
    }
    for (const { reader, samples } of this.parts) reader.read(samples);
    for (let start = 0; start < frames; start += TILE_FRAMES) {
      let column = start * this.channels;
      for (const { samples, channels } of this.parts) {
        const end = Math.min(start + TILE_FRAMES, frames) * channels;
        for (let first = start * channels; first < (start + 1) * channels; first++)
          copyColumn(samples, first, end, channels, output, column++, this.channels);
      }
    }
  }

  close(): void {
    for (const reader of this.readers) reader.close();
  }
}
