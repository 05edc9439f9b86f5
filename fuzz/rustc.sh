#!/usr/bin/env bash
# Cargo runs rustc through this script, which instruments only the crates that parse input.
# cargo-fuzz would instrument every crate, which slows both the build and the fuzzers.
set -eu

coverage=(
    -Clto=off
    -Cpasses=sancov-module
    -Cllvm-args=-sanitizer-coverage-level=3
    -Cllvm-args=-sanitizer-coverage-inline-8bit-counters
    -Cllvm-args=-sanitizer-coverage-pc-table
)
# This helps the fuzzer to guess the numbers in binary formats. In code that reads text, it costs
# more than it gains.
comparisons=-Cllvm-args=-sanitizer-coverage-trace-compares

case " $* " in
*" --crate-name sequoia_openpgp "* | *" --crate-name tar "*) flags=("${coverage[@]}" "$comparisons") ;;
*" --crate-name rdecheck "*) flags=("${coverage[@]}" --cfg fuzzing) ;;
*" --crate-name rdecheck_fuzz "*) flags=(-Cstrip=none) ;;
*) exec "$@" ;;
esac

if [[ $FUZZ_SANITIZER = address && $CARGO_PKG_NAME = rdecheck* ]]; then
    # Stable Rust ships the sanitizer, but takes its flag only with this variable.
    export RUSTC_BOOTSTRAP=1
    # It makes the standard library's own checks of pointers needless.
    flags+=(-Zsanitizer=address -Zub-checks=no)
fi
exec "$@" "${flags[@]}"
