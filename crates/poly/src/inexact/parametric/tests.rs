use habicht_rings::testing::rounds;
use habicht_rings::valued::{Balls, PAdics, PowerSeries};
use habicht_rings::{Budget, Error, Random, Rational, Result, Ring};

use super::{Parametric, Scaled, Terms};
use crate::chain::{self, Part};
use crate::inexact::Liftable;
use crate::inexact::tests::laplace;
use crate::testing::pick;
use crate::{dense, pseudo};

/// `claimed` holds `value / below`: nothing that is known of their difference is nonzero. So a
/// monomial of the value that is absent from the claim fails too.
fn assert_holds<V: Liftable>(
    ring: &Parametric<V>,
    claimed: &Scaled<V>,
    value: &[Terms<V>],
    below: &Terms<V>,
) -> Result<()> {
    let left = dense::scale(ring, &claimed.numerator, below)?;
    let gap = dense::sub(ring, &left, &dense::scale(ring, value, &claimed.denominator)?);
    assert!(gap.iter().all(|c| ring.vanishes(c)), "{:?} {value:?}", claimed.numerator);
    Ok(())
}

/// Compares with exact arithmetic at a random point of the balls. Known digits are mostly 0 or 1,
/// so that representatives cancel where the point does not.
fn check<V: Liftable>(base: &V, seed: u64, sample: impl Fn(&mut Random) -> V::Elem) -> Result<()> {
    let (balls, random) = (&Balls { ring: base, exact_digits: 30 }, &mut Random::new(seed));
    let ring = &Parametric(balls);
    for _ in 0..rounds(40) {
        let (precision, shift) = (1 + random.below(4) as i64, pick(random, &[0, 0, 0, -1, 1]));
        let mut polynomial = || -> Result<(Vec<Terms<V>>, Scaled<V>)> {
            let (mut point, mut blurred) = (Vec::new(), Vec::new());
            for _ in 0..2 + random.below(2) {
                let (mut exact, mut inexact) = (ring.zero(), ring.zero());
                for _ in 0..1 + random.below(2) {
                    let monomial = pick(random, &[&[][..], &[], &[1], &[0, 1], &[2]]).to_vec();
                    let known = if random.below(3) == 0 { sample(random) } else { base.one() };
                    let tail = balls.ball(&sample(random), precision, None)?;
                    let value = balls.add(&balls.ball(&known, shift, None)?, &tail);
                    inexact.insert(monomial.clone(), balls.limited(&value, precision)?);
                    exact.insert(monomial, value);
                }
                exact.retain(|_, ball| !balls.is_zero(ball));
                point.push(exact);
                blurred.push(inexact);
            }
            Ok((point, ring.whole(blurred)))
        };
        let ((a, f), (b, g), one) = (polynomial()?, polynomial()?, ring.one());
        let (inputs, m, n) = ([f, g], a.len() - 1, b.len() - 1);
        for j in 0..m.min(n) {
            let rows = chain::sylvester_matrix(ring, &a, &b, j)?.into_rows();
            let minor = |k: usize| {
                laplace(
                    ring,
                    &rows,
                    &Vec::from_iter((0..rows.len() - 1).chain([m + n - j - 1 - k])),
                )
            };
            let expected = (0..=j).map(minor).collect::<Result<Vec<_>>>()?;
            let found = ring.subresultants(&inputs, Part::Polynomial, Some(&[j]), None)?;
            assert_holds(ring, &found[0], &expected, &one)?;
            let mut claims = found[0].numerator.iter().flat_map(|c| c.values());
            assert!(shift < 0 || claims.all(|ball| ball.precision == Some(precision)));
            let both = ring.subresultants(&inputs, Part::Cofactors, Some(&[j]), None)?;
            let [u, v] =
                [(0, &a), (1, &b)].map(|(side, by)| dense::mul(ring, &both[side].numerator, by));
            assert_holds(ring, &ring.whole(dense::add(ring, &u?, &v?)), &expected, &one)?;
        }
        if let [c0, c1, c2] = &a[..] {
            let four = ring.integer(&4.into());
            let value =
                ring.sub(&ring.mul(c1, c1)?, &ring.product(&[four, c0.clone(), c2.clone()])?);
            assert_holds(ring, &ring.discriminant(&inputs[0], None)?, &[value], &one)?;
            if n == 2 {
                let rows = [a.clone(), b.clone(), vec![one.clone(); 3]];
                let found =
                    ring.det(&[inputs[0].clone(), inputs[1].clone(), ring.whole(rows[2].clone())])?;
                assert_holds(ring, &found, &[laplace(ring, &rows, &[0, 1, 2])?], &one)?;
            }
        }
        match ring.div_rem(&inputs[0], &inputs[1]) {
            Err(Error::Invalid { .. }) => assert!(ring.vanishes(&inputs[1].numerator[n])),
            found => {
                let (found, (quotient, remainder)) = (found?, pseudo::div_rem(ring, &a, &b)?);
                let below = ring.pow(&b[n], (m + 1).saturating_sub(n) as u64)?;
                assert_holds(ring, &found[0], &quotient, &below)?;
                assert_holds(ring, &found[1], &remainder, &below)?;
            }
        }
    }
    Ok(())
}

#[test]
fn every_p_adic_digit_and_every_absent_monomial_is_right() -> Result<()> {
    for prime in [2, 5] {
        let base = PAdics::new(prime.into(), &Budget::default())?;
        check(&base, prime as u64, |random| random.signed_bits(7))?;
    }
    Ok(())
}

#[test]
fn every_term_of_a_series_and_every_absent_monomial_is_right() -> Result<()> {
    for modulus in [None, Some(2.into())] {
        let base = PowerSeries::new(modulus, &Budget::default())?;
        check(&base, 3, |random| {
            let digits = [1, 3, 1].map(|below| Rational::new(random.signed_bits(3), below));
            base.element(&digits).unwrap()
        })?;
    }
    Ok(())
}
