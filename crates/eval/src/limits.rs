//! The limits that the language shows and sets as the values of symbols such as `$RecursionLimit`.

use habicht_expr::{Expr, NESTING_LIMIT, Symbol, sym};

use crate::{Evaluator, Outcome, Stop};

#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub recursion: u64,
    pub iterations: u64,
    pub nesting: u64,
    pub sizes: habicht_rings::Limits,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            recursion: 250_000,
            iterations: 1_000_000,
            nesting: NESTING_LIMIT as u64,
            sizes: Default::default(),
        }
    }
}

impl Limits {
    /// Below this, not even the assignment that raises a limit again could be evaluated.
    const LEAST: u64 = 20;

    fn field(&mut self, symbol: Symbol) -> Option<&mut u64> {
        Some(match symbol {
            sym::RecursionLimit => &mut self.recursion,
            sym::IterationLimit => &mut self.iterations,
            sym::NestingLimit => &mut self.nesting,
            sym::IntegerBitsLimit => &mut self.sizes.integer_bits,
            sym::ListLengthLimit => &mut self.sizes.list_length,
            sym::DegreeLimit => &mut self.sizes.degree,
            sym::TermLimit => &mut self.sizes.terms,
            _ => return None,
        })
    }
}

impl Evaluator {
    /// The value of a symbol that names a limit.
    pub fn limit(&self, symbol: Symbol) -> Option<Expr> {
        let limit = *{ self.limits }.field(symbol)?;
        Some(if limit == u64::MAX { Expr::infinity(1) } else { limit.into() })
    }

    pub fn nesting_limit(&self) -> usize {
        self.limits.nesting.try_into().unwrap_or(usize::MAX)
    }

    /// Sets the limit that `symbol` names, and tells whether it names one.
    pub(crate) fn set_limit(&mut self, symbol: Symbol, value: &Expr) -> Outcome<bool> {
        let Some(field) = self.limits.field(symbol) else { return Ok(false) };
        *field = match value.as_integer() {
            Some(n) if *n >= Limits::LEAST as i64 => n.to_u64().unwrap_or(u64::MAX),
            _ if value.infinite_sign() == Some(1) => u64::MAX,
            _ => {
                return Err(Stop::message(
                    "limset",
                    format!(
                        "{symbol} must be Infinity or an integer of at least {}.",
                        Limits::LEAST
                    ),
                ));
            }
        };
        self.budget = self.budget.with_limits(self.limits.sizes);
        self.clock.note_change_of_all();
        Ok(true)
    }
}
