//! Feeds the fuzzer's bytes to `rdecheck::fuzzing::configuration`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rdecheck::fuzzing::configuration(bytes));
