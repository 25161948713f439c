import { defineConfig } from "vitest/config";
import { SummaryReporter } from "./rigs/reporter.js";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Keeps the presets and plug-ins of whoever runs the tests out of them.
    env: { LOCKSTEP_HOME: "/dev/null/lockstep" },
    // The suites that run real-time audio need a core to themselves.
    fileParallelism: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    reporters: ["default", new SummaryReporter()],
  },
});
