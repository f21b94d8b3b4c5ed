//! Any text is read or refused as a Mathematica notebook, and as pasted box forms.
#![no_main]

use std::sync::{LazyLock, Mutex};

static KERNEL: LazyLock<Mutex<habicht::Kernel>> = LazyLock::new(Default::default);

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Numbers of millions of digits take longer than a hang is given.
    if text.contains("*^") || text.contains('`') {
        return;
    }
    let kernel = KERNEL.lock().unwrap();
    let _ = kernel.parse(text);
    for input in habicht::notebook_inputs(text).unwrap_or_default() {
        let _ = kernel.parse(&input);
    }
});
