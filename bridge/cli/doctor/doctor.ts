import { exitImmediately, measureRoundTrip } from "../../../engine/index.js";
import { framesToMs, printable } from "../../../engine/remote.js";
import { type AudioFlags, deviceChoiceOf, type Loop } from "../common/options.js";
import { afterFlush, countText, note, reportFailure, warn } from "../common/output.js";
import { checkCallback, checkDrivers, checkMicrophone } from "./audio.js";
import type { Check } from "./check.js";
import { checkMidi, checkSerial, checkWebPort } from "./control.js";
import { checkGovernor, checkMemoryLocking, checkPriority } from "./timing.js";

interface DoctorFlags extends AudioFlags {
  readonly json?: boolean;
  readonly loop?: Loop;
}

const CHECKS = [
  checkDrivers,
  checkCallback,
  checkMicrophone,
  checkPriority,
  checkMemoryLocking,
  checkGovernor,
  checkMidi,
  checkSerial,
  checkWebPort,
];
const MARK_WIDTH = 7;

function linesOf({ name, ok, found, cure }: Check): string[] {
  const mark = ok ? (cure ? "unused" : "ok") : "LACKS";
  const [first, ...rest] = found.length > 1 ? ["", ...found] : found;
  const indented = [...rest, ...(cure ? [cure] : [])].map((line) => `${" ".repeat(MARK_WIDTH + 2)}${line}`);
  return [`${mark.padEnd(MARK_WIDTH)}${name}: ${first}`.trimEnd(), ...indented].map(printable);
}

async function printChecks({ json }: DoctorFlags): Promise<void> {
  const checks: Check[] = [];
  for (const run of CHECKS) checks.push(...[(await run()) ?? []].flat());
  const lacking = checks.filter(({ ok }) => !ok).length;
  const verdict = lacking === 0 ? "This machine is ready for a show." : `${countText(lacking, "thing")} to mend.`;
  note(json ? JSON.stringify({ ok: lacking === 0, checks }) : [...checks.flatMap(linesOf), "", verdict].join("\n"));
}

async function printLoop(loop: Loop, flags: DoctorFlags): Promise<void> {
  const options = { ...deviceChoiceOf(flags), ...loop, driver: flags.driver, warn };
  const { driver, rateHz, frames, reportedFrames } = await measureRoundTrip(options);
  const [ms, reportedMs] = [framesToMs(frames, rateHz), framesToMs(reportedFrames, rateHz)];
  const trip = `the round trip from output ${loop.output} to input ${loop.input} is ${frames} samples`;
  note(
    flags.json
      ? JSON.stringify({ loop: { ...loop, driver, rate: rateHz, samples: frames, ms, reportedMs } })
      : `${trip} (${ms.toFixed(2)} ms at ${rateHz} Hz). The ${driver} driver reports ${reportedMs.toFixed(2)} ms.`,
  );
}

export async function doctor(flags: DoctorFlags): Promise<void> {
  let exitCode = 0;
  await (flags.loop ? printLoop(flags.loop, flags) : printChecks(flags)).catch((error) => {
    reportFailure(error);
    exitCode = 1;
  });
  afterFlush(() => exitImmediately(exitCode));
}
