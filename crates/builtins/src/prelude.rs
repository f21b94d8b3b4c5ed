//! What nearly every family of builtins needs.

pub use habicht_eval::{ANY, Args, Attributes, Builtin, Evaluator, OrStay, Outcome, Stop};
pub use habicht_expr::{Expr, Number, Symbol, sym};
pub use habicht_rings::{Integer, Rational};

/// Builtins that belong together; each family is one file, and one page of `spec/builtins`.
pub struct Family {
    /// The name of its page.
    pub name: &'static str,
    pub title: &'static str,
    pub builtins: &'static [Builtin],
}

impl Family {
    pub const fn new(
        name: &'static str,
        title: &'static str,
        builtins: &'static [Builtin],
    ) -> Self {
        Self { name, title, builtins }
    }
}

/// The attributes of a function of numbers, such as `Sin` or `Mod`.
pub const NUMERIC: Attributes = Attributes::Listable.union(Attributes::NumericFunction);
/// The attributes of an operation whose arguments can be regrouped and reordered.
pub const COMMUTATIVE: Attributes =
    Attributes::Flat.union(Attributes::Orderless).union(Attributes::OneIdentity);

/// The value of a builtin of the first release, unless it stays unevaluated.
pub fn answer_of(
    evaluator: &mut Evaluator,
    name: &str,
    arguments: impl IntoIterator<Item = Expr>,
) -> Outcome {
    let value = evaluator.apply(&Expr::symbol(name), arguments)?;
    Some(value).filter(|value| !value.has_head(Symbol::new(name))).or_stay()
}
