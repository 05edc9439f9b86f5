//! Feeds the fuzzer's bytes to `rdecheck::fuzzing::csv`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rdecheck::fuzzing::csv(bytes));
