#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| cyclens::internals::fuzz_filter(input));
