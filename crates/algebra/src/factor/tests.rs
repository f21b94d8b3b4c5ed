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
        &super::origin::LIFTING_PRIMES_FROM.into(),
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
        let f = ring.product(&lines)?;
        assert_eq!(origin::at_origin(&ring, &f, 0)?.map(|factors| factors.len()), Some(2));
    }
    Ok(())
}

#[test]
fn word_primes_that_spoil_an_image_are_passed_over() -> Result<()> {
    let (ring, random) = (ring(3, None), &mut Random::new(2));
    let primes = habicht_rings::proth::primes(2, ring.budget())?.into_iter().map(Integer::from);
    let unlucky = Integer::product(&Vec::from_iter(primes), ring.budget())?;
    for _ in 0..rounds(10) {
        let [a, b] = [(); 2].map(|()| poly(&ring, random, 5, 3, 8));
        // At the first primes the factors are equal, or one loses terms.
        check(&ring, &[a.clone(), &a + &b.scale(&unlucky)])?;
        check(&ring, &[&a.scale(&unlucky) + &ring.variable(0), b])?;
    }
    Ok(())
}

#[test]
fn sparse_factors_in_many_variables_are_found() -> Result<()> {
    let random = &mut Random::new(3);
    let moduli = [
        None,
        None,
        Some(2.into()),
        Some(3.into()),
        Some(5003.into()),
        Some((Integer::ONE << 61) - 1),
    ];
    for round in 0..rounds(60) {
        let (ring, bits) =
            (ring(4 + round % 4, moduli[round % 6].clone()), pick(random, &[2, 14, 120]));
        let planted = Vec::from_iter((0..2 + round % 2).map(|_| poly(&ring, random, 6, 3, bits)));
        check(&ring, &planted)?;
    }
    Ok(())
}

#[test]
fn polynomials_in_powers_of_the_characteristic_are_factored() -> Result<()> {
    let random = &mut Random::new(5);
    for round in 0..rounds(30) {
        let p = 2 + round as u64 % 2;
        let ring = ring(3, Some(p.into()));
        let mut spread = |_| {
            let strides = [1, p.pow(random.below(3) as u32), p];
            poly(&ring, random, 4, 3, 4)
                .map_exponents(3, |old, new| (0..3).for_each(|v| new[v] = old[v] * strides[v]))
        };
        check(&ring, &[0, 1].map(&mut spread))?;
    }
    Ok(())
}

#[test]
fn norms_stay_whole() -> Result<()> {
    let random = &mut Random::new(4);
    // a^2 + a b + b^2 splits over the field of four elements; a^2 - z b^2 at half of all points.
    for (modulus, weight) in [
        (Some(2.into()), None),
        (Some(3.into()), Some(2)),
        (Some(65537.into()), Some(2)),
        (None, Some(2)),
    ] {
        let ring = ring(4, modulus);
        for _ in 0..rounds(5) {
            let tail = poly(&ring, random, 3, 2, 3).coefficient_of(0, 0).coefficient_of(2, 0);
            let (a, b) = (
                ring.add(&ring.variable(0), &tail),
                ring.add(&ring.variable(1), &ring.variable(3)),
            );
            let other = match weight {
                None => ring.mul(&b, &ring.add(&a, &b))?,
                Some(z) => ring.neg(&ring.product(&[ring.variable(z), b.clone(), b])?),
            };
            let norm = ring.add(&ring.pow(&a, 2)?, &other);
            let second = ring.add(&ring.mul(&norm, &ring.variable(2))?, &ring.one());
            assert_eq!(
                check(
                    &ring,
                    &[norm.clone(), ring.add(&ring.mul(&a, &ring.variable(2))?, &ring.one())]
                )?,
                2
            );
            check(&ring, &[norm, second])?;
        }
    }
    Ok(())
}
