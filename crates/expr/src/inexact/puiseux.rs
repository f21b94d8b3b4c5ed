//! Truncated series in rational powers of a small positive quantity, with any coefficients.

use std::collections::{BTreeMap, BTreeSet};

use habicht_rings::{Budget, Error, Rational, Result};

use crate::bridge::{self, Bridge};
use crate::{Expr, Number, sym};

#[derive(Clone, Debug, Default)]
pub struct Puiseux {
    /// Exponents below the order, ascending. A coefficient may be zero in disguise.
    pub terms: Vec<(Rational, Expr)>,
    /// The exponent from which on nothing is known; `None` if the sum is exact.
    pub order: Option<Rational>,
}

/// `coefficient s^exponent (1 + rest)`, where the coefficient is not zero and the rest is small.
pub struct Leading {
    pub coefficient: Expr,
    pub exponent: Rational,
    pub rest: Puiseux,
}

/// Arithmetic that keeps the exponents up to `depth` beyond the first.
#[derive(Clone)]
pub struct Truncation {
    pub depth: Rational,
    pub budget: Budget,
}

/// The failure that a greater depth may cure.
pub fn too_shallow() -> Error {
    let text = "All terms that were found of a series cancel, or do not settle a branch.";
    Error::invalid("terms", text)
}

fn least(a: Option<Rational>, b: Option<Rational>) -> Option<Rational> {
    a.into_iter().chain(b).min()
}

impl Puiseux {
    pub fn term(coefficient: Expr, exponent: Rational) -> Self {
        let terms = Vec::from_iter((!coefficient.is_zero()).then_some((exponent, coefficient)));
        Puiseux { terms, order: None }
    }

    pub fn constant(value: Expr) -> Self {
        Self::term(value, Rational::ZERO)
    }

    pub fn unknown(order: Rational) -> Self {
        Puiseux { terms: Vec::new(), order: Some(order) }
    }

    /// A lower bound on the exponents; `None` for the exact zero.
    pub fn start(&self) -> Option<&Rational> {
        self.terms.first().map(|term| &term.0).or(self.order.as_ref())
    }

    pub fn is_known_beyond(&self, exponent: &Rational) -> bool {
        self.order.as_ref().is_none_or(|order| order > exponent)
    }

    pub fn coefficient(&self, exponent: &Rational) -> Expr {
        let found = self.terms.binary_search_by(|term| term.0.cmp(exponent));
        found.map_or(0.into(), |place| self.terms[place].1.clone())
    }

    /// The terms with positive exponents.
    pub fn small_part(&self) -> Self {
        let terms = self.terms.iter().filter(|term| term.0.signum() > 0).cloned().collect();
        Puiseux { terms, order: self.order.clone() }
    }

    pub fn shifted(mut self, by: &Rational) -> Self {
        let exponents = self.terms.iter_mut().map(|term| &mut term.0).chain(&mut self.order);
        exponents.for_each(|exponent| *exponent = &*exponent + by);
        self
    }

    pub fn derivative(&self) -> Self {
        let moving = self.terms.iter().filter(|term| !term.0.is_zero());
        let terms = moving.map(|(e, c)| (e.clone(), c.clone() * e.clone().into())).collect();
        Puiseux { terms, order: self.order.clone() }.shifted(&(-1).into())
    }

    /// For a series without the exponent -1.
    pub fn antiderivative(self) -> Self {
        let mut raised = self.shifted(&Rational::ONE);
        raised.terms.iter_mut().for_each(|(e, c)| *c = c.clone() / e.clone().into());
        raised
    }
}

impl Truncation {
    /// The expanded sum of products.
    fn dot<const N: usize>(&self, products: &[[Expr; N]]) -> Result<Expr> {
        let (mut number, mut others) = (Number::from(0), Vec::new());
        for factors in products {
            self.budget.check()?;
            let product = |all: Number, factor: &Expr| Some(&all * factor.as_number()?);
            match factors.iter().try_fold(Number::from(1), product) {
                Some(product) => number = &number + &product,
                None => others.push(Expr::try_times(factors, &self.budget)?),
            }
        }
        if others.is_empty() {
            return Ok(number.into());
        }
        others.push(number.into());
        bridge::expand(&Expr::try_plus(&others, &self.budget)?, &self.budget)
    }

    fn gathered<const N: usize>(
        &self,
        products: BTreeMap<Rational, Vec<[Expr; N]>>,
        order: Option<Rational>,
    ) -> Result<Puiseux> {
        let mut sum = Puiseux { terms: Vec::new(), order };
        for (exponent, products) in products {
            if sum.is_known_beyond(&exponent) {
                let coefficient = self.dot(&products)?;
                sum.terms.extend((!coefficient.is_zero()).then_some((exponent, coefficient)));
            }
        }
        Ok(sum)
    }

    pub fn sum(&self, parts: impl IntoIterator<Item = Puiseux>) -> Result<Puiseux> {
        let (mut like, mut order) = (BTreeMap::<_, Vec<_>>::new(), None);
        for part in parts {
            order = least(order, part.order);
            part.terms.into_iter().for_each(|(e, c)| like.entry(e).or_default().push([c]));
        }
        self.gathered(like, order)
    }

    pub fn scale(&self, a: &Puiseux, factor: &Expr) -> Result<Puiseux> {
        let products = a.terms.iter().map(|(e, c)| (e.clone(), vec![[c.clone(), factor.clone()]]));
        self.gathered(products.collect(), a.order.clone().filter(|_| !factor.is_zero()))
    }

    /// `a + factor b`.
    pub fn add_multiple(&self, a: &Puiseux, factor: &Expr, b: &Puiseux) -> Result<Puiseux> {
        self.sum([a.clone(), self.scale(b, factor)?])
    }

    pub fn mul(&self, a: &Puiseux, b: &Puiseux) -> Result<Puiseux> {
        let (Some(from_a), Some(from_b)) = (a.start(), b.start()) else {
            return Ok(Puiseux::default());
        };
        let mut order =
            least(a.order.as_ref().map(|n| n + from_b), b.order.as_ref().map(|n| n + from_a));
        let (cut, mut like) = (from_a + from_b + &self.depth, BTreeMap::<_, Vec<_>>::new());
        for (i, c) in &a.terms {
            self.budget.check()?;
            for (j, d) in &b.terms {
                let exponent = i + j;
                if exponent >= cut {
                    order = least(order, Some(exponent));
                    break;
                }
                like.entry(exponent).or_default().push([c.clone(), d.clone()]);
            }
        }
        self.gathered(like, order)
    }

    pub fn natural_power(&self, a: &Puiseux, exponent: u64) -> Result<Puiseux> {
        (0..u64::BITS - exponent.leading_zeros()).rev().try_fold(
            Puiseux::constant(1.into()),
            |power, bit| {
                let square = self.mul(&power, &power)?;
                if exponent >> bit & 1 == 1 { self.mul(&square, a) } else { Ok(square) }
            },
        )
    }

    /// Drops the first terms while they are zero in disguise.
    pub fn trim(&self, a: &mut Puiseux) -> Result<()> {
        while let Some((_, first)) = a.terms.first()
            && bridge::counts_as_zero(first, &self.budget)?
        {
            a.terms.remove(0);
        }
        Ok(())
    }

    /// `None` for the exact zero.
    pub fn leading(&self, mut a: Puiseux) -> Result<Option<Leading>> {
        self.trim(&mut a)?;
        if a.terms.is_empty() {
            return if a.order.is_none() { Ok(None) } else { Err(too_shallow()) };
        }
        let (exponent, mut coefficient) = a.terms.remove(0);
        let mut inverse = coefficient.try_power(&(-1).into(), &self.budget)?;
        if coefficient.has_head(sym::Plus) {
            let bridge = Bridge::new([&coefficient], None, &self.budget)?;
            let value = bridge.fraction(&coefficient)?;
            inverse = bridge.expression(value.denominator.clone(), &value.numerator)?;
            coefficient = bridge.expression(value.numerator, &value.denominator)?;
        }
        let rest = self.scale(&a.shifted(&-&exponent), &inverse)?;
        Ok(Some(Leading { coefficient, exponent, rest }))
    }

    /// Series `w[j]` with the constant terms `first`, whose coefficient for the exponent `k` is the
    /// sum of `weight(j, i/k) u_i w[N - 1 - j]_(k - i)`, for a small series `u`.
    fn recurrence<const N: usize>(
        &self,
        u: &Puiseux,
        first: [i64; N],
        weight: impl Fn(usize, Expr) -> Expr,
    ) -> Result<[Puiseux; N]> {
        let order = least(u.order.clone(), u.start().map(|start| start + &self.depth));
        let mut all =
            first.map(|c| Puiseux { order: order.clone(), ..Puiseux::constant(c.into()) });
        let (mut pending, mut k) = (BTreeSet::new(), Rational::ZERO);
        loop {
            pending.extend(
                u.terms.iter().map(|(i, _)| i + &k).take_while(|e| all[0].is_known_beyond(e)),
            );
            let Some(next) = pending.pop_first() else { return Ok(all) };
            k = next;
            self.budget.check_degree(all[0].terms.len() as f64)?;
            for j in 0..N {
                let product = |(i, c): &(Rational, Expr)| {
                    let other = Some(all[N - 1 - j].coefficient(&(&k - i)))
                        .filter(|other| !other.is_zero())?;
                    Some([weight(j, (i / &k).into()), c.clone(), other])
                };
                let products = u.terms.iter().take_while(|(i, _)| *i <= k).filter_map(product);
                let coefficient = self.dot(&Vec::from_iter(products))?;
                all[j].terms.extend((!coefficient.is_zero()).then(|| (k.clone(), coefficient)));
            }
            self.budget.check()?;
        }
    }

    /// `(1 + u)^exponent`, by J. C. P. Miller's recurrence.
    pub fn binomial(&self, u: &Puiseux, exponent: &Expr) -> Result<Puiseux> {
        let weight = |_, share: Expr| (exponent.clone() + 1.into()) * share - 1.into();
        self.recurrence(u, [1], weight).map(|[power]| power)
    }

    pub fn exp(&self, u: &Puiseux) -> Result<Puiseux> {
        self.recurrence(u, [1], |_, share| share).map(|[power]| power)
    }

    /// `Log[1 + u]`.
    pub fn log(&self, u: &Puiseux) -> Result<Puiseux> {
        Ok(self.mul(&u.derivative(), &self.binomial(u, &(-1).into())?)?.antiderivative())
    }

    /// The cosine and the sine of a small series for the `sign` -1, and their hyperbolic kin for 1.
    pub fn cos_sin(&self, u: &Puiseux, sign: i64) -> Result<[Puiseux; 2]> {
        self.recurrence(u, [1, 0], |j, share| if j == 0 { share * sign.into() } else { share })
    }
}
