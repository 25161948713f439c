import { execFileSync } from "node:child_process";
import { join } from "node:path";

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
