use super::*;
use habicht_poly::testing::{pick, poly, ring};
use habicht_poly::{chain, dense};
use habicht_rings::testing::rounds;
use habicht_rings::{Domain, Random, Ring};

/// Checks the product, and that no factor straddles two planted ones.
fn check(ring: &PolyRing, planted: &[Poly]) -> Result<usize> {
    let f = ring.product(planted)?;
    let found = factor(ring, &f)?;
    assert_eq!(ring.scale(&found.side(ring, true)?, found.content.numerator()), f);
    for (g, _) in &found.factors {
        assert!(
            planted.iter().any(|p| ring.divide(p, g).is_ok_and(|q| q.is_some())),
            "{g:?} in {planted:?}"
        );
    }
    Ok(found.factors.iter().map(|(_, e)| *e as usize).sum())
}

#[test]
fn planted_factors_are_found() -> Result<()> {
    let random = &mut Random::new(1);
    let moduli = [
        None,
        None,
        Some(2.into()),
        Some(3.into()),
        Some(101.into()),
        Some((Integer::ONE << 89) - 1),
    ];
    for round in (0..400).cycle().take(rounds(400)) {
        let variables = 1 + round % 3;
        let ring = ring(variables, pick(random, &moduli));
        let (bits, degree) = (pick(random, &[1, 4, 70]), [14, 3, 2][variables - 1]);
        let mut planted =
            Vec::from_iter((0..2 + random.below(3)).map(|_| poly(&ring, random, 4, degree, bits)));
        planted.extend((round % 4 == 0).then(|| planted[0].clone()));
        check(&ring, &planted)?;
    }
    Ok(())
}

/// The product of `x ± Sqrt[p] ± Sqrt[q] ± …`, which is irreducible but splits modulo every prime.
fn swinnerton_dyer(primes: &[i64]) -> Result<Poly> {
    let plane = ring(2, None);
    primes.iter().try_fold(plane.variable(0), |f, &p| {
        let moved = plane.substitute(&f, 0, &(&plane.variable(0) + &plane.variable(1)))?;
        chain::resultant(
            &plane,
            &moved,
            &Poly::from_univariate(2, 1, [-p, 0, 1].map(Integer::from)),
            1,
            None,
        )
    })
}

#[test]
fn swinnerton_dyer_polynomials_are_recombined() -> Result<()> {
    let plane = ring(2, None);
    assert_eq!(check(&plane, &[swinnerton_dyer(&[2, 3, 5, 7, 11, 13, 17])?])?, 1);
    let moved = plane.substitute(
        &swinnerton_dyer(&[2, 3, 5, 7, 11])?,
        0,
        &(&plane.variable(0) + &plane.one()),
    )?;
    assert_eq!(
        check(
            &plane,
            &[moved, swinnerton_dyer(&[3, 5, 7, 11, 13])?, swinnerton_dyer(&[2, 7, 19])?]
        )?,
        3
    );
    Ok(())
}

#[test]
fn curves_that_are_singular_at_every_rational_point_are_factored() -> Result<()> {
    let plane = ring(2, Some(2.into()));
    let curves: [&[[u64; 2]]; 6] = [
        &[[5, 3], [1, 1], [0, 4], [0, 0], [2, 0]],
        &[[3, 4], [0, 1], [1, 0]],
        &[[2, 1], [1, 2], [0, 0]],
        &[[1, 0], [0, 1]],
        &[[1, 0], [0, 1], [0, 0]],
        &[[1, 1], [0, 0]],
    ];
    assert!(
        check(
            &plane,
            &curves.map(|terms| Poly::from_terms(2, terms.iter().map(|e| (e, Integer::ONE))))
        )? >= 6
    );
    Ok(())
}

#[test]
fn factors_modulo_p_are_counted_by_gauss() -> Result<()> {
    // x^256 - x is the product of the irreducibles of degrees 1, 2, 4 and 8: 2 + 1 + 3 + 30.
    let line = ring(1, Some(2.into()));
    assert_eq!(check(&line, &[line.sub(&Poly::variable_power(1, 0, 256), &line.variable(0))])?, 36);
    let integers = line.integers();
    let f = dense::sub(
        &integers,
        &Poly::variable_power(1, 0, 360).to_univariate(0, &integers.0)?,
        &[Integer::ONE],
    );
    assert_eq!(factor_dense(&f, &integers.0)?.len(), 24);
    Ok(())
}

#[test]
fn a_lifting_prime_that_joins_two_factors_is_passed_over() -> Result<()> {
    let ring = ring(2, None);
    let first = habicht_rings::primes::next_prime(
        &super::multivariate::LIFTING_PRIMES_FROM.into(),
        ring.budget(),
    )?;
    let line = |slope: &Integer, constant: &Integer| {
        Poly::from_terms(
            2,
            [([1, 0], Integer::ONE), ([0, 1], slope.clone()), ([0, 0], constant.clone())],
        )
    };
    let one = Integer::ONE;
    // At that prime the images meet, or the terms of highest degree vanish.
    for lines in [
        [line(&one, &one), line(&one, &(&first + 1))],
        [line(&first, &one), line(&first, &(&first * 2))],
    ] {
        assert_eq!(factor(&ring, &ring.product(&lines)?)?.factors.len(), 2);
    }
    Ok(())
}
