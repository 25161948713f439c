import { fileURLToPath } from "node:url";

/** Other people's recordings, which are not part of the repository. */
export const SAMPLE_DATA =
  process.env.LOCKSTEP_TEST_DATA ?? fileURLToPath(new URL("../../../../shared/data", import.meta.url));
