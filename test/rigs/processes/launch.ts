import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { until } from "../wait.js";

export const CLI = fileURLToPath(new URL("../../../dist/bridge/cli/main.js", import.meta.url));

/** Starts a process that is stopped when the test ends. */
export function launch(command, args, env = {}) {
  const child = spawn(command, args.map(String), { env: { ...process.env, ...env } });
  const running = {
    child,
    stdout: "",
    stderr: "",
    ended: once(child, "close").then(([code]) => code),
    /** Waits for the `count`th match in what it has printed. */
    printed: (pattern, count = 1) =>
      until(() => [...(running.stdout + running.stderr).matchAll(new RegExp(pattern, "g"))][count - 1]).catch(() => {
        throw new Error(`${command} never printed ${pattern}:\n${running.stdout}${running.stderr}`);
      }),
    async stop(signal = "SIGTERM") {
      child.kill(signal);
      const timeout = setTimeout(() => child.kill("SIGKILL"), 10_000);
      return running.ended.finally(() => clearTimeout(timeout));
    },
  };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      running[stream] += text;
    });
  }
  onTestFinished(() => running.stop());
  return running;
}

export const resultOf = async (running) => ({
  code: await running.ended,
  stdout: running.stdout,
  stderr: running.stderr,
});
export const run = (command, args, env) => resultOf(launch(command, args, env));

/** `TEST_NODE` is set by a platform that needs its own copy of Node. */
export const nodeFor = (env) => env?.TEST_NODE ?? process.execPath;
export const lockstep = (args, env) => run(nodeFor(env), [CLI, ...args], env);
export const launchLockstep = (args, env) => launch(nodeFor(env), [CLI, ...args], env);

export function isAlive(pid) {
  try {
    // In a container an ended orphan may stay a zombie, which still accepts signals.
    return process.kill(pid, 0) && !(existsSync("/proc") && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8")));
  } catch {
    return false;
  }
}
