import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { stringify } from "yaml";
import { Multitrack } from "../../engine/wav/multitrack.js";
import { WavReader } from "../../engine/wav/reader.js";
import { writeFloatWav } from "../../engine/wav/writer.js";
import { RATE } from "./audio/signals.js";

/** A folder that is removed after the test. `path(name, content)` also writes the file: an object as YAML. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "lockstep-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return (name = "", content = undefined) => {
    const isRaw = typeof content === "string" || Buffer.isBuffer(content);
    if (content !== undefined) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), isRaw ? content : stringify(content));
    }
    return join(folder, name);
  };
}

/** A `scratch` folder that is also LOCKSTEP_HOME, for this process and those that it starts. */
export function scratchHome() {
  const path = scratch();
  for (const kind of ["plugins", "presets", "profiles"]) mkdirSync(path(kind));
  vi.stubEnv("LOCKSTEP_HOME", path());
  onTestFinished(() => vi.unstubAllEnvs());
  return path;
}

/** The first code block of this language in docs/plugins.md. */
export const manualExample = (language) =>
  readFileSync("docs/plugins.md", "utf8").split(`\`\`\`${language}\n`)[1].split("```")[0];

export function writeWav(path, channels, rateHz = RATE) {
  const { length } = channels[0];
  const samples = Float32Array.from(
    { length: length * channels.length },
    (_, index) => channels[index % channels.length][Math.floor(index / channels.length)],
  );
  writeFloatWav(path, { channels: channels.length, rateHz, frames: length }, [samples]);
  return path;
}

/** Reads a WAV file, or a folder of them, into one array for each channel. */
export function readWav(path) {
  const source = new Multitrack(path);
  const { frames, channels } = source;
  const samples = new Float32Array(frames * channels);
  source.readPlanar(samples);
  source.close();
  return Array.from({ length: channels }, (_, channel) => samples.slice(channel * frames, (channel + 1) * frames));
}

export function readInterleaved(path) {
  const reader = new WavReader(path);
  const samples = new Float32Array(reader.header.frames * reader.header.channels);
  reader.read(samples);
  reader.close();
  return { ...reader.header, samples };
}

export const floatsOf = (bytes) => new Float32Array(Uint8Array.from(bytes).buffer);
export const readRawFloats = (path) => floatsOf(readFileSync(path));

export const sox = (args, input) =>
  execFileSync("sox", args.map(String), { input, stdio: "pipe", timeout: 60_000, maxBuffer: 1 << 28 });
