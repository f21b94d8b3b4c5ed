//! The range of one variable in a cell.

use crate::prelude::*;

/// The values of a variable between two ends, each with whether it belongs to them.
#[derive(Clone)]
pub struct Span {
    pub low: Option<(Expr, bool)>,
    pub high: Option<(Expr, bool)>,
}

impl Span {
    /// Its one value, if it has no other.
    pub fn only(&self) -> Option<&Expr> {
        self.low.as_ref().filter(|low| low.1 && self.low == self.high).map(|low| &low.0)
    }

    pub fn condition(&self, x: &Expr) -> Expr {
        let below = |is_included: bool| if is_included { sym::LessEqual } else { sym::Less };
        match (self.only(), self.low.clone(), self.high.clone(), x.clone()) {
            (Some(value), .., x) => Expr::call(sym::Equal, [x, value.clone()]),
            (_, None, None, _) => true.into(),
            (_, None, Some((high, weak)), x) => Expr::call(below(weak), [x, high]),
            (_, Some((low, weak)), None, x) => {
                Expr::call(if weak { sym::GreaterEqual } else { sym::Greater }, [x, low])
            }
            (_, Some((low, a)), Some((high, b)), x) if a == b => {
                Expr::call(below(a), [low, x, high])
            }
            (_, Some((low, a)), Some((high, b)), x) => {
                Expr::call(sym::Inequality, [low, below(a).into(), x, below(b).into(), high])
            }
        }
    }

    /// One of its values.
    pub fn member(&self) -> Expr {
        match (self.low.clone(), self.high.clone()) {
            (Some((end, true)), _) | (_, Some((end, true))) => end,
            (Some((low, _)), Some((high, _))) => (low + high) / 2.into(),
            (Some((low, _)), None) => low + 1.into(),
            (None, Some((high, _))) => high - 1.into(),
            (None, None) => 0.into(),
        }
    }
}
