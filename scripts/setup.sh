#!/bin/sh
# Installs what the tasks need and do not find: npm packages, and on Debian or Ubuntu system packages.
# Usage: setup.sh compiler|build|pack|demo|test|full|sanitize|windows|arm64|bench|lint|fuzz ...
set -eu
cd "$(dirname "$0")/.."

missing=""
need_program() { command -v "$1" >/dev/null 2>&1 || missing="$missing $2"; }
need_header() {
    echo "#include <$1>" | "${CC:-cc}" ${CFLAGS:-} -E - >/dev/null 2>&1 || missing="$missing $2"
}
# The package is the first argument; any of the files that follow shows that it is installed.
need_file() {
    package=$1
    shift
    for file in "$@"; do [ -e "$file" ] && return; done
    missing="$missing $package"
}

need_compiler() {
    need_program "${CC:-cc}" gcc
    need_header stdio.h libc6-dev
    need_header vulkan/vk_layer.h libvulkan-dev
}
need_lavapipe() {
    need_file mesa-vulkan-drivers /usr/share/vulkan/icd.d/lvp_icd*.json
    need_program addr2line binutils
}
need_khronos_layers() {
    need_file vulkan-validationlayers /usr/share/vulkan/explicit_layer.d/VkLayer_khronos_validation.json
}
need_shader_tools() {
    need_program glslangValidator glslang-tools
    need_program spirv-as spirv-tools
}
need_real_programs() {
    need_program vkcube vulkan-tools
    need_program mpv mpv
    need_file qml-qt6 /usr/lib/qt6/bin/qml
    need_file qml6-module-qtquick /usr/lib/*/qt6/qml/QtQuick/qmldir
    need_file qml6-module-qtquick-window /usr/lib/*/qt6/qml/QtQuick/Window/qmldir
    need_file qml6-module-qtqml-workerscript /usr/lib/*/qt6/qml/QtQml/WorkerScript/qmldir
    need_program xvfb-run xvfb
}
need_fuzzer() {
    need_shader_tools
    need_program clang clang
    need_file libclang-rt-dev /usr/lib/llvm-*/lib/clang/*/lib/*/libclang_rt.fuzzer*.a
}
need_windows_compiler() {
    need_program clang clang
    need_program ld.lld lld
    need_program x86_64-w64-mingw32-gcc-win32 gcc-mingw-w64-x86-64-win32
}
need_arm64_compiler() {
    need_program aarch64-linux-gnu-gcc gcc-aarch64-linux-gnu
    need_file libc6-dev-arm64-cross /usr/aarch64-linux-gnu/include/stdio.h /usr/include/aarch64-linux-gnu/bits
}

need_compiler
for task in "$@"; do
    case "$task" in
    compiler | build) ;;
    pack)
        need_windows_compiler
        need_arm64_compiler
        ;;
    windows)
        need_windows_compiler
        need_shader_tools
        need_program x86_64-w64-mingw32-g++-win32 g++-mingw-w64-x86-64-win32
        need_program wine wine
        need_file wine64 /usr/lib/wine/wine64
        need_program xz xz-utils
        need_program python3 python3
        ;;
    arm64)
        need_arm64_compiler
        need_shader_tools
        need_program qemu-aarch64 qemu-user
        ;;
    demo | test | sanitize) need_lavapipe ;;
    full)
        need_lavapipe
        need_khronos_layers
        need_shader_tools
        need_program c++ g++
        need_program g++ g++
        need_program clang++ clang
        need_program llvm-addr2line llvm
        need_program cmake cmake
        need_program make make
        need_program musl-gcc musl-tools
        need_file libgtest-dev /usr/include/gtest/gtest.h
        need_real_programs
        need_program glmark2 glmark2-x11
        need_file libgl1-mesa-dri /usr/lib/*/dri/zink_dri.so
        need_program xauth xauth
        need_program gdb gdb
        need_program python3 python3
        need_program strace strace
        need_program tini tini
        need_program xmllint libxml2-utils
        # Ubuntu packages Chromium only as a snap, so any Chrome that is there will do.
        [ -n "${CHROME_BIN:-}" ] || command -v google-chrome >/dev/null 2>&1 ||
            command -v chromium-browser >/dev/null 2>&1 || need_program chromium chromium
        ;;
    bench)
        need_lavapipe
        need_khronos_layers
        need_real_programs
        need_program taskset util-linux
        ;;
    lint)
        need_windows_compiler
        need_program clang-tidy clang-tidy
        need_program clang-format clang-format
        ;;
    fuzz) need_fuzzer ;;
    *)
        echo "setup.sh: unknown task $task" >&2
        exit 2
        ;;
    esac
done

install_packages() {
    command -v apt-get >/dev/null 2>&1 || return 1
    as_root=""
    if [ "$(id -u)" -ne 0 ]; then
        command -v sudo >/dev/null 2>&1 || return 1
        # Without a terminal nobody can type a password.
        if [ -t 0 ]; then as_root=sudo; else as_root="sudo -n"; fi
    fi
    echo "vkpool: installing with apt-get:$missing"
    $as_root apt-get update -qq || true
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
}

if [ -n "$missing" ] && ! install_packages >&2; then
    echo "vkpool: could not install what is missing. Install these (by their Debian names), then try again:$missing" >&2
    exit 1
fi

# `prepare` also runs inside `npm install`, when the lock file is newer for a good reason.
lock_changed() { [ "$1" != compiler ] && [ package-lock.json -nt node_modules/.package-lock.json ]; }

if [ ! -x node_modules/.bin/esbuild ] || lock_changed "$1"; then
    echo "vkpool: installing npm packages" >&2
    # The last three undo options that an outer npm command passes on.
    npm ci --ignore-scripts --no-audit --no-fund --include=dev --no-dry-run --no-global >&2
fi

# For a folder with a lock file of its own. The second argument says what that installs.
need_packages_of() {
    [ -d "$1/node_modules" ] && ! [ "$1/package-lock.json" -nt "$1/node_modules/.package-lock.json" ] && return
    echo "vkpool: installing $2" >&2
    npm ci --prefix "$1" --ignore-scripts --no-audit --no-fund --include=optional --no-dry-run --no-global >&2
}

for task in "$@"; do
    case "$task" in
    full)
        need_packages_of test/node-releases "the releases of Node that the tests run under"
        sh scripts/setup-khronos.sh >&2
        ;;
    bench)
        need_packages_of bench/programs Deno
        sh scripts/setup-khronos.sh >&2
        ;;
    windows | arm64) sh scripts/setup-foreign.sh "$task" >&2 ;;
    esac
done
