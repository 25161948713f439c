#!/usr/bin/env bash
# Runs the suites of the kernels and the mixer on Node 24, with eight lanes.
set -euo pipefail
cd "$(dirname "$0")/../../.."
test/rigs/platforms/fetch-nodes.sh
npm run setup
LOCKSTEP_LANES=8 "${XDG_CACHE_HOME:-$HOME/.cache}/lockstep-tests/nodes/24/bin/node" node_modules/vitest/vitest.mjs \
  run --config test/vitest.config.ts test/engine/{dsp/writer,sections,effects,mixer} "$@"
