//! Any bytes can be read as each kind of notebook.
#![no_main]
#![allow(dead_code, reason = "the command's modules are compiled here without their callers")]

#[path = "../../repl/src/errors.rs"]
mod errors;
#[path = "../../repl/src/input.rs"]
mod input;
#[path = "../../repl/src/notebook/jupyter.rs"]
mod jupyter;
mod kernel;
#[path = "../../repl/src/notebook/runner.rs"]
mod runner;
#[path = "../../repl/src/notebook/text.rs"]
mod text;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(file) = habicht::TextFile::from_bytes(bytes) else { return };
    let mut runner = runner::Runner::new(kernel::confined(), habicht::Format::Plain);
    text::run(file.text(), bytes.len() % 2 == 0, &mut runner);
    let _ = jupyter::run(file.text(), &mut runner);
    assert_eq!(
        input::without_labels(file.text()).matches('\n').count(),
        file.text().matches('\n').count()
    );
});
