/** Drives Lockstep as a user does: by the package's command and its library, with nothing imported from the source. */
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { connect } from "lockstep-mixer";
import { expect, onTestFinished } from "vitest";
import { parse } from "yaml";
import { launch, run } from "../rigs/processes/launch.js";
import { until } from "../rigs/wait.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const BIN = join(ROOT, JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).bin.lockstep);
const RELEASE = fileURLToPath(new URL("c732f40", import.meta.url));

/** These addresses differ from run to run, so only their presence is recorded. */
const VARYING = ["/status/load", "/status/xruns"];
/** The longest wait for a start or a save, which a busy machine slows the most. */
const SLOW_STEP_MS = 60_000;
const WAV_HEADER_BYTES = 44;
const RATE_HZ = 48_000;
const INPUTS = 8;
const WINDOW_FRAMES = RATE_HZ / 10;
const SILENCE_DB = -90;

export const recordedText = (name) => readFileSync(join(RELEASE, "expected", name), "utf8");
export const recorded = (name) => JSON.parse(recordedText(`${name}.json`));

/** A value in the form of the recorded ones: JSON has no -Infinity, and a show keeps seven digits. */
function inRecordedForm(value) {
  if (typeof value !== "number") return value;
  return value === -Infinity ? "-inf" : Number(value.toPrecision(7));
}

/** Applies a recorded step to a table of values: the addresses that changed, and those that went. */
export function afterStep(values, { changes, gone = [] }) {
  return Object.fromEntries(Object.entries({ ...values, ...changes }).filter(([address]) => !gone.includes(address)));
}

/** Makes a temporary copy of the release's files, and returns what a user can do there. `home` is `LOCKSTEP_HOME`. */
export function releasedFiles() {
  const folder = mkdtempSync(join(tmpdir(), "lockstep-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  cpSync(RELEASE, folder, { recursive: true });
  const path = (name) => join(folder, name);
  // With its own TMPDIR, `connect()` finds no console but the test's.
  const env = { LOCKSTEP_HOME: path("home"), TMPDIR: folder };
  const lockstep = (...args) => run(process.execPath, [BIN, ...args], env);

  /** Runs `lockstep start` with no sound device, and waits until it is ready. */
  async function launchConsole(show, flags) {
    const usual = ["--driver", "none", "--no-detect", "--patience", 100];
    const running = launch(process.execPath, [BIN, "start", path(show), ...usual, ...flags], env);
    const printed = () => running.stdout + running.stderr;
    await expect.poll(printed, { timeout: SLOW_STEP_MS }).toMatch(/ready engine=\d+ bridge=\d+\n/);
    return running;
  }

  /** Launches a console, and connects the library to it. */
  async function start(show, flags = ["--no-http"]) {
    const running = await launchConsole(show, ["--socket", path("socket"), ...flags]);
    const mixer = await connect({ socket: path("socket") });
    onTestFinished(() => mixer.close());

    async function values() {
      const read = async (address) => (VARYING.includes(address) ? "varies" : inRecordedForm(await mixer.get(address)));
      return Object.fromEntries(await Promise.all(mixer.addresses().map(async (each) => [each, await read(each)])));
    }

    /** Waits until every address of `expected` has its value, and none of `gone` is there. Others may have been added. */
    async function expectValues(expected, gone = [], message = undefined) {
      await expect.poll(values, { timeout: 20_000, message }).toMatchObject(expected);
      expect(mixer.addresses().filter((address) => gone.includes(address))).toEqual([]);
    }

    /** Recalls the recorded scenes in turn, starting from the values `before`. */
    async function expectRecalls(before, recalls) {
      let expected = before;
      for (const recall of recalls) {
        await mixer.trigger("/scene/recall", recall.name);
        expected = afterStep(expected, recall);
        await expectValues(expected, recall.gone, recall.name);
      }
    }

    /** The show as `/show/save` writes it. That includes what has no address, such as keys, taps and the patch. */
    async function savedShow() {
      // With the file gone, its return shows that the save has ended.
      rmSync(path(show));
      await mixer.trigger("/show/save");
      await expect.poll(() => existsSync(path(show)) || running.stderr, { timeout: SLOW_STEP_MS }).toBe(true);
      return parse(readFileSync(path(show), "utf8"));
    }
    return Object.assign(running, { mixer, expectValues, expectRecalls, savedShow });
  }

  /** Renders the tones through a show. Returns, for each output, its RMS level in dB over each 100 ms. */
  async function renderedLevels(show) {
    const { code, stderr } = await lockstep("render", path(show), "--in", writeTones(path), "--out", path("mix.wav"));
    if (code !== 0) throw new Error(stderr);
    return levelsDb(readFileSync(path("mix.wav")));
  }

  /** Runs a program in a project that has this package installed. */
  function runProgram(program, ...args) {
    mkdirSync(path("node_modules"));
    symlinkSync(ROOT, path("node_modules/lockstep-mixer"), "junction");
    writeTones(path);
    return run(process.execPath, [path(program), ...args], env);
  }

  /** A controller at the far end of a pseudo-terminal. Bytes are given and kept in hex. */
  async function plugIn(name) {
    const port = path(`${name}.tty`);
    const socat = launch("socat", [`pty,raw,echo=0,link=${port}`, "stdio"]);
    socat.child.stdin.on("error", () => {});
    socat.child.stdout.setEncoding("hex");
    await until(() => existsSync(port));
    return {
      port,
      send: (bytes) => socat.child.stdin.write(Buffer.from(bytes.replaceAll(" ", ""), "hex")),
      received: () => socat.stdout.toUpperCase().replace(/../g, "$& "),
    };
  }
  return { path, lockstep, launchConsole, start, renderedLevels, runProgram, plugIn };
}

/** Writes `take.wav`: one second of 16-bit tones, each input with its own pitch and its own rate of bursts. */
function writeTones(path) {
  const wav = Buffer.alloc(WAV_HEADER_BYTES + 2 * INPUTS * RATE_HZ);
  wav.write("RIFF....WAVEfmt ....................data");
  wav.writeUInt32LE(wav.length - 8, 4);
  wav.writeUInt32LE(16, 16); // the size of the format chunk
  wav.writeUInt16LE(1, 20); // integer PCM
  wav.writeUInt16LE(INPUTS, 22);
  wav.writeUInt32LE(RATE_HZ, 24);
  wav.writeUInt32LE(2 * INPUTS * RATE_HZ, 28); // bytes a second
  wav.writeUInt16LE(2 * INPUTS, 32); // bytes a frame
  wav.writeUInt16LE(16, 34); // bits a sample
  wav.writeUInt32LE(wav.length - WAV_HEADER_BYTES, 40);
  for (let index = 0; index < INPUTS * RATE_HZ; index++) {
    const [input, seconds] = [1 + (index % INPUTS), Math.floor(index / INPUTS) / RATE_HZ];
    const peak = (seconds * input) % 1 < 0.5 ? 8000 : 80;
    wav.writeInt16LE(Math.round(peak * Math.sin(2 * Math.PI * 97 * input * seconds)), WAV_HEADER_BYTES + 2 * index);
  }
  writeFileSync(path("take.wav"), wav);
  return path("take.wav");
}

function levelsDb(floatWav) {
  const channels = floatWav.readUInt16LE(floatWav.indexOf("fmt ") + 10);
  const samples = floatWav.subarray(floatWav.indexOf("data") + 8);
  return Array.from({ length: channels }, (_, channel) =>
    Array.from({ length: RATE_HZ / WINDOW_FRAMES }, (_, window) => {
      let energy = 0;
      for (let frame = window * WINDOW_FRAMES; frame < (window + 1) * WINDOW_FRAMES; frame++)
        energy += samples.readFloatLE(4 * (frame * channels + channel)) ** 2;
      return Math.max(SILENCE_DB, Number((10 * Math.log10(energy / WINDOW_FRAMES)).toFixed(2)));
    }),
  );
}
