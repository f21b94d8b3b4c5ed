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

mod approximants;
mod arithmetic;
mod arrays;
mod assignment;
mod chain_input;
mod coefficients;
mod combinatorial;
mod comparison;
mod complex;
mod congruences;
mod control;
mod definitions;
mod derivatives;
mod division;
mod elementary;
mod expansion;
mod factoring;
mod files;
mod fractions;
pub mod help;
pub mod hints;
mod integers;
mod iteration;
mod levels;
mod linear_algebra;
mod lists;
mod logic;
mod mapping;
mod monomials;
mod nesting;
mod newton;
mod numerical;
mod output;
mod parts;
mod patterns;
mod piecewise;
mod polynomial_input;
mod positions;
mod primes;
mod random;
mod remainders;
mod resultants;
mod roots;
mod rounding;
mod rules;
mod scoping;
mod selection;
mod session;
mod sets;
mod several;
mod solving;
mod sorting;
mod special_matrices;
mod special_polynomials;
mod statistics;
mod strings;
mod structure;
mod subresultants;
mod text_file;
mod valuations;

pub use text_file::TextFile;

families! {
    subresultants: "Subresultants",
    resultants: "Resultants and determinants",
    remainders: "Remainder sequences",
    several: "Several polynomials",
    newton: "Newton bases",
    valuations: "p-adic numbers and power series",
    approximants: "Jacobi polynomials and Padé approximants",
    arithmetic: "Arithmetic",
    arrays: "Arrays",
    assignment: "Assignment",
    coefficients: "Coefficients",
    combinatorial: "Tuples and subsets",
    comparison: "Comparison",
    complex: "Complex numbers",
    congruences: "Congruences",
    control: "Control flow",
    definitions: "Attributes and options",
    derivatives: "Derivatives",
    division: "Polynomial division",
    elementary: "Elementary functions",
    expansion: "Expansion",
    factoring: "Factoring",
    files: "Files",
    fractions: "Fractions and gcds",
    help: "Help",
    integers: "Integers",
    iteration: "Tables and sums",
    linear_algebra: "Linear algebra",
    lists: "Lists",
    logic: "Logic",
    mapping: "Mapping",
    monomials: "Monomials",
    nesting: "Nesting and folding",
    numerical: "Numerical values",
    output: "Output and messages",
    parts: "Parts",
    patterns: "Patterns",
    piecewise: "Piecewise functions",
    positions: "Positions",
    primes: "Primes",
    random: "Random numbers",
    roots: "Roots",
    rounding: "Rounding and remainders",
    rules: "Rules and searching",
    scoping: "Functions and scopes",
    selection: "Selection",
    session: "The session and its limits",
    sets: "Sets",
    solving: "Equations",
    sorting: "Sorting",
    special_matrices: "Special matrices",
    special_polynomials: "Special polynomials",
    statistics: "Totals and statistics",
    strings: "Strings",
    structure: "Kinds of expression",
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
