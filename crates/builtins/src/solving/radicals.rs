//! The zeros of one polynomial as expressions: radicals where there is a formula, else `Root`.

use habicht_algebra::decomposition::decompose;
use habicht_algebra::factor::square_free;
use habicht_algebra::fraction::Univariate;
use habicht_algebra::roots::Root;
use habicht_algebra::solve::{self, Zeros};
use habicht_expr::bridge::{self, Bridge, counts_as_zero};
use habicht_expr::numeric;
use habicht_expr::numeric::root_sum::slot;
use habicht_poly::Poly;
use habicht_rings::ball::Balls;
use habicht_rings::{Budget, Domain, Ring, combinatorics};

use super::roots::written;
use crate::prelude::*;

/// Which of the long formulas are used.
#[derive(Clone, Copy, Default)]
pub struct Formulas {
    pub cubics: bool,
    pub quartics: bool,
}

/// The formulas for polynomials with parameters, and for those without.
#[derive(Clone, Copy, Default)]
pub struct Style {
    pub general: Formulas,
    pub numerical: Formulas,
    /// Whether powers come out of radicals, and numbers that are short compositions of quadratics
    /// and binomials are radicals too. Stored notebooks hold the other forms for few unknowns.
    pub simplifies: bool,
}

impl Style {
    pub const AUTOMATIC: Style = Style {
        general: Formulas::ALL,
        numerical: Formulas { cubics: false, quartics: false },
        simplifies: false,
    };

    /// From the options `Cubics` and `Quartics`, where `Automatic` is true only with parameters.
    pub fn of(args: &Args) -> Outcome<Style> {
        let formulas = |automatic: bool| {
            let flag = |name| {
                if args.option(name).is(sym::Automatic) { Ok(automatic) } else { args.flag(name) }
            };
            Ok::<_, Stop>(Formulas { cubics: flag("Cubics")?, quartics: flag("Quartics")? })
        };
        Ok(Style { general: formulas(true)?, numerical: formulas(false)?, simplifies: false })
    }

    /// A root, as a radical where it is real and its minimal polynomial has two terms.
    pub fn value(self, evaluator: &Evaluator, root: &Root) -> Outcome {
        const SHORT: usize = 12;
        let (f, degree) = (root.polynomial(), root.polynomial().len() - 1);
        if matches!(root, Root::Real(_)) && degree > 2 && f[1..degree].iter().all(Integer::is_zero)
        {
            let negative = if degree % 2 == 1 { f[0].is_positive() } else { root.index() == 0 };
            let size = Expr::from(Rational::new(f[0].abs(), f[degree].clone()))
                .power(Rational::new(1, degree));
            return Ok(if negative { -size } else { size });
        } else if degree > 2
            && (self.numerical.cubics
                || self.numerical.quartics
                || self.simplifies && degree <= SHORT)
            && let Some(radicals) = self.numerical.for_root(root, evaluator.budget())?
        {
            return Ok(radicals);
        }
        written(evaluator, root)
    }

    /// One of the roots of a polynomial.
    fn root(self, bridge: &Bridge, mut radicand: Poly, index: u64) -> Outcome {
        let (ring, mut outside) = (bridge.ring(), Vec::new());
        if self.simplifies && !radicand.is_constant() {
            for (base, exponent) in square_free(ring, &radicand)?.factors {
                let count = exponent as u64 / index;
                radicand = ring.div_exact(&radicand, &ring.pow(&base, count * index)?)?;
                outside.extend(
                    (count > 0)
                        .then(|| bridge.expanded(base))
                        .transpose()?
                        .map(|base| base.power(count)),
                );
            }
        }
        Ok(Expr::times(outside) * bridge.expanded(radicand)?.power(Rational::new(1, index)))
    }

    /// The complex zeros of a polynomial in `x`, with multiplicity.
    pub fn zeros(
        self,
        evaluator: &Evaluator,
        bridge: &Bridge,
        f: &Poly,
        x: usize,
    ) -> Outcome<Vec<Expr>> {
        let (budget, coefficients, mut all) =
            (evaluator.budget(), bridge.coefficients(), Vec::new());
        for (zeros, multiplicity) in solve::zeros(coefficients, f, x, |c| bridge.is_positive(c))? {
            let own = match zeros {
                Zeros::Single(value) => {
                    vec![bridge.expression(value.numerator, &value.denominator)?]
                }
                Zeros::Radicals { radicand, index } => {
                    let root = |side| self.root(bridge, side, index);
                    turned(root(radicand.numerator)? / root(radicand.denominator)?, index, budget)?
                }
                Zeros::Pair { centre, radicand, denominator } => {
                    let (root, above) = (self.root(bridge, radicand, 2)?, bridge.expanded(centre)?);
                    let below = bridge.expanded(denominator)?;
                    [-root.clone(), root].map(|root| (above.clone() + root) / below.clone()).into()
                }
                Zeros::Other(f) if f.occurring().all(|v| v == x || coefficients.is_numeric(v)) => {
                    let roots = solve::solve_line(coefficients, &[f], x, true)?;
                    roots.iter().map(|root| self.value(evaluator, root)).collect::<Outcome<_>>()?
                }
                Zeros::Other(f) => match self.general.for_polynomial(bridge, &f, x)? {
                    Some(radicals) => radicals,
                    None => root_objects(bridge, &f, x)?,
                },
            };
            (0..multiplicity).for_each(|_| all.extend_from_slice(&own));
        }
        Ok(all)
    }
}

fn root_objects(bridge: &Bridge, f: &Poly, x: usize) -> Outcome<Vec<Expr>> {
    let slot = slot();
    let term = |(exponent, c): (u64, Poly)| Ok(bridge.expanded(c)? * slot.power(exponent));
    let body = Expr::plus(f.collect(x).into_iter().map(term).collect::<Outcome<Vec<_>>>()?);
    let function = Expr::call(sym::Function, [body]);
    Ok((1..=f.degree(x)).map(|k| Expr::call(sym::Root, [function.clone(), k.into()])).collect())
}

/// The products with all roots of unity of one order.
fn turned(first: Expr, order: u64, budget: &Budget) -> Outcome<Vec<Expr>> {
    let turned = |k| {
        let turn = Expr::from(-1).try_power(&Rational::new(2 * k, order).into(), budget)?;
        Ok(Expr::try_times(&[turn, first.clone()], budget)?)
    };
    (0..order).map(turned).collect()
}

/// A root of a quotient, with the rational content of each side apart.
fn radical(radicand: &Expr, index: u64, budget: &Budget) -> Outcome {
    let bridge = Bridge::new([radicand], None, budget)?;
    let fraction = bridge.coefficients().reduce_fraction(bridge.fraction(radicand)?)?;
    let fraction = fraction.cancelled(bridge.ring())?;
    let side = |side: Poly| -> Outcome {
        let (content, exponent) =
            (side.content(budget)?.max(Integer::ONE), Rational::new(1, index));
        let rest = bridge.expanded(side.div_integer(&content))?;
        Ok(Expr::from(content).power(exponent.clone()) * rest.power(exponent))
    };
    Ok(side(fraction.numerator)? / side(fraction.denominator)?)
}

/// A sum of integer multiples of products.
fn sum<const N: usize>(terms: [(i64, &[&Expr]); N], budget: &Budget) -> Outcome {
    let term = |(weight, factors): (i64, &[&Expr])| {
        Expr::times(factors.iter().map(|&factor| factor.clone()).chain([weight.into()]))
    };
    Ok(bridge::expand(&Expr::plus(terms.map(term)), budget)?)
}

impl Formulas {
    pub const ALL: Formulas = Formulas { cubics: true, quartics: true };

    /// The root in radicals, if these formulas solve its polynomial.
    pub fn for_root(self, root: &Root, budget: &Budget) -> Outcome<Option<Expr>> {
        let (x, f) = (Expr::symbol("x"), Poly::from_univariate(1, 0, root.polynomial().to_vec()));
        let bridge = Bridge::new([&x], None, budget)?;
        let Some(mut candidates) = self.for_polynomial(&bridge, &f, 0)? else { return Ok(None) };
        for bits in (6..20).map(|exponent| 1 << exponent) {
            let balls = Balls { bits, budget };
            let target = root.enclose(&balls)?;
            let is_apart = |own| balls.subtract(&own, &target).excludes_zero();
            candidates
                .retain(|candidate| !numeric::enclose(candidate, &balls).is_some_and(is_apart));
            if candidates.len() <= 1 {
                return Ok(candidates.pop());
            }
        }
        Ok(None)
    }

    /// All zeros of a polynomial in `x`, if these formulas solve each part that it is composed of.
    pub fn for_polynomial(self, bridge: &Bridge, f: &Poly, x: usize) -> Outcome<Option<Vec<Expr>>> {
        let (budget, mut values) = (bridge.ring().budget(), vec![Expr::from(0)]);
        let line = Univariate { coefficients: bridge.coefficients(), x };
        for part in decompose(line, &f.clone().into())? {
            let dense = part.numerator.to_dense(x, budget)?.into_iter();
            let dense = dense.map(|c| bridge.expression(c, &part.denominator));
            let dense = dense.collect::<Result<Vec<_>, _>>()?;
            for value in std::mem::take(&mut values) {
                let moved = [&[dense[0].clone() - value], &dense[1..]].concat();
                let Some(zeros) = self.for_coefficients(&moved, budget)? else { return Ok(None) };
                values.extend(zeros);
            }
        }
        Ok(Some(values))
    }

    /// The zeros from the coefficients, ascending, of which the last is not zero.
    fn for_coefficients(self, c: &[Expr], budget: &Budget) -> Outcome<Option<Vec<Expr>>> {
        let (degree, leading) = (c.len() - 1, &c[c.len() - 1]);
        let scale = leading.clone() * degree.into();
        let centre = -c[degree - 1].clone() / scale.clone();
        // Around the centre of the zeros, the polynomial may have two terms only.
        let mut is_binomial = true;
        for k in (1..degree.max(1) - 1).rev() {
            let count = combinatorics::binomial(&degree.into(), k as u64, budget)?;
            let expected = leading.clone() * count.into() * (-centre.clone()).power(degree - k);
            is_binomial = counts_as_zero(&(expected - c[k].clone()), budget)?;
            if !is_binomial {
                break;
            }
        }
        let offsets = match c {
            [_, _] => vec![0.into()],
            _ if is_binomial => {
                let power = (-centre.clone()).power(degree) - c[0].clone() / leading.clone();
                turned(radical(&power, degree as u64, budget)?, degree as u64, budget)?
            }
            [d, c, b, a] if self.cubics => {
                let small = sum([(1, &[b, b]), (-3, &[a, c])], budget)?;
                let large = sum([(-2, &[b, b, b]), (9, &[a, b, c]), (-27, &[a, a, d])], budget)?;
                let gap = sum([(1, &[&large, &large]), (-4, &[&small, &small, &small])], budget)?;
                let first =
                    ((large + radical(&gap, 2, budget)?) / 2.into()).power(Rational::new(1, 3));
                let offset =
                    |u: Expr| u.clone() / scale.clone() + small.clone() / (u * scale.clone());
                turned(first, 3, budget)?.into_iter().map(offset).collect()
            }
            [e, d, c, b, a] if self.quartics => Formulas::ferrari([a, b, c, d, e], budget)?
                .into_iter()
                .map(|y| y / scale.clone())
                .collect(),
            _ => return Ok(None),
        };
        Ok(Some(offsets.into_iter().map(|offset| centre.clone() + offset).collect()))
    }

    /// The zeros of a quartic, as values of `y = 4 a x + b`, which solve `y^4 + p y^2 + q y + r`.
    /// It does not decompose, so `q` is not zero.
    fn ferrari([a, b, c, d, e]: [&Expr; 5], budget: &Budget) -> Outcome<Vec<Expr>> {
        let p = sum([(16, &[a, c]), (-6, &[b, b])], budget)?;
        let q = sum([(8, &[b, b, b]), (-32, &[a, b, c]), (64, &[a, a, d])], budget)?;
        let r = [
            (-3, &[b, b, b, b][..]),
            (256, &[a, a, a, e]),
            (-64, &[a, a, b, d]),
            (16, &[a, b, b, c]),
        ];
        let r = sum(r, budget)?;
        // A negative number that is written with complex ones lies on the cut of `Sqrt`, where no
        // ball tells the two roots apart.
        let both = |square: Expr| {
            let balls = Balls { bits: 256, budget };
            let ball = numeric::is_numeric(&square).then(|| numeric::enclose(&square, &balls));
            let is_on_cut = ball.flatten().is_some_and(|z| {
                !z.is_real() && !z.imaginary_part().excludes_zero() && z.centre().0.is_negative()
            });
            let root =
                if is_on_cut { (-square).sqrt() * Number::i().into() } else { square.sqrt() };
            [-root.clone(), root]
        };
        let linear = sum([(1, &[&p, &p]), (-4, &[&r])], budget)?;
        let resolvent = [sum([(-1, &[&q, &q])], budget)?, linear, p.clone() * 2.into(), 1.into()];
        let z = Formulas::ALL.for_coefficients(&resolvent, budget)?.or_stay()?.remove(0);
        let pair = |s: Expr| {
            let square = -z.clone() - p.clone() * 2.into() - q.clone() * 2.into() / s.clone();
            both(square).map(|root| (s.clone() + root) / 2.into())
        };
        Ok(both(z.clone()).into_iter().flat_map(pair).collect())
    }
}
