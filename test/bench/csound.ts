/** The reference rig in Csound's nearest opcodes. `compress2` is its gate as well as its compressor. */
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { median } from "./tools.js";

const [CHANNELS, BUSES, FRAMES] = [64, 18, 96_000];
/** Blocks are timed in groups, because Csound's clock is too coarse for one. */
const STRETCH_BLOCKS = 16;

const each = (count, line) => Array.from({ length: count }, (_, index) => line(index));

const strip = (channel) => `
  a${channel} butterhp gaIn${channel}, 80
  ${[200, 400, 600, 800].map((hz) => `a${channel} pareq a${channel}, ${hz}, ampdb(3), 1`).join("\n")}
  a${channel} compress2 a${channel}, a${channel}, -50, -23, -17, 4, 0.005, 0.1, 0`;

const orchestra = (blockFrames, rateHz) => `
  sr = ${rateHz}
  ksmps = ${blockFrames}
  0dbfs = 1
  instr 1
    ${each(CHANNELS, (channel) => `gaIn${channel} rand 0.5, ${(channel + 1) / 100}`).join("\n")}
    turnoff
  endin
  instr 2
    kGain init 0.03
    ${each(CHANNELS, strip).join("\n")}
    ${each(BUSES, (bus) => `aBus${bus} mac ${each(CHANNELS, (channel) => `kGain, a${channel}`)}`).join("\n")}
    if timeinstk() % ${STRETCH_BLOCKS} == 0 then
      printks "clock %.7f\\n", 0, rtclock:k()
    endif
  endin`;

/** The block time of the median stretch, in µs. */
export function timeCsound(folder, blockFrames, rateHz) {
  const [orc, sco] = [join(folder, "rig.orc"), join(folder, "rig.sco")];
  writeFileSync(orc, orchestra(blockFrames, rateHz));
  writeFileSync(sco, `i 1 0 1\ni 2 0 ${FRAMES / rateHz}\n`);
  const { stdout, stderr } = spawnSync("csound", ["--nosound", "--nodisplays", orc, sco], { encoding: "utf8" });
  const seconds = [...(stdout + stderr).matchAll(/clock ([\d.]+)/g)].map(([, text]) => Number(text));
  if (seconds.length < 2) throw new Error(`Csound gave no times:\n${stderr}`);
  return (1e6 * median(seconds.slice(1).map((end, index) => end - seconds[index]))) / STRETCH_BLOCKS;
}
