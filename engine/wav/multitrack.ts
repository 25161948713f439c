import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { LIMITS } from "../params/limits.js";
import { prefixErrors, UserError } from "../util/errors.js";
import { WavReader } from "./reader.js";
import { latestTake, takeName } from "./takes.js";

const naturalOrder = new Intl.Collator("en", { numeric: true }).compare;

/** The WAV files that a path stands for: a file, the files in a folder, or those of the latest take in a folder. */
function wavFilesAt(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  // Names that start with a dot include the "._" files that macOS leaves on other disks.
  const names = readdirSync(path).filter((name) => /^[^.].*\.(wave?|bwf|rf64)$/is.test(name));
  if (names.length === 0 && latestTake(path) > 0) return wavFilesAt(join(path, takeName(latestTake(path))));
  if (names.length === 0) throw new UserError("the folder has no WAV files.");
  if (names.length > LIMITS.channels)
    throw new UserError(`the folder has more than the limit of ${LIMITS.channels} inputs.`);
  return names.sort(naturalOrder).map((name) => join(path, name));
}

export const totalChannels = (readers: readonly WavReader[]): number =>
  readers.reduce((sum, { header }) => sum + header.channels, 0);

/** Opens WAV files, or folders of them, in input order. If `check` throws, the files are closed again. */
export function openWavs(paths: readonly string[], check?: (readers: readonly WavReader[]) => void): WavReader[] {
  const readers: WavReader[] = [];
  try {
    const files = paths.flatMap((path) => prefixErrors(path, () => wavFilesAt(path)));
    for (const file of files.slice(0, LIMITS.channels + 1)) readers.push(new WavReader(file));
    check?.(readers);
    if (totalChannels(readers) > LIMITS.channels) {
      const what = paths.length > 1 ? "with the other files, the" : `its ${totalChannels(readers)}`;
      throw new UserError(`${paths[0]}: ${what} channels are more than the limit of ${LIMITS.channels} inputs.`);
    }
    return readers;
  } catch (error) {
    for (const reader of readers) reader.close();
    throw error;
  }
}

function refuseMixedRates([first, ...others]: readonly WavReader[]): void {
  const mismatched = others.find(({ header }) => header.rateHz !== first?.header.rateHz);
  if (!mismatched || !first) return;
  const { path, header } = mismatched;
  throw new UserError(`${path}: its rate is ${header.rateHz} Hz, but ${first.path} has ${first.header.rateHz} Hz.`);
}

/** WAV files of one sample rate, read side by side as one stream that is as long as the longest file. */
export class Multitrack {
  readonly readers: WavReader[];
  readonly rateHz: number;
  readonly channels: number;
  readonly frames: number;
  private scratch = new Float32Array(0);

  constructor(...paths: string[]) {
    this.readers = openWavs(paths, refuseMixedRates);
    this.rateHz = this.readers[0]?.header.rateHz ?? 0;
    this.channels = totalChannels(this.readers);
    this.frames = Math.max(...this.readers.map(({ header }) => header.frames));
  }

  get paths(): string[] {
    return this.readers.map(({ path }) => path);
  }

  get warnings(): string[] {
    return this.readers
      .filter(({ header }) => header.isUnfinished)
      .map(({ path, header }) => `${path}: the file is unfinished. Using the ${header.frames} frames that it has.`);
  }

  rewind(): void {
    for (const reader of this.readers) reader.position = 0;
  }

  /** Fills `output` with the next frames, one whole channel after another, and with silence past the end. */
  readPlanar(output: Float32Array): void {
    const frames = output.length / this.channels;
    let start = 0;
    for (const reader of this.readers) {
      const { channels } = reader.header;
      const part = output.subarray(start, start + frames * channels);
      start += part.length;
      if (channels === 1) {
        reader.read(part);
        continue;
      }
      if (this.scratch.length < part.length) this.scratch = new Float32Array(part.length);
      const { scratch } = this;
      reader.read(scratch.subarray(0, part.length));
      for (let channel = 0, to = 0; channel < channels; channel++) {
        for (let from = channel; from < part.length; from += channels) part[to++] = scratch[from] ?? 0;
      }
    }
  }

  close(): void {
    for (const reader of this.readers) reader.close();
  }
}
