//! `habicht_expr_*`.

use std::ffi::c_int;

use habicht::{Error, Expr, Format};

use crate::boundary::{Failure, Out, OwnedText, Status, Text, present, returning};

/// A `habicht_expr *` that the caller owns, or null.
pub type Owned = Option<Box<Expr>>;

fn owned(expr: Expr) -> Result<Owned, Failure> {
    Ok(Some(Box::new(expr)))
}

#[unsafe(no_mangle)]
extern "C" fn habicht_expr_parse(text: Text, out: Out<Owned>) -> Status {
    returning(out, || owned(text.read()?.parse().map_err(Error::Syntax)?))
}

#[unsafe(no_mangle)]
extern "C" fn habicht_expr_from_int64(value: i64, out: Out<Owned>) -> Status {
    returning(out, || owned(value.into()))
}

/// # Safety
/// `args` points to `count` pointers, unless it is null.
#[unsafe(no_mangle)]
unsafe extern "C" fn habicht_expr_call(
    head: Option<&Expr>,
    args: *const Option<&Expr>,
    count: usize,
    out: Out<Owned>,
) -> Status {
    returning(out, || {
        present((count == 0 || !args.is_null()).then_some(()))?;
        // SAFETY: `args` is not null if anything is read, and the caller vouches for its length.
        let args = (0..count).map(|index| present(unsafe { *args.add(index) }));
        owned(present(head)?.call(args.collect::<Result<Vec<_>, _>>()?))
    })
}

#[unsafe(no_mangle)]
extern "C" fn habicht_expr_free(_: Owned) {}

#[unsafe(no_mangle)]
extern "C" fn habicht_expr_format(
    expr: Option<&Expr>,
    format: c_int,
    out: Out<OwnedText>,
) -> Status {
    returning(out, || {
        let formats = [Format::Plain, Format::Input, Format::Full, Format::Tex];
        let format = usize::try_from(format).ok().and_then(|index| formats.get(index));
        Ok(present(expr)?.format(*format.ok_or(Failure::invalid("The format is unknown."))?).into())
    })
}

#[unsafe(no_mangle)]
extern "C" fn habicht_expr_to_int64(expr: Option<&Expr>, out: Out<i64>) -> Status {
    returning(out, || {
        let value = present(expr)?.to_bigint().and_then(|n| n.try_into().ok());
        value.ok_or(Failure::invalid("The expression is not an integer of 64 bits."))
    })
}

#[unsafe(no_mangle)]
extern "C" fn habicht_expr_length(expr: Option<&Expr>, out: Out<usize>) -> Status {
    returning(out, || Ok(present(expr)?.length()))
}

#[unsafe(no_mangle)]
extern "C" fn habicht_expr_part(expr: Option<&Expr>, index: usize, out: Out<Owned>) -> Status {
    returning(out, || {
        owned(
            present(expr)?
                .part(index)
                .ok_or(Failure::invalid("The expression has no such part."))?,
        )
    })
}
