//! An expanded sum that keeps its polynomial and makes term nodes only on demand.

use habicht_poly::Poly;
use habicht_rings::{Integer, Rational};
use once_cell::sync::OnceCell;

use crate::simplify::assemble;
use crate::{Call, Expr, Number, sym};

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

    pub(crate) fn negated(&self) -> Expr {
        Expr::from_polynomial(&self.generators, -&self.poly, self.denominator.clone())
    }

    /// The sum of packed sums and fractions, without unpacking; `None` if there are other operands.
    pub(crate) fn sum(operands: &[Expr]) -> Option<Expr> {
        let is_packed = |operand: &Expr| operand.as_packed().is_some();
        if !operands.iter().any(is_packed)
            || !operands.iter().all(|operand| is_packed(operand) || operand.as_rational().is_some())
        {
            return None;
        }
        let (sums, constant) = (
            operands.iter().filter_map(Expr::as_packed),
            operands.iter().filter_map(Expr::as_rational).fold(Rational::default(), |a, b| a + b),
        );
        let mut generators: Vec<_> = sums.clone().flat_map(|sum| sum.generators.clone()).collect();
        generators.sort_by(Expr::order);
        generators.dedup();
        let denominator =
            sums.clone().fold(constant.denominator().clone(), |lcm, sum| lcm.lcm(&sum.denominator));
        let mut parts = vec![Poly::constant(
            generators.len(),
            constant.numerator() * (&denominator / constant.denominator()),
        )];
        for sum in sums {
            let places = sum
                .generators
                .iter()
                .map(|own| generators.iter().position(|generator| generator == own));
            parts.push(
                sum.poly
                    .rename(generators.len(), &places.collect::<Option<Vec<_>>>()?)
                    .scale(&(&denominator / &sum.denominator)),
            );
        }
        Some(Expr::from_polynomial(&generators, Poly::sum(generators.len(), &parts), denominator))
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
    use std::hash::{BuildHasher, RandomState};

    use habicht_rings::Random;

    use super::*;
    use crate::parse;

    #[test]
    fn packed_and_plain_sums_compare_hash_and_print_alike() {
        let generators = ["y", "a[2]", "X", "x", "Sin[t]"].map(|text| parse(text).unwrap());
        let (mut random, hasher) = (Random::new(1), RandomState::new());
        for _ in 0..200 {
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
}
