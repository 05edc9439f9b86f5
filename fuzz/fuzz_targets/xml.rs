//! Feeds the fuzzer's bytes to `rdecheck::fuzzing::xml`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rdecheck::fuzzing::xml(bytes));
