/** Chooses between lane groups of four channels and of eight, by what this Node and this processor can do. */
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";
import { UserError } from "../util/errors.js";
import { NARROW_LANES, WIDE_LANES } from "./memory/layout.js";

/** V8's flag that fuses pairs of 128-bit operations into 256-bit ones. */
export const FUSING_FLAG = "experimental-wasm-revectorize";

/** Fusing is experimental, so it is trusted only in the versions of V8 that the tests run on: Node 24 and 26. */
const TESTED_V8 = /^(13\.6|14\.6)\./;
/** An emulator may offer AVX2, but it gains nothing there. Emulators give the processor a name of their own. */
const REAL_PROCESSOR = /Intel|AMD/;
const QUERY_TIMEOUT_MS = 5000;
const CHOICE_KEY = "lockstep.lanes";

export interface Platform {
  readonly arch: string;
  readonly v8Version: string;
  processorName(): string;
  /** What `node --v8-options` prints: the processor's features as V8 sees them, and V8's flags. */
  v8Options(): string;
}

export interface LaneChoice {
  readonly lanes: number;
  /** Whether V8 may fuse the wide kernels. Without that they give the same sound, but slowly. */
  readonly isFused: boolean;
}

const THIS_PLATFORM: Platform = {
  arch: process.arch,
  v8Version: process.versions.v8,
  processorName: () => cpus()[0]?.model ?? "",
  v8Options: () =>
    spawnSync(process.execPath, ["--v8-options"], {
      encoding: "utf8",
      // Electron would otherwise start its application again.
      env: { ...process.env, NODE_OPTIONS: "", ELECTRON_RUN_AS_NODE: "1" },
      timeout: QUERY_TIMEOUT_MS,
      windowsHide: true,
    }).stdout ?? "",
};

function canFuse(platform: Platform): boolean {
  const options = platform.arch === "x64" ? platform.v8Options() : "";
  return options.includes("AVX2=1") && options.includes(`--${FUSING_FLAG} `);
}

/** `setting` is the value of LOCKSTEP_LANES. */
export function chooseLanes(setting: string | undefined, platform: Platform): LaneChoice {
  if (setting === `${NARROW_LANES}`) return { lanes: NARROW_LANES, isFused: false };
  if (setting === `${WIDE_LANES}`) return { lanes: WIDE_LANES, isFused: canFuse(platform) };
  if (setting) {
    throw new UserError(
      `LOCKSTEP_LANES is "${setting}", but must be ${NARROW_LANES} or ${WIDE_LANES}. Unset it to let Lockstep choose.`,
    );
  }
  const isFused =
    TESTED_V8.test(platform.v8Version) && REAL_PROCESSOR.test(platform.processorName()) && canFuse(platform);
  return { lanes: isFused ? WIDE_LANES : NARROW_LANES, isFused };
}

/** The choice is made once. A thread that is started after that inherits it. */
export function laneChoice(): LaneChoice {
  const choice =
    (getEnvironmentData(CHOICE_KEY) as LaneChoice | undefined) ??
    chooseLanes(process.env.LOCKSTEP_LANES, THIS_PLATFORM);
  setEnvironmentData(CHOICE_KEY, choice);
  return choice;
}
