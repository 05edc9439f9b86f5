//! Feeds the fuzzer's bytes to `rdecheck::fuzzing::frames`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rdecheck::fuzzing::frames(bytes));
