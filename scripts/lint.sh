#!/bin/sh
# Every static check. Run it as `npm run lint`, which first generates the C headers.
set -eu
cd "$(dirname "$0")/.."

npx --no-install prettier --log-level warn --check .
npx --no-install eslint .
npx --no-install tsc --noEmit
npx --no-install jiti scripts/lint-imports.ts

sources() { find layer test bench examples scripts -name node_modules -prune -o -type f \( "$@" \) -print; }
sources -name '*.c' -o -name '*.h' -o -name '*.cpp' | xargs clang-format --dry-run -Werror

flags="-std=c11 -D_GNU_SOURCE -Wall -Wextra -Werror -Ilayer -Ibuild/generated"
{
    sources -name '*.c' -not -path 'test/*'
    ls build/generated/*.c
} | xargs -n 8 -P "$(nproc)" sh -c '"${CC:-cc}" '"$flags"' -fsyntax-only "$@"' sh
# Vulkan dictates the signatures in test programs, so there an unused parameter is no fault.
sources -name '*.c' | xargs -n 4 -P "$(nproc)" sh -c \
    'clang-tidy --quiet "$@" -- '"$flags"' -Wno-unused-parameter -Itest/driver -Itest/puppet' sh 2>build/clang-tidy.log ||
    {
        cat build/clang-tidy.log >&2
        exit 1
    }
