//! The builtins, one file for each family. A builtin reads its arguments, calls down to the
//! mathematics and builds the answer.
//!
//! This crate is internal to Habicht and may change in any release; use the `habicht` crate.

use habicht_eval::Builtin;

/// Builtins that belong together; each family is one page of `spec/`.
pub struct Family {
    /// The name of its file and of its page.
    pub name: &'static str,
    pub title: &'static str,
    pub builtins: &'static [Builtin],
}

/// Lists modules that each hold `pub const BUILTINS: &[Builtin]`.
macro_rules! families {
    ($($module:ident: $title:literal,)*) => {
        pub const FAMILIES: &[Family] = &[
            $(Family { name: stringify!($module), title: $title, builtins: $module::BUILTINS },)*
        ];
    };
}

mod arithmetic;

families! {
    arithmetic: "Arithmetic",
}

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    FAMILIES.iter().flat_map(|family| family.builtins)
}

/// What nearly every family needs.
mod prelude {
    pub use habicht_eval::{ANY, Args, Attributes, Builtin, Evaluator, OrStay, Outcome, Stop};
    pub use habicht_expr::{Expr, Number, Symbol, sym};
    pub use habicht_rings::{Integer, Rational};

    /// The attributes of a function of numbers, such as `Sin` or `Mod`.
    pub const NUMERIC: Attributes = Attributes::Listable.union(Attributes::NumericFunction);
    /// The attributes of an operation whose arguments can be regrouped and reordered.
    pub const COMMUTATIVE: Attributes =
        Attributes::Flat.union(Attributes::Orderless).union(Attributes::OneIdentity);
}
