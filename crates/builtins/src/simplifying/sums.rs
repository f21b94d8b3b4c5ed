//! The ways of simplifying that regroup the terms of a sum.

use habicht_expr::{bridge, numeric};
use hashbrown::HashMap;

use super::circular;
use super::extent::is_affordable;
use super::simplify::Simplifier;
use crate::polynomials::coefficients::variables;
use crate::prelude::*;
use crate::shortest::shortest;

impl Simplifier<'_> {
    /// By the powers of each variable; and with the numbers in like terms added up.
    pub(super) fn collected(&mut self, sum: &Expr) -> Outcome<Vec<Expr>> {
        let (mut found, all) = (Vec::new(), variables(sum));
        if sum.length() > 500 || !is_affordable(sum) {
            return Ok(found);
        }
        for variable in all.iter().take(8) {
            let powers = bridge::collect(sum, variable, self.evaluator.budget())?;
            if powers.len() > 1 && powers.len() < sum.length().max(3) {
                let term = |(exponent, c): (Expr, Expr)| {
                    Ok(shortest(&c, self.evaluator)? * variable.power(exponent))
                };
                found.push(Expr::plus(powers.into_iter().map(term).collect::<Outcome<Vec<_>>>()?));
            }
        }
        let mut like = HashMap::<Expr, Vec<Expr>>::new();
        for term in sum.args() {
            let (numbers, rest) = term
                .operands(sym::Times)
                .iter()
                .cloned()
                .partition::<Vec<_>, _>(numeric::is_numeric);
            like.entry(Expr::times(rest)).or_default().push(Expr::times(numbers));
        }
        if like.len() < sum.length() && !all.is_empty() {
            let term = |(rest, numbers)| Ok(self.simplified(&Expr::plus(numbers))? * rest);
            found.push(Expr::plus(like.into_iter().map(term).collect::<Outcome<Vec<_>>>()?));
        }
        Ok(found)
    }

    /// With the integer multiples of logarithms of positive values as one.
    pub(super) fn logarithms(&mut self, sum: &Expr) -> Outcome<Vec<Expr>> {
        let (mut factors, mut others) = (Vec::new(), Vec::new());
        for term in sum.args() {
            let (multiple, rest) = term.split_coefficient();
            let multiple = multiple
                .map_or(Some(1), |n| n.as_integer()?.to_i64().filter(|n| n.unsigned_abs() < 64));
            match (multiple, rest.first().and_then(|log| log.args_of(sym::Log))) {
                (Some(n), Some([z]))
                    if rest.len() == 1 && self.known.sign(self.evaluator, z)? == Some(1) =>
                {
                    factors.push(z.power(n))
                }
                _ => others.push(term.clone()),
            }
        }
        if factors.len() < 2 {
            return Ok(Vec::new());
        }
        Ok(vec![
            Expr::plus(others) + Expr::call(sym::Log, [self.simplified(&Expr::times(factors))?]),
        ])
    }

    /// Two terms of a short sum, or those with circular functions, may combine where all do not.
    pub(super) fn in_pairs(&mut self, mut best: Expr) -> Outcome {
        const LONGEST: usize = 8;
        let Some(terms) =
            best.args_of(sym::Plus).map(<[_]>::to_vec).filter(|terms| terms.len() > 2)
        else {
            return Ok(best);
        };
        let (waves, plain): (Vec<_>, Vec<_>) =
            terms.iter().cloned().partition(|term| !circular::waves(term).is_empty());
        let mut groups = Vec::from_iter(
            [waves.clone(), plain]
                .into_iter()
                .filter(|own| own.len() > 1 && own.len() < terms.len()),
        );
        let is_compound = |term: &&Expr| {
            waves.contains(term)
                || term
                    .operands(sym::Times)
                    .iter()
                    .any(|f| f.split_exponent().0.has_head(sym::Plus))
        };
        let compound = Vec::from_iter(terms.iter().filter(is_compound));
        if compound.len() <= LONGEST {
            groups.extend(
                habicht_poly::subsets(compound.len(), 2)
                    .map(|pair| pair.iter().map(|&i| compound[i].clone()).collect()),
            );
        }
        for group in groups {
            if group.iter().all(|term| best.args().contains(term)) {
                let rest =
                    Expr::plus(best.args().iter().filter(|term| !group.contains(term)).cloned());
                best =
                    self.tried(best, |own, _| Ok(vec![own.rewritten(Expr::plus(group))? + rest]))?;
            }
        }
        Ok(best)
    }
}
