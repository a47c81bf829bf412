//! Hands libFuzzer's inputs to [`evenkeel_fuzz::workbooks`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    evenkeel_fuzz::workbooks(bytes);
});
