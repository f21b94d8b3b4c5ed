//! An expanded sum that keeps its polynomial and makes term nodes only on demand.

use habicht_poly::{Poly, PolyBuilder, PolyRing};
use habicht_rings::{Base, Budget, Integer, Rational, Result};
use once_cell::sync::OnceCell;

use crate::plain_terms::PlainTerms;
use crate::simplify::assemble;
use crate::{Call, Expr, Number, sym};

/// From so many terms on, a polynomial is packed as it is summed. That takes a tenth of the memory,
/// and sorts words instead of trees.
const LONG_SUM: usize = 32;

/// The sum of the terms of `poly`, each over `denominator`, with `generators` for its variables.
pub struct PackedSum {
    generators: Vec<Expr>,
    poly: Poly,
    denominator: Integer,
    nodes: OnceCell<Vec<Expr>>,
}

impl Expr {
    /// The expanded sum `poly / denominator`, with `generators[i]` for variable `i`.
    ///
    /// The generators must be canonical and the denominator nonzero. The sum stays packed when the
    /// generators that occur are distinct symbols or calls such as `a[1]` and `Sin[t]`, in any
    /// order; with powers, products, sums or numbers among them it is multiplied out as nodes.
    pub fn from_polynomial(generators: &[Expr], poly: Poly, denominator: Integer) -> Expr {
        let degrees = poly.degrees();
        let mut used: Vec<_> = (0..generators.len()).filter(|&i| degrees[i] > 0).collect();
        used.sort_by(|&i, &j| generators[i].order(&generators[j]));
        let mut places = vec![0; generators.len()];
        used.iter().enumerate().for_each(|(place, &i)| places[i] = place);
        let in_place = used.iter().copied().eq(0..generators.len());
        let poly = if in_place { poly } else { poly.rename(used.len(), &places) };
        let (poly, denominator) =
            if denominator.is_negative() { (-poly, -denominator) } else { (poly, denominator) };
        let generators: Vec<_> = used.iter().map(|&i| generators[i].clone()).collect();
        let packable =
            generators.iter().all(is_inert) && generators.windows(2).all(|pair| pair[0] != pair[1]);
        let sum = PackedSum { generators, poly, denominator, nodes: OnceCell::new() };
        match sum.len() {
            2.. if packable => Expr::Call(Call::from_packed(sum)),
            1 if packable => sum.term(0),
            count => Expr::plus((0..count).map(|index| {
                let powers =
                    sum.powers(index).map(|(generator, exponent)| generator.power(exponent));
                Expr::times(powers.chain([sum.coefficient(index).into()]))
            })),
        }
    }
}

/// Whether products of powers of this generator are canonical just as they are written.
fn is_inert(generator: &Expr) -> bool {
    generator.as_number().is_none()
        && !generator.is(sym::Indeterminate)
        && !crate::inexact::has_inexact_head(generator)
        && !matches!(
            generator.call_head(),
            Some(sym::Plus | sym::Times | sym::Power | sym::DirectedInfinity | sym::List)
        )
}

impl PackedSum {
    /// In canonical order. Each of them occurs.
    pub fn generators(&self) -> &[Expr] {
        &self.generators
    }

    pub fn poly(&self) -> &Poly {
        &self.poly
    }

    /// Positive.
    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    pub(crate) fn len(&self) -> usize {
        self.poly.len()
    }

    /// At least so many of the last terms are the same in both.
    pub(crate) fn common_end(&self, other: &PackedSum) -> usize {
        if self.generators != other.generators || self.denominator != other.denominator {
            return 0;
        }
        let (a, b) = (&self.poly, &other.poly);
        let is_same = |&(i, j): &(usize, usize)| {
            a.coefficients()[i] == b.coefficients()[j] && a.exponents(i).eq(b.exponents(j))
        };
        (0..a.len()).rev().zip((0..b.len()).rev()).take_while(is_same).count()
    }

    pub(crate) fn nodes(&self) -> &[Expr] {
        self.nodes.get_or_init(|| (0..self.len()).map(|index| self.term(index)).collect())
    }

    pub(crate) fn term(&self, index: usize) -> Expr {
        if let Some(nodes) = self.nodes.get() {
            return nodes[index].clone();
        }
        let coefficient = Some(self.coefficient(index)).filter(|c| !c.is(1)).map(Expr::from);
        let powers = self.powers(index).map(|(generator, exponent)| match exponent {
            1 => generator.clone(),
            _ => Expr::simplified_call(sym::Power, vec![generator.clone(), exponent.into()]),
        });
        assemble(sym::Times, coefficient.into_iter().chain(powers).collect())
    }

    fn coefficient(&self, index: usize) -> Number {
        let numerator = self.poly.coefficients()[index].clone();
        if self.denominator.is_one() {
            numerator.into()
        } else {
            Rational::new(numerator, self.denominator.clone()).into()
        }
    }

    fn powers(&self, index: usize) -> impl Iterator<Item = (&Expr, u64)> {
        self.generators.iter().zip(self.poly.exponents(index)).filter(|&(_, exponent)| exponent > 0)
    }

    /// The sum with rational numbers in place of the generators that have these places.
    pub fn at(&self, values: &[(usize, Rational)], budget: &Budget) -> Result<Expr> {
        let ring = PolyRing::new(self.generators.len(), Base::INTEGERS, budget.clone());
        let (poly, below) = ring.evaluate(&self.poly, values)?;
        Ok(Expr::from_polynomial(&self.generators, poly, below * &self.denominator))
    }

    pub(crate) fn negated(&self) -> Expr {
        Expr::from_polynomial(&self.generators, -&self.poly, self.denominator.clone())
    }

    /// The sum of packed sums, fractions and plain terms, if it is long or partly packed already.
    pub(crate) fn sum(operands: &[Expr], budget: &Budget) -> Result<Option<Expr>> {
        let sums = operands.iter().filter_map(Expr::as_packed);
        let loose = operands.iter().filter(|operand| operand.as_packed().is_none());
        let loose = loose.map(|operand| operand.operands(sym::Plus));
        if sums.clone().next().is_none() && loose.clone().map(<[_]>::len).sum::<usize>() < LONG_SUM
        {
            return Ok(None);
        }
        let mut generators: Vec<_> = sums.clone().flat_map(|sum| sum.generators.clone()).collect();
        let (mut plain, mut constant) = (PlainTerms::default(), Rational::default());
        for term in loose.clone().flatten() {
            budget.check()?;
            let number = |symbol: &Expr| {
                generators.push(symbol.clone());
                Some(generators.len())
            };
            if plain.read(term, number).is_none() {
                let Some(fraction) = term.as_rational() else { return Ok(None) };
                constant = constant + fraction;
            }
        }
        generators.sort_by(Expr::order);
        generators.dedup();
        let place = |own: &Expr| generators.iter().position(|generator| generator == own);
        let denominator =
            sums.clone().fold(constant.denominator().clone(), |lcm, sum| lcm.lcm(&sum.denominator));
        let (mut plain, mut terms) = (PlainTerms::default(), PolyBuilder::new(generators.len()));
        terms.push([], constant.numerator() * (&denominator / constant.denominator()));
        for term in loose.flatten() {
            budget.check()?;
            if let Some(coefficient) = plain.read(term, place) {
                let coefficient = if denominator.is_one() {
                    coefficient.clone()
                } else {
                    coefficient * &denominator
                };
                terms.push(plain.powers.iter().copied(), coefficient);
            }
        }
        let mut parts = vec![terms.finish()];
        for sum in sums {
            budget.check()?;
            let places = Vec::from_iter(sum.generators.iter().filter_map(place));
            let (poly, scale) =
                (sum.poly.rename(generators.len(), &places), &denominator / &sum.denominator);
            parts.push(if scale.is_one() { poly } else { poly.scale(&scale) });
        }
        let poly =
            if let [_] = parts[..] { parts.remove(0) } else { Poly::sum(generators.len(), &parts) };
        Ok(Some(Expr::from_polynomial(&generators, poly, denominator)))
    }

    /// A quick test that is sufficient for equality.
    pub(crate) fn has_data_of(&self, other: &Self) -> bool {
        self.denominator == other.denominator
            && self.generators == other.generators
            && self.poly == other.poly
    }
}

#[cfg(test)]
mod tests {
    use habicht_rings::testing::rounds;
    use std::hash::{BuildHasher, RandomState};

    use habicht_rings::Random;

    use super::*;
    use crate::parse;

    #[test]
    fn packed_and_plain_sums_compare_hash_and_print_alike() {
        let generators = ["y", "a[2]", "X", "x", "Sin[t]"].map(|text| parse(text).unwrap());
        let (mut random, hasher) = (Random::new(1), RandomState::new());
        for _ in 0..rounds(200) {
            let term = |_| (generators.each_ref().map(|_| random.below(3)), random.signed_bits(3));
            let terms: Vec<_> = (0..12).map(term).collect();
            let denominator = Integer::from(1 + random.below(4));
            let plain = Expr::plus(terms.iter().map(|(exponents, coefficient)| {
                let powers = generators.iter().zip(exponents).map(|(base, &n)| base.power(n));
                Expr::times(powers) * Rational::new(coefficient.clone(), denominator.clone()).into()
            }));
            let packed =
                Expr::from_polynomial(&generators, Poly::from_terms(5, terms), denominator);
            assert_eq!(packed, plain);
            assert!(packed.order(&plain).is_eq());
            assert_eq!(packed.length(), plain.length());
            assert_eq!(hasher.hash_one(&packed), hasher.hash_one(&plain));
            assert_eq!(packed.to_string(), plain.to_string());
            assert_eq!(-packed.clone(), -plain.clone());
            let other = Expr::from_polynomial(
                &generators[1..3],
                Poly::from_terms(2, [([1, 0], 1.into()), ([0, 2], 3.into())]),
                5.into(),
            );
            let total = Expr::plus([packed.clone(), Rational::new(1, 7).into(), other.clone()]);
            assert_eq!(total, Expr::plus([plain.clone(), Rational::new(1, 7).into(), other]));
            assert!(packed.as_packed().unwrap().nodes.get().is_none());
            assert_eq!(packed.args(), plain.args());
        }
    }

    #[test]
    fn a_long_sum_is_packed_and_equals_the_sum_of_its_short_parts() {
        let symbols = ["y", "X", "x", "Pi", "a10", "a9"].map(Expr::symbol);
        let mut random = Random::new(2);
        for _ in 0..rounds(100) {
            let mut term = |_| {
                let powers = symbols.each_ref().map(|symbol| symbol.power(random.below(2) * 3));
                Expr::times(powers) * random.signed_bits(2).into()
            };
            let mut terms: Vec<_> = (0..60).map(&mut term).collect();
            terms.push(Rational::new(2, 3).into());
            // A call among the terms keeps the sum in nodes; it comes last.
            let marked = Expr::plus(terms.iter().cloned().chain([parse("z[1]").unwrap()]));
            assert!(marked.as_packed().is_none());
            let packed = Expr::plus(terms.clone());
            assert_eq!(packed.as_packed().unwrap().nodes(), marked.args().split_last().unwrap().1);
            assert_eq!(terms.into_iter().fold(packed, |rest, term| rest - term), 0.into());
        }
    }
}
