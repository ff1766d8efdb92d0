#!/bin/sh
# Lays out in build/foreign what programs of another system need to run here. Nothing is installed
# into this system: apt only downloads, with a state of its own. scripts/setup.sh calls this.
# Usage: setup-foreign.sh windows|arm64
set -eu
cd "$(dirname "$0")/.."
root=$PWD
folder=$root/build/foreign/$1

# Runs apt-get on one source line, for one architecture, as if no package were installed.
own_apt() {
    apt-get -qq -o "Dir::State::lists=$state/lists" -o "Dir::State::status=$state/status" \
        -o "Dir::Cache=$state/cache" -o "Dir::Etc::sourcelist=$state/sources.list" \
        -o Dir::Etc::sourceparts=- -o "APT::Architecture=$architecture" \
        -o "APT::Architectures=$architecture" -o "APT::Sandbox::User=$(id -un)" \
        -o Acquire::Languages=none -o Debug::NoLocking=true "$@"
}

# Arguments: deb or deb-src, the release, the architecture.
open_archive() {
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | head -n 1)
    if [ -z "$mirror" ]; then
        echo "vkpool: these tests need Debian's packages. On Debian, run apt-get update first." >&2
        exit 1
    fi
    state=$folder/apt
    architecture=$3
    rm -rf "$state"
    mkdir -p "$state/lists/partial" "$state/cache/archives/partial"
    : >"$state/status"
    echo "$1 [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $2 main" >"$state/sources.list"
    own_apt update
}

# Debian 13's, since the Node of Debian 12 is too old.
unpack_arm64_system() {
    [ ! -d "$folder/system" ] || return 0
    open_archive deb trixie arm64
    own_apt install --yes --download-only --no-install-recommends nodejs libvulkan1
    for package in "$state"/cache/archives/*.deb; do dpkg-deb -x "$package" "$state/tree"; done
    ln -s usr/lib "$state/tree/lib"
    mv "$state/tree" "$folder/system"
    rm -rf "$state"
}

# Debian has no Node for Windows.
install_windows_node() {
    [ ! -f "$folder/node/node.exe" ] || return 0
    if ! command -v micromamba >/dev/null 2>&1; then
        echo "vkpool: install micromamba, which gets Node for Windows from conda-forge; or put a node.exe into $folder/node" >&2
        exit 1
    fi
    rm -rf "$folder/node"
    micromamba create --yes --quiet --prefix "$folder/node" --platform win-64 \
        --override-channels --channel conda-forge nodejs=20
}

# Wine's own vulkan-1.dll loads no Windows layers, and Debian has the real loader only as source.
unpack_loader_source() {
    [ ! -d "$folder/loader-source" ] || return 0
    open_archive deb-src trixie amd64
    (cd "$state" && own_apt source --download-only vulkan-loader)
    mkdir "$state/tree"
    tar -xf "$state"/vulkan-loader_*.orig.tar.* -C "$state/tree" --strip-components=1
    mkdir "$state/tree/loader/generated"
    python3 "$state/tree/scripts/generate_source.py" "$state/tree/vulkan-headers/registry" >/dev/null
    mv "$state/tree" "$folder/loader-source"
    rm -rf "$state"
}

# Arguments: the system and the processor, by npm's names.
install_koffi() {
    lock=$root/test/foreign/koffi/package-lock.json
    if cmp -s "$lock" "$folder/package-lock.json" && [ -f "$folder/node_modules/.package-lock.json" ]; then return; fi
    cp -r "$root/test/foreign/koffi/." "$folder"
    npm ci --prefix "$folder" --os="$1" --cpu="$2" --ignore-scripts --no-audit --no-fund \
        --include=optional --no-dry-run --no-global
}

mkdir -p "$folder"
case "$1" in
windows)
    unpack_loader_source
    install_windows_node
    install_koffi win32 x64
    ;;
arm64)
    unpack_arm64_system
    install_koffi linux arm64
    ;;
*)
    echo "setup-foreign.sh: unknown system $1" >&2
    exit 2
    ;;
esac
