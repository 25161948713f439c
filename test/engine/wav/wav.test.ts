import { appendFileSync, existsSync, readdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { UserError } from "../../../engine/util/errors.js";
import { parseHeader } from "../../../engine/wav/header.js";
import { WavReader } from "../../../engine/wav/reader.js";
import { floatWavHeader, writeFloatWav } from "../../../engine/wav/writer.js";
import { SAMPLE_DATA } from "../../rigs/audio/sample-data.js";
import { constant, difference, noise, peakDb } from "../../rigs/audio/signals.js";
import { floatsOf, readInterleaved, readWav, scratch, sox, writeWav } from "../../rigs/files.js";
import { describeWith, describeWithData } from "../../rigs/runner/requirements.js";

const headerOf = (bytes) => parseHeader((offset, length) => bytes.subarray(offset, offset + length), bytes.length);
const smallFile = () =>
  Buffer.concat([floatWavHeader({ channels: 2, rateHz: 48_000, frames: 10 }), Buffer.alloc(80, 1)]);

function expectAsSox(path) {
  const theirs = floatsOf(sox([path, "-t", "f32", "-"]));
  const ours = readInterleaved(path);
  expect([ours.samples.length, ours.channels, ours.rateHz]).toEqual([
    theirs.length,
    Number(sox(["--i", "-c", path])),
    Number(sox(["--i", "-r", path])),
  ]);
  // SoX clips floats at full scale, and rounds them to 24 bits.
  const clipped = ours.samples.map((sample) => Math.max(-1, Math.min(1, sample)));
  expect(peakDb(difference(clipped, theirs))).toBeLessThan(-135);
}

describeWith(["sox"], "WAV files compared with SoX", () => {
  test.each(["-b 8", "-b 16", "-b 24", "-b 32", "-b 32 -e float", "-b 64 -e float", "-b 16 -B", "-b 24 -B -t wavpcm"])(
    "a file that SoX writes with %s is read correctly",
    (format) => {
      const path = scratch()("in.wav");
      const options = ["-R", "-n", "-r", 44_100, "-c", format.includes("-B") ? 2 : 3, ...format.split(" ")];
      sox([...options, path, "synth", 0.05, "whitenoise", "sine", 100]);
      expectAsSox(path);
    },
  );

  test("SoX reads a file that we write", () => {
    const channels = [1, 2, 3].map((seed) => noise(seed, -1, 0.05));
    expectAsSox(writeWav(scratch()("out.wav"), channels));
  });

  test("past 4 GB the header is RF64, and both SoX and our reader find the last frame", () => {
    const wav = { channels: 32, rateHz: 48_000, frames: 3 * 3600 * 48_000 };
    const header = floatWavHeader(wav);
    const path = scratch()("long.wav", header);
    // A hole, which takes no room on the disk, stands in for the three hours.
    truncateSync(path, header.length + (wav.frames - 1) * 128);
    appendFileSync(path, new Float32Array(32).fill(0.5));
    expect(header.toString("latin1", 0, 4)).toBe("RF64");
    // Given the whole file, SoX 14.4 would search the hole for further chunks.
    expect(Number(sox(["--i", "-s", "-"], Buffer.concat([header, Buffer.alloc(4096)])))).toBe(wav.frames);
    const reader = new WavReader(path);
    expect(reader.header).toMatchObject({ ...wav, isUnfinished: false });
    reader.position = wav.frames - 1;
    const last = new Float32Array(64);
    reader.read(last);
    reader.close();
    expect([last[0], last[31], last[32]]).toEqual([0.5, 0.5, 0]);
  });

  test.each([
    ["ima-adpcm", "IMA ADPCM"],
    ["mu-law", "mu-law"],
  ])("%s is refused by name", (encoding, name) => {
    const path = scratch()("small.wav");
    sox(["-n", "-e", encoding, path, "synth", 0.05]);
    expect(() => readWav(path)).toThrow(`small.wav: it is compressed as ${name}`);
  });
});

describeWithData(["sox"], "files from real recorders and editors", () => {
  const folder = join(SAMPLE_DATA, "wav-forms");
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /\.wav$/i.test(name)) : [];
  const fileWith = (part) => `${folder}/${names.find((name) => name.includes(part))}`;

  test.each(names.filter((name) => !/adpcm|4byte-/.test(name)))("%s reads as in SoX", (name) =>
    expectAsSox(join(folder, name)),
  );

  test("24 bits in four bytes, which SoX refuses, sit at the top of their container", () => {
    const path = fileWith("4byte-");
    const bytes = readFileSync(path).subarray(-16);
    expect([...readInterleaved(path).samples]).toEqual([0, 4, 8, 12].map((at) => bytes.readInt32LE(at) / 2 ** 31));
  });

  test("a compressed file is refused with the name of its format", () => {
    expect(() => readWav(fileWith("adpcm"))).toThrow("IMA ADPCM");
  });
});

test("the header changes to RF64 exactly where its sizes stop fitting", () => {
  const kindOf = (frames) => floatWavHeader({ channels: 1, rateHz: 48_000, frames }).toString("latin1", 0, 4);
  // 50 bytes of the header count towards the RIFF size.
  expect([2 ** 30 - 13, 2 ** 30 - 12].map(kindOf)).toEqual(["RIFF", "RF64"]);
});

test.each([0, 0xffff_ffff])("a recording that was cut off with its sizes at %i is read to its end", (size) => {
  const bytes = smallFile();
  for (const at of [4, bytes.indexOf("data") + 4]) bytes.writeUInt32LE(size, at);
  expect(headerOf(bytes)).toMatchObject({ frames: 10, isUnfinished: true });
});

test.each(["\0", " ", "\xff", ""])("a chunk of odd size may be followed by %j", (padding) => {
  const file = smallFile();
  const odd = Buffer.from(`iXML\x03\0\0\0abc${padding}`, "latin1");
  expect(headerOf(Buffer.concat([file.subarray(0, 12), odd, odd, file.subarray(12)]))).toMatchObject({ frames: 10 });
});

test("any damaged header gives a message, or frames that lie within the file", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(57), fc.nat(255)), { maxLength: 4 }), fc.nat(200), (edits, length) => {
      const bytes = smallFile().subarray(0, length);
      for (const [at, byte] of edits) bytes[at] = byte;
      let header;
      try {
        header = headerOf(bytes);
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
        return;
      }
      expect(header.dataOffset + header.frames * header.frameBytes).toBeLessThanOrEqual(bytes.length);
    }),
    { seed: 5, numRuns: 3000 },
  );
});

test("a folder's WAV files are read in natural order and padded to the longest, and other files are ignored", () => {
  const path = scratch();
  writeWav(path("take 10.WAV"), [constant(0.5, 0.02)]);
  writeWav(path("take 2.wav"), [constant(0.125), constant(0.25)]);
  path("._take 2.wav", "resource fork");
  path("notes.txt", "");
  expect(readWav(path()).map((channel) => [channel.length, channel[0], channel.at(-1)])).toEqual([
    [960, 0.125, 0],
    [960, 0.25, 0],
    [960, 0.5, 0.5],
  ]);
  writeWav(path("take 3.wav"), [constant(0)], 44_100);
  expect(() => readWav(path())).toThrow(/take 3.wav: its rate is 44100 Hz, but .*take 2.wav has 48000 Hz/);
});

test("a write that fails leaves the older file whole, and nothing else behind", () => {
  const path = scratch();
  function* failing() {
    yield new Float32Array(8);
    throw new Error("stopped");
  }
  expect(() => writeFloatWav(path("mix.wav", "older"), { channels: 1, rateHz: 48_000, frames: 16 }, failing())).toThrow(
    "stopped",
  );
  expect([readdirSync(path()), readFileSync(path("mix.wav"), "utf8")]).toEqual([["mix.wav"], "older"]);
});
