//! Any input ends within its budget and without a panic.
#![no_main]

mod kernel;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut kernel = kernel::confined();
    if let Ok(evaluation) = kernel.eval(text) {
        let _ = kernel.format(&evaluation.value, habicht::Format::Plain);
    }
});
