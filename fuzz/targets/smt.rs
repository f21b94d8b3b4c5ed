//! Any bytes are answered as an SMT-LIB script, within the budget and without a panic.
#![no_main]

mod kernel;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = kernel::confined().run_smt(bytes, |response| assert!(!response.is_empty()));
});
