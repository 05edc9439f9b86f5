#!/usr/bin/env bash
# Fuzzes each target, or those named, for FUZZ_SECONDS. It needs cargo-fuzz and a C++ compiler.
set -euo pipefail
cd "$(dirname "$0")/.."
name=example_2026-01-04_full_S1_R0

seed() {
    mkdir -p "fuzz/corpus/$1"
    case $1 in
    configuration) cp suites/icann-*.toml suites/deti.toml tests/epp/icann/pdtepp.xml "fuzz/corpus/$1" ;;
    csv) for file in testdata/csv/*; do { basename "$file" && cat "$file"; } >"fuzz/corpus/$1/$(basename "$file")"; done ;;
    envelope)
        cp "testdata/good/$name".{ryde,sig} "fuzz/corpus/$1"
        tar -cf "fuzz/corpus/$1/plain" -C testdata --transform "s/example/$name/" example.xml
        ;;
    frames) cp testdata/frames.txt "fuzz/corpus/$1" ;;
    names) printf %s "$name.ryde" >"fuzz/corpus/$1/full" && printf %s xn--d1acj3b_2026-01-05_diff_S12_R3.sig >"fuzz/corpus/$1/diff" ;;
    xml) cp testdata/example.xml "fuzz/corpus/$1" ;;
    esac
}

for target in ${@:-configuration csv envelope frames names xml}; do
    seed "$target"
    # libxml2 is not instrumented, so a sanitizer would add little; `make memcheck` covers it.
    cargo fuzz run --dev --sanitizer none "$target" -- -max_total_time="${FUZZ_SECONDS:-180}" -max_len=32768 -timeout=10
done
