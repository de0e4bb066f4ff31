#!/bin/bash
# Build a copy of the kernel with the address and undefined-behaviour sanitizers, and test it.
# Usage: tests/sanitized.sh PYTHON [PYTEST ARGUMENTS]. Needs GCC.
set -euo pipefail
python=$(realpath --no-symlinks "$1")
shift
cd "$(dirname "$0")/.."

copy=build/sanitized
rm -rf "$copy"
mkdir -p "$copy"
cp -r README.rst pyproject.toml setup.py sage_another tests "$copy"
cd "$copy"
find . -name '*.so' -delete

sanitize="-fsanitize=address,undefined -fno-sanitize-recover=all"
# Python's own flags define signed overflow, which would hide it from the sanitizer.
flags="$sanitize -fno-wrapv -O1 -g1"
# Vectors are reused, so most stray indices fall between their size and their capacity.
flags+=" -D_GLIBCXX_ASSERTIONS -D_GLIBCXX_SANITIZE_VECTOR"
CFLAGS=$flags CXXFLAGS=$flags LDFLAGS=$sanitize "$python" -m pip wheel --quiet --no-deps .

# Python is not built with the sanitizers, and keeps memory until it exits.
LD_PRELOAD="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so)"
export LD_PRELOAD ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1 PYTHONPATH=$PWD
# Sage's signal stack draws a harmless warning, and some tests expect an empty stderr.
ASAN_OPTIONS+=":log_path=$PWD/asan"
trap 'grep -hs -A200 ERROR asan.* || true' EXIT
export PYTHONMALLOC=malloc  # Python's own allocator hides the bounds of small objects
"$python" -c 'import sage_another; assert sage_another.has_kernel(), "the kernel did not build"'
"$python" -m pytest -q --capture=sys --ignore=tests/test_manual.py --ignore=tests/test_notebook.py "$@"
