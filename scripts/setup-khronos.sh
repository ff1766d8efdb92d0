#!/bin/sh
# Lays out in build/khronos a current Khronos layer and loader, at fixed versions, from conda-forge.
# Nothing is installed into this system. scripts/setup.sh calls this.
set -eu
cd "$(dirname "$0")/.."

# Arguments: the folder's name, the variable by which a user names their own instead, the packages.
lay_out() {
    folder=$PWD/build/khronos/$1
    variable=$2
    shift 2
    [ -z "$(printenv "$variable")" ] && [ "$(cat "$folder.stamp" 2>/dev/null)" != "$*" ] || return 0
    if ! command -v micromamba >/dev/null 2>&1; then
        echo "vkpool: install micromamba, which gets $1 from conda-forge; or set $variable to such a library of your own" >&2
        exit 1
    fi
    echo "vkpool: installing $*"
    rm -rf "$folder" "$folder.stamp"
    micromamba create --yes --quiet --prefix "$folder" --no-deps --override-channels --channel conda-forge "$@"
    echo "$*" >"$folder.stamp"
}

# docs/khronos-differences.md holds for this version. It needs a newer C++ library than Debian 12's.
lay_out layer VKPOOL_TEST_KHRONOS_LIBRARY vulkan-validation-layers=1.4.341.0 'libstdcxx>=14' 'libgcc>=14'
lay_out loader VKPOOL_TEST_LOADER libvulkan-loader=1.4.357.0
