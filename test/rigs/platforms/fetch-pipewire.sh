#!/usr/bin/env bash
# Unpacks Debian testing's PipeWire into a folder, for the tests. It installs nothing, and needs no root.
set -euo pipefail
folder=${XDG_CACHE_HOME:-$HOME/.cache}/lockstep-tests/pipewire
[ -x "$folder/node" ] && exit

apt=$(mktemp -d)
trap 'rm -rf "$apt"' EXIT
mkdir -p "$apt"/{lists,cache/archives}/partial "$folder"
touch "$apt/status"
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] ${mirror:?apt lists no Debian mirror} testing main" >"$apt/sources.list"
private_apt() {
  apt-get -qq -o Dir::Etc::SourceList="$apt/sources.list" -o Dir::Etc::SourceParts=/dev/null -o APT::Sandbox::User="$(id -un)" \
    -o Dir::State::Lists="$apt/lists" -o Dir::State::Status="$apt/status" -o Dir::Cache="$apt/cache" -o Debug::NoLocking=1 "$@"
}
private_apt update
private_apt install -y --download-only --no-install-recommends pipewire-bin libpipewire-0.3-modules libstdc++6
(cd "$apt/cache/archives" && private_apt download pipewire-jack)
for package in "$apt"/cache/archives/*.deb; do dpkg-deb -x "$package" "$folder"; done

# It needs its own C library. The console starts Node again by its path, so this copy of Node names that library.
libraries=$(dirname "$(find "$folder/usr/lib" -name libc.so.6)")
cp "$(node -p process.execPath)" "$folder/node.new"
patchelf --set-interpreter "$(find "$libraries" -maxdepth 1 -name 'ld-linux*')" "$folder/node.new"
patchelf --force-rpath --set-rpath "$libraries" "$folder/node.new"
mv "$folder/node.new" "$folder/node"
