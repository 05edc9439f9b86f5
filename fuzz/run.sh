#!/usr/bin/env bash
# Fuzzes the targets that are named, or else all of them, one at a time. It needs a C++ compiler.
#
# Each target runs for FUZZ_SECONDS of processor time or for FUZZ_RUNS inputs, whichever comes first.
# Its corpus grows in fuzz/corpus/TARGET. Its log, and any input that shows a fault, go to fuzz/artifacts.
# To run such an input again: FUZZ_TARGET=TARGET fuzz/target/release/rdecheck-fuzz FILE
set -euo pipefail
cd "$(dirname "$0")"
export FUZZ_SECONDS=${FUZZ_SECONDS:-600}
runs=${FUZZ_RUNS:-1000000}

if compgen -G "$(rustc --print target-libdir)/librustc*_rt.asan.*" >/dev/null; then
    export FUZZ_SANITIZER=address
    echo "Fuzzing with AddressSanitizer, on $(rustc --version)."
else
    export FUZZ_SANITIZER=none
    echo "Fuzzing without a sanitizer, since $(rustc --version) has none here."
fi

# The fuzzers get the product's versions of all dependencies.
[ Cargo.lock -nt ../Cargo.lock ] || cp ../Cargo.lock .
RUSTC_WRAPPER=$PWD/rustc.sh cargo build --release --target-dir target
fuzzer=target/release/rdecheck-fuzz

# Some targets write each input to a file, which is fastest in memory.
if [ -w /dev/shm ]; then export TMPDIR=/dev/shm; fi
TMPDIR=$(mktemp -d)
export TMPDIR
trap 'rm -r "$TMPDIR"' EXIT

# These defaults are for speed. Run a faulty input again without them to get a fuller report.
export ASAN_OPTIONS=malloc_context_size=0:quarantine_size_mb=2:detect_stack_use_after_return=0:${ASAN_OPTIONS:-}
export RUST_LIB_BACKTRACE=0
TIMEFORMAT='processor time: %0U s user, %0S s system'

status=0
for target in ${@:-$($fuzzer)}; do
    mkdir -p "corpus/$target" artifacts
    log=artifacts/$target.log
    # The timeout goes by the clock, and is there for deadlocks. The binary itself detects a busy hang.
    if { time FUZZ_TARGET=$target FUZZ_CORPUS=corpus/$target $fuzzer "corpus/$target" \
        -runs="$runs" -max_len=4096 -len_control=500 -entropic=0 -reload=0 -timeout=1200 -report_slow_units=1200 \
        -print_final_stats=1 -artifact_prefix="artifacts/$target-"; } 2>"$log"; then
        outcome="no fault"
    else
        outcome="FAILED, see fuzz/$log"
        status=1
    fi
    inputs=$(sed -n 's/^stat::number_of_executed_units: *//p' "$log")
    echo "$target: $outcome; ${inputs:-0} inputs; $(tail -n 1 "$log"); sanitizer: $FUZZ_SANITIZER"
done
exit $status
