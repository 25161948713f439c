#!/usr/bin/env bash
# Unpacks conda-forge's Windows build of Node into a folder, with the project's packages for Windows, for the tests.
set -euo pipefail
cd "$(dirname "$0")/../../.."
folder=${XDG_CACHE_HOME:-$HOME/.cache}/lockstep-tests/windows
package=nodejs-20.20.0-h80290e7_0
sha256=f120382a951cd09ec420c534669a7d36b461d4e9b146db56ecaf794c4ae213b0
mkdir -p "$folder"

if ! cmp -s package-lock.json "$folder/installed-lock.json"; then
  cp package.json package-lock.json "$folder"
  npm ci --prefix "$folder" --omit=dev --os=win32 --cpu=x64 --ignore-scripts --no-audit --no-fund --loglevel=error
  cp package-lock.json "$folder/installed-lock.json"
fi
if [ ! -f "$folder/node.exe" ]; then
  curl -fsSL "https://conda.anaconda.org/conda-forge/win-64/$package.conda" -o "$folder/node.zip"
  echo "$sha256  $folder/node.zip" | sha256sum --check --quiet
  unzip -p "$folder/node.zip" "pkg-$package.tar.zst" | tar --zstd -x -C "$folder" node.exe
  rm "$folder/node.zip"
fi
