#!/usr/bin/env bash
# Installs conda-forge's builds of the Nodes that have eight lanes into a folder, for the tests and the benchmark.
set -euo pipefail
folder=${XDG_CACHE_HOME:-$HOME/.cache}/lockstep-tests/nodes

for version in 24.16.0 26.10.0; do
  prefix=$folder/${version%%.*}
  [ -x "$prefix/bin/node" ] && [ "$("$prefix/bin/node" --version)" = "v$version" ] && continue
  rm -rf "$prefix"
  micromamba create --yes --quiet --root-prefix "$folder/conda" --prefix "$prefix" \
    --override-channels --channel conda-forge "nodejs=$version"
done
rm -rf "$folder/conda"
