use super::{Ball, Balls, PAdics, PowerSeries, Valued};
use crate::testing::rounds;
use crate::{Budget, Domain, Random, Rational, Result, Ring};

/// Operations on balls contain the results for points in them, and have the paper's precisions.
fn check<V: Valued>(
    ring: &V,
    random: &mut Random,
    sample: impl Fn(&mut Random) -> V::Elem,
) -> Result<()> {
    let balls = Balls { ring, exact_digits: 60 };
    for _ in 0..rounds(300) {
        let mut point = || balls.ball(&sample(random), random.below(5) as i64 - 2, None);
        let (x, y) = (point()?, point()?);
        let (m, n) = (random.below(9) as i64 - 1, random.below(9) as i64 - 1);
        let (a, b) = (balls.limited(&x, m)?, balls.limited(&y, n)?);
        let holds = |ball: Ball<V::Elem>, point: Ball<V::Elem>, precision: i64| {
            assert_eq!(ball, balls.limited(&point, precision).unwrap());
            assert_eq!(ball.precision, Some(precision));
        };
        holds(balls.sub(&a, &b), balls.sub(&x, &y), m.min(n));
        holds(balls.mul(&a, &b)?, balls.mul(&x, &y)?, (m + b.valuation).min(n + a.valuation));
        if b.is_inexact_zero() {
            assert!(balls.divide(&a, &b).is_err());
        } else {
            let quotient = balls.div_exact(&x, &y)?;
            holds(balls.limited(&balls.mul(&quotient, &y)?, 20)?, x, 20);
            holds(
                balls.div_exact(&a, &b)?,
                quotient,
                (m - b.valuation).min(n + a.valuation - 2 * b.valuation),
            );
        }
    }
    Ok(())
}

#[test]
fn arithmetic_follows_rules_5_to_8() -> Result<()> {
    let (random, budget) = (&mut Random::new(1), &Budget::default());
    for prime in [2, 3, 101] {
        check(&PAdics::new(prime.into(), budget)?, random, |random| random.signed_bits(12))?;
    }
    for modulus in [None, Some(2.into())] {
        let ring = PowerSeries::new(modulus, budget)?;
        let coefficient = |random: &mut Random| Rational::new(random.signed_bits(1), 3);
        check(&ring, random, |random| ring.element(&[0; 4].map(|_| coefficient(random))).unwrap())?;
    }
    Ok(())
}
