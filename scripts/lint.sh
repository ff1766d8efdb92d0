#!/bin/sh
# Every static check. Run it as `npm run lint`, which first generates the C headers, and builds for Windows.
set -eu
cd "$(dirname "$0")/.."

# These use one core each, so they run beside the checks of C.
{
    npx --no-install eslint .
    npx --no-install prettier --log-level warn --check .
    npx --no-install tsc --noEmit
    npx --no-install jiti scripts/lint-imports.ts
} &
typescript_checks=$!
trap wait EXIT

sources() { find layer test bench examples scripts -name node_modules -prune -o -type f \( "$@" \) -print; }
sources -name '*.c' -o -name '*.h' -o -name '*.cpp' | xargs clang-format --dry-run -Werror

flags="-std=c11 -D_GNU_SOURCE -Wall -Wextra -Werror -Ilayer -Ibuild/generated"
windows_flags="--target=x86_64-w64-mingw32 -D_WIN32_WINNT=0x0A00 -Ibuild/vulkan-headers"
linux_sources() { sources -name '*.c' -not -path '*windows*'; }
{
    linux_sources | grep -v '^test/'
    ls build/generated/*.c
} | xargs -n 8 -P "$(nproc)" sh -c '"${CC:-cc}" '"$flags"' -fsyntax-only "$@"' sh

# Vulkan dictates the signatures in test programs, so there an unused parameter is no fault.
tidy() {
    xargs -n 4 -P "$(nproc)" sh -c 'clang-tidy --quiet "$@" -- '"$flags $*"' -Wno-unused-parameter \
        -Itest/driver -Itest/puppet -Itest/findings/programs' sh 2>build/clang-tidy.log ||
        {
            cat build/clang-tidy.log >&2
            exit 1
        }
}
linux_sources | tidy
sources -name '*.c' -path '*windows*' | tidy "$windows_flags"
wait "$typescript_checks"
