//! The C interface. `include/habicht.h` documents it, with the rules that callers must keep.
//!
//! Pointers arrive as `Option<&T>` and `Option<Box<T>>`, which have the same layout, so that null
//! is checked by the type and little here is unsafe.

mod boundary;
mod expr;
mod kernel;
