/** Checks the system settings that let the audio thread run on time. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { DEFAULT_PRIORITY } from "../../../engine/index.js";
import { forThisSystem, listFolder, PRIORITY_CURE, raisePriority, setControlPriority } from "../../../engine/remote.js";
import { type Check, failed, passed } from "./check.js";

const GOVERNOR = "CPU governor";
const POLICIES = "/sys/devices/system/cpu/cpufreq";
/** JACK locks about 110 MB in each client. */
const ENOUGH_LOCKED_MB = 256;
const COMMAND_TIMEOUT_MS = 5000;
const USUAL_PERIOD_SECONDS = 0.005;

export function checkPriority(): Check {
  const isGiven = raisePriority({ priority: DEFAULT_PRIORITY, periodSeconds: USUAL_PERIOD_SECONDS });
  setControlPriority(false);
  const name = "real-time priority";
  if (isGiven) return passed(name, "allowed.");
  return failed(name, PRIORITY_CURE, "not allowed, so other programs can cause dropouts.");
}

export function checkMemoryLocking(): Check {
  const name = "memory locking";
  if (process.platform !== "linux") return passed(name, "this system has no limit to raise.");
  const [, limit] = /locked memory\s+(\w+)/.exec(readFileSync("/proc/self/limits", "utf8")) ?? [];
  if (limit === "unlimited") return passed(name, "unlimited.");
  const limitMb = Math.floor(Number(limit) / 2 ** 20);
  if (limitMb >= ENOUGH_LOCKED_MB) return passed(name, `up to ${limitMb} MB.`);
  const cure =
    'Put "@audio - memlock unlimited" in /etc/security/limits.d/audio.conf, join that group, and log in again.';
  return failed(name, cure, `only ${limitMb} MB, so JACK and PipeWire cannot keep their buffers out of swap.`);
}

export function linuxGovernor(folder = POLICIES): Check {
  const policies = listFolder(folder).filter((name) => name.startsWith("policy"));
  const governors = new Set(policies.map((name) => readFileSync(`${folder}/${name}/scaling_governor`, "utf8").trim()));
  if (governors.size === 0) return passed(GOVERNOR, "this system does not set the processor's speed.");
  if ([...governors].join() === "performance") return passed(GOVERNOR, "performance.");
  const cure = 'Run "sudo cpupower frequency-set -g performance" before the show.';
  return failed(GOVERNOR, cure, `${[...governors].join(" and ")}, which slows the processor between blocks.`);
}

const outputOf = (command: string, ...args: string[]): string =>
  execFileSync(command, args, { encoding: "utf8", timeout: COMMAND_TIMEOUT_MS, stdio: ["ignore", "pipe", "ignore"] });

function macGovernor(): Check {
  return /(lowpowermode|powermode)\s+1/.test(outputOf("pmset", "-g"))
    ? failed(GOVERNOR, "Turn it off, in System Settings under Battery.", "Low Power Mode is on.")
    : passed(GOVERNOR, "Low Power Mode is off.");
}

function windowsGovernor(): Check {
  const [, id = "", plan] = /([\da-f]{8})-\S+\s+\((.*)\)/.exec(outputOf("powercfg", "/getactivescheme")) ?? [];
  // The ids of the High performance and Ultimate performance plans. Their names differ by language.
  if (["8c5e7fda", "e9a42b02"].includes(id)) return passed(GOVERNOR, `the power plan is ${plan}.`);
  const cure = 'Run "powercfg /setactive SCHEME_MIN", for High performance.';
  return failed(GOVERNOR, cure, `the power plan is ${plan ?? "unknown"}.`);
}

export function checkGovernor(): Check {
  try {
    return forThisSystem({ linux: linuxGovernor, darwin: macGovernor, win32: windowsGovernor })();
  } catch {
    return failed(GOVERNOR, "Choose the fastest setting among the system's power settings.", "it could not be read.");
  }
}
