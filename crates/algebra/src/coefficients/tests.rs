use super::*;
use crate::factored::Factored;
use habicht_poly::testing::{poly, ring};
use habicht_rings::testing::rounds;
use habicht_rings::{Random, Rational};

/// Adds a radical of a polynomial in the first variables, given by its terms.
pub fn radical(
    coefficients: &mut Coefficients,
    variable: usize,
    terms: &[(&[u64], i64)],
    index: u64,
) {
    let count = coefficients.ring.variables();
    let term = |(exponents, c): &(&[u64], i64)| {
        ([exponents, &vec![0; count - exponents.len()][..]].concat(), Integer::from(*c))
    };
    let radicand = Poly::from_terms(count, terms.iter().map(term)).into();
    coefficients.define(variable, Definition::Radical { radicand, index });
}

/// Variable 0 is Sqrt[2], 1 is Sqrt[3] and 2 is Sqrt[5 + 2 Sqrt[6]], their sum.
pub fn denestable(variables: usize) -> Coefficients {
    let mut coefficients = Coefficients::new(ring(variables, None));
    radical(&mut coefficients, 0, &[(&[], 2)], 2);
    radical(&mut coefficients, 1, &[(&[], 3)], 2);
    radical(&mut coefficients, 2, &[(&[], 5), (&[1, 1], 2)], 2);
    coefficients
}

/// The first variables are the first `count` roots of `f`.
pub fn with_roots(f: &[i64], count: usize, variables: usize) -> Result<Coefficients> {
    let mut coefficients = Coefficients::new(ring(variables, None));
    let roots =
        Root::all(&Vec::from_iter(f.iter().map(|&c| c.into())), true, coefficients.budget())?;
    (0..count).for_each(|v| coefficients.define(v, Definition::Root(roots[v].clone())));
    Ok(coefficients)
}

#[test]
fn hidden_zeros_are_told_from_tiny_numbers() -> Result<()> {
    let (coefficients, random) = (denestable(4), &mut Random::new(1));
    let ring = coefficients.ring();
    let zero = &(&ring.variable(0) + &ring.variable(1)) - &ring.variable(2);
    for _ in 0..rounds(20) {
        let hidden = ring.mul(&zero, &poly(ring, random, 5, 3, 300))?;
        assert!(coefficients.is_zero(&hidden)?);
        assert!(!coefficients.is_zero(&(&hidden + &ring.one()))?);
    }
    let tiny = ring.pow(&(&ring.variable(0) - &ring.variable(1)), 301)?;
    assert_eq!(coefficients.sign(&(&tiny + &zero))?, Some(-1));
    assert_eq!(
        coefficients.minimal_polynomial(&ring.variable(2).into())?,
        [1, 0, -10, 0, 1].map(Integer::from)
    );
    Ok(())
}

#[test]
fn inverses_split_a_level_at_a_zero_divisor() -> Result<()> {
    let (coefficients, random) = (denestable(3), &mut Random::new(2));
    let ring = coefficients.ring();
    // This vanishes at the other root of the last level.
    let divisor = &(&ring.variable(0) + &ring.variable(1)) + &ring.variable(2);
    for _ in 0..rounds(20) {
        let number = ring.mul(&divisor, &poly(ring, random, 4, 1, 70))?;
        if !coefficients.is_zero(&number)? {
            let inverse = coefficients.rationalized(Fraction::new(ring.one(), number.clone()))?;
            assert!(inverse.denominator.is_constant());
            assert!(
                coefficients
                    .is_zero(&(&ring.mul(&inverse.numerator, &number)? - &inverse.denominator))?
            );
        }
    }
    Ok(())
}

#[test]
fn power_sums_of_all_roots_obey_newtons_identities() -> Result<()> {
    let f = [3, -1, 0, 4, 0, 0, 1, -5, 2];
    let coefficients = with_roots(&f, 8, 8)?;
    let (ring, mut sums) = (coefficients.ring(), vec![Rational::from(8)]);
    for k in 1..=12usize {
        let known = (1..k.min(9))
            .fold(Rational::ZERO, |sum, i| sum + &sums[k - i] * Rational::from(f[8 - i]));
        let last = if k <= 8 { k as i64 * f[8 - k] } else { 0 };
        sums.push(-(known + Rational::from(last)) / Rational::from(f[8]));
        let sum =
            Poly::sum(8, &Vec::from_iter((0..8).map(|v| Poly::variable_power(8, v, k as u64))));
        let (above, below) = sums[k].clone().into_parts();
        assert_eq!(coefficients.minimal_polynomial(&sum.clone().into())?, [-&above, below.clone()]);
        // A multiple of the difference is not symmetric, so it is left to the tower.
        let difference = &sum.scale(&below) - &ring.integer(&above);
        assert!(k > 4 || coefficients.is_zero(&ring.mul(&difference, &ring.variable(3))?)?);
    }
    Ok(())
}

#[test]
fn the_product_of_the_differences_is_the_discriminant() -> Result<()> {
    let f = [3, -1, 0, 4, 0, 0, 1, -5, 2];
    let coefficients = with_roots(&f, 8, 8)?;
    let ring = coefficients.ring();
    let difference = |pair: Vec<usize>| (&ring.variable(pair[1]) - &ring.variable(pair[0]), 2);
    let mut product = Factored {
        content: Rational::from(1 << 14),
        factors: habicht_poly::subsets(8, 2).map(difference).collect(),
    };
    let f = Poly::from_univariate(8, 0, f.map(Integer::from));
    let expected = habicht_poly::chain::discriminant(ring, &f, 0, None)?.leading_coefficient();
    assert_eq!(
        coefficients.symmetric_value(std::slice::from_ref(&product))?,
        Some(expected.into())
    );
    product.factors[0].1 = 1;
    assert_eq!(coefficients.symmetric_value(&[product])?, None);
    Ok(())
}

#[test]
fn the_first_relation_among_powers_divides_the_norm() -> Result<()> {
    let (coefficients, random) = (with_roots(&[1, -1, 0, 2, 3], 3, 3)?, &mut Random::new(3));
    for _ in 0..rounds(10) {
        let number = poly(coefficients.ring(), random, 3, 1, 2);
        let tower = Tower::new(&coefficients, &[&number], &[], Naming::Opened)?;
        let (element, set) = (tower.inward(&number)?, tower.set());
        let x = set.ring.variables() - 1;
        let norm = set.norm(
            &(&set.ring.mul(&set.ring.variable(x), &element.denominator)? - &element.numerator),
        )?;
        let relation = Poly::from_univariate(x + 1, x, set.annihilator(&element)?);
        let factors = crate::factor::factor(&set.ring, &norm)?.factors;
        assert_eq!(factors[0].0, relation.primitive(set.ring.budget())?.1);
    }
    Ok(())
}
