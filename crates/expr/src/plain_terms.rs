//! Reading the usual term of a long sum: an integer times powers of a few symbols.

use habicht_rings::Integer;

use crate::{Expr, Number, Symbol, sym};

/// Remembers a number for each symbol that it has met.
#[derive(Default)]
pub struct PlainTerms {
    known: Vec<(Symbol, usize)>,
    /// The number and the exponent of each symbol of the last term that was read.
    pub powers: Vec<(usize, u64)>,
}

impl PlainTerms {
    /// The coefficient, if the term is plain and `number` has a number for each new symbol.
    pub fn read<'e>(
        &mut self,
        term: &'e Expr,
        mut number: impl FnMut(&Expr) -> Option<usize>,
    ) -> Option<&'e Integer> {
        const MOST_SYMBOLS: usize = 24;
        static ONE: Integer = Integer::ONE;
        let (coefficient, factors) = match term.operands(sym::Times) {
            [Expr::Number(Number::Integer(coefficient)), factors @ ..] => (coefficient, factors),
            factors => (&ONE, factors),
        };
        self.powers.clear();
        for factor in factors {
            let (base, exponent) = match factor {
                Expr::Symbol(_) => (factor, 1),
                _ => factor
                    .as_pair(sym::Power)
                    .and_then(|(base, e)| Some((base, e.as_i64().filter(|&e| e > 0)?)))?,
            };
            let symbol = base.as_symbol().filter(|&symbol| symbol != sym::Indeterminate)?;
            let known = self.known.iter().find(|known| known.0 == symbol).map(|known| known.1);
            let place =
                known.or_else(|| (self.known.len() < MOST_SYMBOLS).then(|| number(base))?)?;
            self.known.extend(known.is_none().then_some((symbol, place)));
            if self.powers.iter().any(|power| power.0 == place) {
                return None;
            }
            self.powers.push((place, exponent as u64));
        }
        Some(coefficient)
    }
}
