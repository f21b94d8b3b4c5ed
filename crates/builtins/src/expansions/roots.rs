//! The series of a `RootSum`.

use habicht_algebra::fraction::Univariate;
use habicht_expr::bridge::{self, Bridge};
use habicht_expr::inexact::puiseux::Puiseux;
use habicht_expr::numeric::{self, root_sum};

use super::expander::{Expander, has_tag, no_series};
use crate::prelude::*;
use crate::shortest::replaced;

impl Expander<'_> {
    /// Fails for a coefficient that vanishes at a root.
    pub(super) fn check_at_roots(&self, coefficient: &Expr) -> Outcome<()> {
        if let Some([root, polynomial]) = &self.frame.root
            && coefficient.contains(root)
        {
            let all = [coefficient, polynomial, root];
            let bridge = Bridge::new(all, None, self.evaluator.budget())?;
            let [f, g] = [all[0], all[1]].map(|f| bridge.fraction(f).map(|f| f.numerator));
            let x = bridge.variable(root).map_err(|_| roots_differ())?;
            if (Univariate { coefficients: bridge.coefficients(), x }).gcd(&f?, &g?)?.degree(x) > 0
            {
                return Err(roots_differ());
            }
        }
        Ok(())
    }

    /// Term by term for a symbolic root, unless the roots need different expansions.
    pub(super) fn root_sum(&mut self, expr: &Expr) -> Outcome<Puiseux> {
        let variable = &self.frame.approach.variable;
        let bodies =
            root_sum::bodies(expr).filter(|[polynomial, _]| !polynomial.depends_on(variable));
        let [polynomial, form] = bodies.ok_or_else(|| no_series(expr))?;
        let root = self.fresh("r");
        let [own, form] = [polynomial, form].map(|body| root_sum::filled(body, &root));
        let (own, form) = (self.evaluator.evaluate(&own)?, self.evaluator.evaluate(&form)?);
        let outer = self.frame.root.replace([root.clone(), own]);
        let series = self.expand(&form);
        self.frame.root = outer;
        if has_tag(&series, "roots")
            && numeric::is_numeric(&root_sum::filled(polynomial, &1.into()))
        {
            let sum = root_sum::written_out(expr, self.evaluator.budget())
                .ok_or_else(|| no_series(expr))?;
            let sum = self.evaluator.evaluate(&sum)?;
            return self.expand(&sum);
        }
        let mut series = series?;
        for (_, coefficient) in &mut series.terms {
            // The slow variable must stay in sight.
            let mut parts = Vec::new();
            for (exponent, part) in
                bridge::collect(coefficient, &self.slow, self.evaluator.budget())?
            {
                let form = replaced(&part, &root, &root_sum::slot());
                let sum =
                    self.evaluator.evaluate(&root_sum::with_bodies([polynomial.clone(), form]))?;
                parts.push(sum * self.slow.power(exponent));
            }
            *coefficient = Expr::plus(parts);
        }
        series.terms.retain(|term| !term.1.is_zero());
        Ok(series)
    }
}

pub(super) fn roots_differ() -> Stop {
    Stop::message(
        "roots",
        "The series of the terms of a RootSum depend on the values of its roots.",
    )
}
