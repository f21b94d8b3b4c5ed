//! Finds a model of the assertions, and checks it on their terms.

use super::encoding::{Encoding, OverZero};
use super::terms::Terms;
use super::values::{Assignment, Valuation};
use crate::questions::instance;
use habicht_rings::{Budget, Error, Result};
use hashbrown::HashSet;

/// A model in which no assertion is false, or `None` if there is none.
pub fn solve(terms: &Terms, assertions: &[usize], budget: &Budget) -> Result<Option<Assignment>> {
    let incomplete = || Error::invalid("smt", "No model can be trusted.");
    for over_zero in [OverZero::Free, OverZero::Zero] {
        let Encoding { mut store, formula, is_loose, variables, truths, quotients, .. } =
            Encoding::new(terms, assertions, over_zero, budget)?;
        let mut model = match instance(&mut store, formula)? {
            None if over_zero == OverZero::Free => return Ok(None),
            None => break,
            Some(_) if is_loose => continue,
            Some(model) => model,
        };
        model.complete(&Vec::from_iter(0..store.ring().variables() - 1))?;
        let mut true_ones = HashSet::new();
        for (term, holds) in truths {
            let is_true = match store.as_atom(holds) {
                Some((id, _)) => model.point.sign(&store.entry(id).poly)? > 0,
                None => model.flags.contains(&holds),
            };
            true_ones.extend(is_true.then_some(term));
        }
        let mut over_zero = Vec::new();
        for (dividend, divisor, quotient) in quotients {
            over_zero.extend((model.point.sign(&divisor)? == 0).then_some((dividend, quotient)));
        }
        let found = Assignment {
            point: model.point,
            ring: store.ring().clone(),
            variables,
            true_ones,
            over_zero,
        };
        let mut valuation = Valuation::new(terms, &found, budget)?;
        for &assertion in assertions {
            (valuation.truth(assertion)? != Some(false)).then_some(()).ok_or_else(incomplete)?;
        }
        return Ok(Some(found));
    }
    Err(incomplete())
}
