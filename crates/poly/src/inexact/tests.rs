use super::{Dense, InexactMethod, Liftable, det, discriminant, gcd, subresultants};
use crate::chain::{self, Part};
use crate::dense;
use crate::matrix::Matrix;
use crate::testing::pick;
use habicht_rings::testing::rounds;
use habicht_rings::valued::{Ball, Balls, PAdics, PowerSeries};
use habicht_rings::{Budget, Error, Random, Rational, Result, Ring};

/// Laplace's expansion, in exact arithmetic.
pub(super) fn laplace<R: Ring>(
    ring: &R,
    rows: &[Vec<R::Elem>],
    columns: &[usize],
) -> Result<R::Elem> {
    let Some((first, rest)) = rows.split_first() else { return Ok(ring.one()) };
    (0..columns.len()).filter(|&place| !ring.is_zero(&first[columns[place]])).try_fold(
        ring.zero(),
        |sum, place| {
            let minor = laplace(ring, rest, &[&columns[..place], &columns[place + 1..]].concat())?;
            Ok(ring
                .add(&sum, &ring.neg_if(place % 2 == 1, ring.mul(&first[columns[place]], &minor)?)))
        },
    )
}

fn assert_contains<V: Liftable>(balls: &Balls<V>, claimed: &Ball<V::Elem>, value: &Ball<V::Elem>) {
    assert!(balls.ring.is_zero(&balls.sub(claimed, value).unit), "{claimed:?} {value:?}");
}

/// Every claimed digit is that of the Sylvester determinants of a random point in the balls.
fn check_chains<V: Liftable>(
    ring: &V,
    random: &mut Random,
    rounds: usize,
    sample: impl Fn(&mut Random) -> V::Elem,
) -> Result<()> {
    let (balls, mut stabilized) = (&Balls { ring, exact_digits: 40 }, 0);
    for _ in 0..rounds {
        let (precision, integral) = (1 + random.below(9) as i64, random.below(5) > 0);
        let mut polynomial = || -> Result<Dense<V>> {
            let shifts: Vec<i64> = (0..=random.below(4))
                .map(|_| pick(random, &[0, 0, 0, 0, 1, 20, -i64::from(!integral)]))
                .collect();
            shifts.into_iter().map(|shift| balls.ball(&sample(random), shift, None)).collect()
        };
        let points = [polynomial()?, polynomial()?];
        let blur = |point: &Dense<V>| {
            point.iter().map(|c| balls.limited(c, precision)).collect::<Result<Dense<V>>>()
        };
        let (f, g) = (blur(&points[0])?, blur(&points[1])?);
        let (m, n) = (f.len() - 1, g.len() - 1);
        let indices: Vec<usize> = (0..m.min(n)).collect();
        let mut expected = Vec::new();
        for &j in &indices {
            let rows = chain::sylvester_matrix(balls, &points[0], &points[1], j)?.into_rows();
            let minor = |k: usize| {
                laplace(
                    balls,
                    &rows,
                    &(0..rows.len() - 1).chain([m + n - j - 1 - k]).collect::<Vec<_>>(),
                )
            };
            expected.push((0..=j).map(minor).collect::<Result<Vec<_>>>()?);
        }
        for method in InexactMethod::NAMES.map(|named| Some(named.1)).into_iter().chain([None]) {
            let found =
                match subresultants(balls, [&f, &g], Part::Polynomial, Some(&indices), method) {
                    Err(Error::Method { .. } | Error::Invalid { tag: "inexact", .. })
                        if InexactMethod::NAMES[..3]
                            .iter()
                            .any(|named| method == Some(named.1)) =>
                    {
                        continue;
                    }
                    found => found?.0,
                };
            stabilized +=
                usize::from(method == Some(InexactMethod::Stabilized) && indices.len() > 1);
            for (claimed, value) in
                found.iter().zip(&expected).flat_map(|(claimed, value)| claimed.iter().zip(value))
            {
                assert_contains(balls, claimed, value);
                assert!(
                    !integral
                        || matches!(method, Some(InexactMethod::Interval | InexactMethod::Float))
                        || claimed.precision == Some(precision)
                );
            }
        }
        let (cofactors, _) = subresultants(balls, [&f, &g], Part::Cofactors, None, None)?;
        for (both, expected) in cofactors.chunks(2).zip(&expected) {
            assert!(!integral || both.concat().iter().all(|c| c.precision == Some(precision)));
            let sum = dense::add(
                balls,
                &dense::mul(balls, &both[0], &points[0])?,
                &dense::mul(balls, &both[1], &points[1])?,
            );
            sum.iter()
                .zip(expected)
                .for_each(|(claimed, value)| assert_contains(balls, claimed, value));
        }
        if let Some(resultant) = expected.first() {
            let matrix: Matrix<_> = chain::sylvester_matrix(balls, &f, &g, 0)?;
            assert_contains(balls, &det(balls, &matrix)?, &resultant[0]);
            let slope = (1..=m)
                .map(|i| balls.mul(&points[0][i], &balls.integer(&i.into())))
                .collect::<Result<Vec<_>>>()?;
            let rows = chain::sylvester_matrix(balls, &points[0], &slope, 0)?.into_rows();
            let found = discriminant(balls, &f, None)?;
            assert!(!integral || found.precision == Some(precision));
            let claimed = balls.neg_if(m % 4 >= 2, balls.mul(&found, &points[0][m])?);
            assert_contains(
                balls,
                &claimed,
                &laplace(balls, &rows, &(0..2 * m - 1).collect::<Vec<_>>())?,
            );
        }
    }
    assert!(stabilized > 0);
    Ok(())
}

#[test]
fn claimed_p_adic_digits_are_right() -> Result<()> {
    let random = &mut Random::new(1);
    [2, 3, 101].into_iter().try_for_each(|p| {
        check_chains(&PAdics::new(p.into(), &Budget::default())?, random, 300, |r| {
            r.signed_bits(30)
        })
    })
}

#[test]
fn claimed_series_coefficients_are_right() -> Result<()> {
    let random = &mut Random::new(2);
    for modulus in [None, Some(2.into()), Some(5.into())] {
        let ring = PowerSeries::new(modulus, &Budget::default())?;
        check_chains(&ring, random, 60, |r| {
            ring.element(&[0; 11].map(|_| Rational::new(r.signed_bits(1), 3))).unwrap()
        })?;
    }
    Ok(())
}

#[test]
fn long_stabilised_and_floating_chains_agree_with_other_lifts() -> Result<()> {
    let (random, ring) = (&mut Random::new(3), PAdics::new(2.into(), &Budget::default())?);
    let (balls, mut runs) = (&Balls { ring: &ring, exact_digits: 1 }, [0, 0]);
    for _ in 0..rounds(150) {
        let (precision, degree) = (pick(random, &[7, 10, 14, 40]), 3 + random.below(20));
        let points = [degree + random.below(3), degree].map(|d| {
            (0..=d).map(|i| random.bits(90) * if i == d { 2 } else { 1 } + 1).collect::<Vec<_>>()
        });
        let at = |precision| {
            points.each_ref().map(|p| {
                p.iter().map(|c| balls.ball(c, 0, Some(precision)).unwrap()).collect::<Vec<_>>()
            })
        };
        let ([f, g], [sharp_f, sharp_g]) = (at(precision), at(90));
        let (expected, _) = subresultants(
            balls,
            [&sharp_f, &sharp_g],
            Part::Polynomial,
            None,
            Some(InexactMethod::Lifted(None)),
        )?;
        for (count, method) in
            runs.iter_mut().zip([InexactMethod::Stabilized, InexactMethod::Float])
        {
            if let Ok((found, _)) =
                subresultants(balls, [&f, &g], Part::Polynomial, None, Some(method))
            {
                found
                    .concat()
                    .iter()
                    .zip(&expected.concat())
                    .for_each(|(claimed, value)| assert_contains(balls, claimed, value));
                *count += 1;
            }
        }
    }
    assert!(runs.iter().all(|&count| count > 20), "{runs:?}");
    Ok(())
}

#[test]
fn a_planted_factor_is_found_and_flagged() -> Result<()> {
    let ring = PAdics::new(5.into(), &Budget::default())?;
    let balls = &Balls { ring: &ring, exact_digits: 30 };
    let poly = |coefficients: &[i64]| {
        coefficients.iter().map(|&c| balls.ball(&c.into(), 0, Some(8))).collect::<Result<Vec<_>>>()
    };
    let (common, a, b) = (poly(&[7, 3, 1])?, poly(&[1, 2, 1])?, poly(&[4, 0, 0, 1])?);
    let found = gcd(balls, [&dense::mul(balls, &common, &a)?, &dense::mul(balls, &common, &b)?])?;
    assert!(found.rests_on_inexact_zero && found.gcd[..2] == common[..2] && found.gcd.len() == 3);
    let coprime = gcd(balls, [&a, &b])?;
    assert!(!coprime.rests_on_inexact_zero && coprime.gcd == [balls.one()]);
    Ok(())
}
