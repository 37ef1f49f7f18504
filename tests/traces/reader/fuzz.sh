#!/bin/sh
# Usage, from the top of the tree: fuzz.sh [NAME...]
# Builds, seeds and runs the targets fuzz_NAME, or all of them, for RUNS runs each. A target's seeds are the files
# seeds/NAME.* and the folder seeds/NAME anywhere in tests/; "detection" takes those of all readers. What a target learns,
# and any input that breaks it, stays in BUILD/corpus.
set -eu
build=${BUILD:-build-fuzz}

# The seeds supply the keywords, so comparisons need not be traced. That, a stack trace for each allocation and a long
# quarantine of freed memory would each cost more than the code under test.
CC=clang CXX=clang++ cmake -S . -B "$build" --log-level=WARNING -DIS31SIM_FUZZ=ON \
    -DCMAKE_C_FLAGS_RELEASE="-O2 -fno-sanitize-coverage=trace-cmp,stack-depth" >/dev/null
export ASAN_OPTIONS=quarantine_size_mb=4:malloc_context_size=0:allocator_release_to_os_interval_ms=-1

[ $# -gt 0 ] || set -- $(cmake --build "$build" --target help | grep -oE '\bfuzz_\w+(:|$)' | sed 's/^fuzz_//; s/:$//' | sort -u)

for name; do
    corpus=$build/corpus/$name
    mkdir -p "$corpus"
    [ "$name" = detection ] && seeds="tests/traces/*/seeds/*" || seeds="*/seeds/$name[./]*"
    find tests -type f -path "$seeds" -exec cp {} "$corpus" \;
    cmake --build "$build" --parallel "$(nproc)" --target "fuzz_$name" >/dev/null
    "$build/tests/fuzz_$name" "$corpus" -runs="${RUNS:-1000000}" \
        -max_len="${MAX_LEN:-400}" -entropic=0 -print_funcs=0 -timeout=60 -artifact_prefix="$corpus-" >"$corpus.log" 2>&1 ||
        { tail -n 60 "$corpus.log"; exit 1; }
    echo "$name: $(tail -n 1 "$corpus.log")"
done
