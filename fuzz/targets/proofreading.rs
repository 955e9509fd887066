#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| radicand_fuzz::proofreading(input));
