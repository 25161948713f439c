import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { SummaryReporter } from "./rigs/reporter.js";

/** These need the machine to themselves, so they run last, and one at a time. */
const REAL_TIME = ["test/system/{boards,jack,recovery}.test.ts"];

export default defineConfig({
  test: {
    // Keeps the presets and plug-ins of whoever runs the tests out of them.
    env: { LOCKSTEP_HOME: "/dev/null/lockstep" },
    projects: [
      {
        extends: true,
        test: {
          name: "shared",
          include: ["test/**/*.test.ts"],
          exclude: REAL_TIME,
          maxWorkers: availableParallelism(),
        },
      },
      {
        extends: true,
        test: { name: "alone", include: REAL_TIME, fileParallelism: false, sequence: { groupOrder: 1 } },
      },
    ],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    reporters: ["default", new SummaryReporter()],
  },
});
