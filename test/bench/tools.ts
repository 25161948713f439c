import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { launchChromium } from "../rigs/chromium.js";

export const output = (command, args, env) =>
  execFileSync(command, args, { encoding: "utf8", stdio: "pipe", env: { ...process.env, ...env } });

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Compiles `name` from a Faust file into a C++ program, and returns a function that runs it for its figure. */
export function buildFaust(folder, name, source, program, entry = "process") {
  const header = join(folder, `${name.toLowerCase()}.h`);
  const binary = join(folder, entry);
  output("faust", ["-lang", "cpp", "-cn", name, "-pn", entry, `test/bench/${source}`, "-o", header]);
  output("g++", ["-O3", "-march=native", "-ffast-math", "-I", folder, `test/bench/${program}`, "-o", binary]);
  return () => Number(output(binary, []));
}

/** Runs `work` beside a process, which is then ended. */
export async function beside(command, args, env, work) {
  const child = spawn(command, args.map(String), {
    env: { ...process.env, ...env },
    stdio: ["pipe", "pipe", "ignore"],
  });
  const ended = once(child, "exit");
  try {
    return await work(child);
  } finally {
    child.kill();
    await ended;
  }
}

/** `work` gets the environment that leads to a JACK server with no hardware. */
export function withJack(blockFrames, work) {
  const env = { JACK_DEFAULT_SERVER: `lockstep-bench-${process.getuid()}`, JACK_NO_AUDIO_RESERVATION: "1" };
  return beside(
    "jackd",
    ["--name", env.JACK_DEFAULT_SERVER, "-d", "dummy", "-r", 48_000, "-p", blockFrames],
    env,
    (server) => {
      server.stdout.resume();
      output("jack_wait", ["--wait", "--timeout", "10"], env);
      return work(env);
    },
  );
}

/** `work` gets a browser, and the link to the page of a console that is started with these flags. */
export function withPage(flags, env, work) {
  const args = ["dist/bridge/cli/main.js", "start", "--no-detect", "--http", 0, ...flags];
  return beside(process.execPath, args, env, async ({ stdout }) => {
    let printed = "";
    for await (const text of stdout.iterator({ destroyOnReturn: false })) {
      printed += text;
      if (/^ready/m.test(printed)) break;
    }
    stdout.resume();
    const browser = await launchChromium();
    try {
      return await work(browser, /^page: (\S+)/m.exec(printed)[1]);
    } finally {
      await browser.close();
    }
  });
}
