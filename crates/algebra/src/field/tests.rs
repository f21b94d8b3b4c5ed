use super::*;
use crate::coefficients::tests::{denestable, radical, with_roots};
use habicht_poly::testing::{pick, poly, ring};
use habicht_poly::{ZeroTest, chain};
use habicht_rings::testing::rounds;
use habicht_rings::{Integer, Random, proth};

/// Three generators, and then two unknowns.
fn towers() -> Result<Vec<Coefficients>> {
    let mut nested = Coefficients::new(ring(5, None));
    radical(&mut nested, 0, &[(&[], -1)], 2);
    radical(&mut nested, 1, &[(&[], 2), (&[1], 1)], 2);
    radical(&mut nested, 2, &[(&[], -1)], 3);
    Ok(vec![
        denestable(5),
        nested,
        with_roots(&[-1, 3, 0, 2], 3, 5)?,
        with_roots(&[1, 0, 0, 0, 1], 3, 5)?,
    ])
}

/// A monic polynomial of this degree in variable 3, which holds variable 4 if it is `wide`.
fn monic(coefficients: &Coefficients, random: &mut Random, degree: u64, wide: bool) -> Poly {
    let bits = pick(random, &[1, 3, 40]);
    let lower = poly(coefficients.ring(), random, 2 + 2 * degree, degree, bits);
    let lower = lower
        .filter_terms(|t| lower.exponent(t, 3) < degree && (wide || lower.exponent(t, 4) == 0));
    &lower + &Poly::variable_power(5, 3, degree)
}

fn product(coefficients: &Coefficients, factors: &[Poly]) -> Result<Poly> {
    Ok(coefficients.reduce(coefficients.ring().product(factors)?)?.0)
}

#[test]
fn gcds_agree_with_subresultants() -> Result<()> {
    let (towers, random) = (towers()?, &mut Random::new(1));
    for round in 0..rounds(60) {
        let (coefficients, wide) = (&towers[round % 4], round % 3 == 0);
        let [common, a, b] = [(); 3].map(|()| {
            let degree = random.below(3);
            monic(coefficients, random, degree, wide)
        });
        let (f, g) =
            (product(coefficients, &[common.clone(), a])?, product(coefficients, &[common, b])?);
        // Without the eager splitting, zero divisors turn up on the way.
        let tower = Tower::new(coefficients, &[&f, &g], &[], Naming::Kept)?;
        let found = NumberField { tower, proved: 0 }.gcd(&[&f, &g])?;
        let [expected, ..] = chain::extended_gcd(coefficients, &f, &g, 3)?;
        let expected = coefficients.trim(expected, 3)?;
        let crossed = |a: &Poly, b: &Poly| coefficients.ring().mul(a, &b.leading_coefficient_in(3));
        assert_eq!(found.degree(3), expected.degree(3));
        assert!(
            coefficients.is_zero(&(&crossed(&found, &expected)? - &crossed(&expected, &found)?))?
        );
    }
    Ok(())
}

#[test]
fn unlucky_primes_and_points_are_drawn_again() -> Result<()> {
    let coefficients = denestable(5);
    let ring = coefficients.ring();
    let primes = Vec::from_iter(proth::primes(3, ring.budget())?.into_iter().map(Integer::from));
    let unlucky = ring.integer(&Integer::product(&primes, ring.budget())?);
    let (x, y, root) = (ring.variable(3), ring.variable(4), ring.variable(0));
    let common = &(&x + &root) + &y;
    for (a, b) in [
        // Equal at the first primes; without a leading term there; equal at the origin.
        (&x - &root, &(&x - &root) + &unlucky),
        (&ring.mul(&x, &unlucky)? + &root, &x + &ring.one()),
        (&(&x + &root) - &y, &(&x + &root) + &y.scale(&2.into())),
    ] {
        for common in [common.clone(), common.coefficient_of(4, 0)] {
            let (f, g) = (
                product(&coefficients, &[common.clone(), a.clone()])?,
                product(&coefficients, &[common.clone(), b.clone()])?,
            );
            assert_eq!(NumberField::new(&coefficients, &[&f, &g], &[])?.gcd(&[&f, &g])?, common);
        }
    }
    Ok(())
}

#[test]
fn planted_factors_are_found() -> Result<()> {
    let (towers, random) = (towers()?, &mut Random::new(2));
    for round in 0..rounds(24) {
        let (coefficients, count) = (&towers[round % 4], 2 + round % 2);
        let ring = coefficients.ring();
        let planted =
            Vec::from_iter((0..count).map(|_| monic(coefficients, random, 1, round % 3 == 0)));
        let f = product(coefficients, &planted)?;
        let generators = Vec::from_iter((0..3).map(|v| Fraction::from(ring.variable(v))));
        let given = Factored::of(ring, &f)?;
        let found = NumberField::of_product(coefficients, &given, &generators)?.factor(&given)?;
        let linear = found.factors.iter().filter(|(g, _)| g.degree(3) == 1);
        assert_eq!(linear.map(|(_, e)| e).sum::<i64>(), count as i64);
        let whole = found.side(ring, true)?.scale(found.content.numerator());
        assert!(coefficients.is_zero(&(&whole - &f.scale(found.content.denominator())))?);
    }
    Ok(())
}

#[test]
fn an_extension_is_no_larger_than_its_numbers() -> Result<()> {
    let mut coefficients = Coefficients::new(ring(4, None));
    [2, 3, 5]
        .into_iter()
        .enumerate()
        .for_each(|(v, p)| radical(&mut coefficients, v, &[(&[], p)], 2));
    let ring = coefficients.ring();
    // A square root is named by the set of its primes, and products by symmetric differences.
    let root =
        |set: u64| Poly::from_terms(4, [([set & 1, set >> 1 & 1, set >> 2, 0], Integer::ONE)]);
    for (a, b, asked) in
        (0..512).map(|n| (n % 8, n / 8 % 8, n / 64)).filter(|&(a, b, c)| a < b && c > 0)
    {
        let square = coefficients.reduce(ring.pow(&root(asked), 2)?)?.0;
        let f = Factored::of(ring, &(&Poly::variable_power(4, 3, 2) - &square))?;
        for numbers in [
            vec![root(a).into(), root(b).into()],
            vec![(&root(a) + &root(b).scale(&2.into())).into()],
        ] {
            let found = NumberField::of_product(&coefficients, &f, &numbers)?.factor(&f)?;
            assert_eq!(found.factors.len() == 2, [a, b, a ^ b].contains(&asked));
        }
    }
    Ok(())
}
