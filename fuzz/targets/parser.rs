//! Any text is parsed or refused, and what is parsed is printed as text that can be parsed.
#![no_main]

use habicht::{Expr, Format};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // A number of millions of digits is allowed, but takes longer than a hang is given.
    let mut scales =
        text.split(['`', '^']).skip(1).map(|rest| rest.trim_start_matches(['-', '+', '−']));
    if scales.any(|rest| rest.bytes().take_while(u8::is_ascii_digit).count() > 4) {
        return;
    }
    let Ok(expr) = text.parse::<Expr>() else { return };
    expr.format(Format::Tex);
    for format in [Format::Plain, Format::Input, Format::Full] {
        let printed = expr.format(format);
        // These wrappers ask for text that is not meant to be read back.
        if !text.contains("TeXForm") && !text.contains("OutputForm") {
            assert!(printed.parse::<Expr>().is_ok(), "{printed}");
        }
    }
});
