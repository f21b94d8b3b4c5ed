//! Real `Root` objects whose coefficients are variables or algebraic numbers.

use std::rc::Rc;

use habicht_expr::bridge::exactly;
use habicht_expr::numeric::root_sum::slot;
use habicht_poly::Poly;
use habicht_reals::formula::{Formula, Signs};
use habicht_rings::{Budget, Domain};

use super::reading::Reader;
use super::terms::Cases;
use super::writing::number;
use crate::prelude::*;

impl Reader<'_> {
    /// The kth real root: k ascending roots can be divided out, and the rest has no lower one.
    pub(super) fn root(&mut self, whole: &Expr, body: &Expr, index: usize) -> Outcome<Cases> {
        let (x, ring) = (self.fresh(sym::Null.into())?, self.store.ring().clone());
        self.scope.push((slot(), x));
        let cases = self.term(body)?;
        self.scope.pop();
        let mut found = Vec::new();
        for (guard, value) in cases {
            let (mut parts, mut f, mut last) = (vec![guard], value.numerator, None::<Poly>);
            if self.store.mentions(guard, x) || (f.degree(x) as usize) < index {
                return Err(Stop::expected("nup", "a root of a polynomial", whole));
            }
            for k in 0..index {
                let root = self.helper(Some(Expr::list([body.clone(), k.into()])))?.1;
                let there = ring.substitute(&f, x, &root)?;
                parts.push(self.store.relation(&there, Signs::ZERO)?);
                f = ring.div_exact(&(&f - &there), &(&ring.variable(x) - &root))?;
                if let Some(before) = last.replace(root.clone()) {
                    parts.push(self.store.relation(&(&root - &before), Signs::NONNEGATIVE)?);
                }
            }
            let root = last.or_stay()?;
            let is_below = self.store.relation(&(&ring.variable(x) - &root), Signs::NEGATIVE)?;
            let is_root = self.store.relation(&f, Signs::ZERO)?;
            let other = self.store.and([is_below, is_root]);
            parts.push(!self.store.exists(&[x], other));
            found.push((self.store.and(parts), root.into()));
        }
        Ok(found)
    }
}

/// The real root with this index, counted with multiplicities, of a polynomial whose coefficients
/// are real algebraic numbers. `None` if it is no such polynomial or has no such root.
pub fn real_root(body: &Expr, x: &Expr, index: usize, budget: &Budget) -> Outcome<Option<Expr>> {
    const MOST_NUMBERS: usize = 16;
    let mut reader = Reader::new(std::slice::from_ref(x), 1 + MOST_NUMBERS, budget);
    let mut cases = match reader.term(&exactly(body)) {
        Err(Stop::Failure(_) | Stop::Unevaluated) => return Ok(None),
        cases => cases?,
    };
    let Some((Formula::TRUE, value)) = cases.pop().filter(|_| reader.parameters.is_empty()) else {
        return Ok(None);
    };
    let (f, mut point, mut count) = (Rc::new(value.numerator), reader.store.constants().clone(), 0);
    for root in point.roots_as(&f, 0, true)?.unwrap_or_default() {
        count += point.multiplicity(&f, 0, &root)?;
        if count > index {
            return number(&root, budget).map(Some);
        }
    }
    Ok(None)
}
