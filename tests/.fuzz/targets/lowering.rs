#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| cyclens::internals::fuzz_lowering(input));
