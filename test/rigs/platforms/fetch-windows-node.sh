#!/usr/bin/env bash
# Unpacks conda-forge's Windows build of Node into a folder, with the project's packages for Windows, for the tests.
set -euo pipefail
cd "$(dirname "$0")/../../.."
folder=${XDG_CACHE_HOME:-$HOME/.cache}/lockstep-tests/windows
mkdir -p "$folder"

if ! cmp -s package-lock.json "$folder/installed-lock.json"; then
  cp package.json package-lock.json "$folder"
  npm ci --prefix "$folder" --omit=dev --os=win32 --cpu=x64 --ignore-scripts --no-audit --no-fund --loglevel=error
  cp package-lock.json "$folder/installed-lock.json"
fi
if [ ! -f "$folder/node.exe" ]; then
  micromamba create --yes --quiet --root-prefix "$folder/conda" --prefix "$folder/conda/node" --platform win-64 \
    --override-channels --channel conda-forge --no-deps nodejs=20.20.0
  cp "$folder/conda/node/node.exe" "$folder"
  rm -r "$folder/conda"
fi
