//! The one record that describes a builtin. Evaluation, `?Name`, completion and `spec/` all read
//! it.

use std::ops::RangeInclusive;
use std::sync::Arc;

use habicht_expr::{Expr, Symbol};

use crate::{Args, Attributes, Evaluator, Outcome};

/// The upper end of an argument count that has none.
pub const ANY: usize = usize::MAX;

pub type Function = fn(&mut Evaluator, &Args) -> Outcome;

/// Gives the value for some pairs of atoms, or does nothing and gives `None`.
pub type Shortcut = fn(&mut Evaluator, &Expr, &Expr) -> Option<Expr>;

/// Gets a call whose arguments are evaluated, and may give the builtin's value at its result.
pub type Fusion = fn(&mut Evaluator, &Expr) -> Outcome<Option<Expr>>;

/// A function supplied by the program that embeds the kernel.
pub type HostFunction = Arc<dyn Fn(&Args) -> Outcome + Send + Sync>;

pub struct Builtin {
    pub name: &'static str,
    /// Besides `Protected`, which every builtin has.
    pub attributes: Attributes,
    /// How many arguments it takes, options aside.
    pub arity: RangeInclusive<usize>,
    /// Names and default values, as source text.
    pub options: &'static [(&'static str, &'static str)],
    /// One sentence or more for each form of call, each form on a line of its own.
    pub usage: &'static str,
    /// Inputs and their outputs in plain form, run in order in one fresh kernel as a test.
    pub examples: &'static [(&'static str, &'static str)],
    pub(crate) function: Option<Function>,
    pub(crate) shortcut: Option<Shortcut>,
    pub(crate) fusion: Option<(Symbol, Fusion)>,
    pub(crate) value: Option<fn(&mut Evaluator) -> Expr>,
    pub(crate) applied: Option<Function>,
    pub(crate) operand_place: Option<usize>,
}

impl Builtin {
    /// A function. It is only called with a number of arguments in `arity` and with known options.
    /// What it returns is evaluated further.
    pub const fn new(name: &'static str, arity: RangeInclusive<usize>, function: Function) -> Self {
        Self { arity, function: Some(function), ..Self::inert(name) }
    }

    /// A name with no rules of its own: an option, a pattern head, a constant such as `Pi`.
    pub const fn inert(name: &'static str) -> Self {
        Self {
            name,
            attributes: Attributes::empty(),
            arity: 0..=ANY,
            options: &[],
            usage: "",
            examples: &[],
            function: None,
            shortcut: None,
            fusion: None,
            value: None,
            applied: None,
            operand_place: None,
        }
    }

    /// A symbol that evaluates to something, such as `I`.
    pub const fn constant(name: &'static str, value: fn(&mut Evaluator) -> Expr) -> Self {
        Self { value: Some(value), ..Self::inert(name) }
    }

    pub fn is_function(&self) -> bool {
        self.function.is_some()
    }

    /// Adds attributes; it can be called several times.
    pub const fn with(self, attributes: Attributes) -> Self {
        Self { attributes: self.attributes.union(attributes), ..self }
    }

    pub const fn options(self, options: &'static [(&'static str, &'static str)]) -> Self {
        Self { options, ..self }
    }

    pub const fn usage(self, usage: &'static str) -> Self {
        Self { usage, ..self }
    }

    pub const fn examples(self, examples: &'static [(&'static str, &'static str)]) -> Self {
        Self { examples, ..self }
    }

    /// Spares the inner loops of programs the making of calls. The shortcut is tried on two atoms
    /// if no rule of the user's can apply. It must agree with the function, and may have an effect
    /// only if the builtin holds an argument.
    pub const fn shortcut(self, shortcut: Shortcut) -> Self {
        Self { shortcut: Some(shortcut), ..self }
    }

    /// Spares `Name[inner[…]]` the making of the inner result, if no rule of the user's can apply.
    /// The fusion must agree with the two functions in turn.
    pub const fn fusing(self, inner: Symbol, fusion: Fusion) -> Self {
        Self { fusion: Some((inner, fusion)), ..self }
    }

    /// Gives `Name[…][…]` a meaning. The function gets the outer arguments, unchecked.
    pub const fn applied(self, function: Function) -> Self {
        Self { applied: Some(function), ..self }
    }

    /// Allows `Name[a][x]` for the shortest call of `Name`, with `x` as its argument at `place`.
    pub const fn operator_form(self, place: usize) -> Self {
        Self { operand_place: Some(place), ..self }
    }
}
