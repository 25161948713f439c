import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { SummaryReporter } from "./rigs/runner/summary-reporter.js";

/** The suites on JACK share one server name, and the virtual machine takes two cores. They run last, one at a time. */
const ALONE = readdirSync("test", { recursive: true })
  .map((name) => `test/${name}`)
  .filter((path) => path.endsWith(".test.ts") && /rigs\/platforms\//.test(readFileSync(path, "utf8")));

export default defineConfig({
  test: {
    // Keeps the presets, the plug-ins and the PipeWire of whoever runs the tests out of them.
    env: { LOCKSTEP_HOME: "/dev/null/lockstep", PIPEWIRE_RUNTIME_DIR: "/dev/null/pipewire" },
    projects: [
      {
        extends: true,
        test: {
          name: "shared",
          include: ["test/**/*.test.ts"],
          exclude: ALONE,
          maxWorkers: availableParallelism(),
        },
      },
      {
        extends: true,
        test: { name: "alone", include: ALONE, fileParallelism: false, sequence: { groupOrder: 1 } },
      },
    ],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    reporters: ["default", new SummaryReporter()],
  },
});
