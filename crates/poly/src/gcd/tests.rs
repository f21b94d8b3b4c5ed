use super::GcdMethod;
use super::{extended_over_field, with_method};
use crate::euclid::Euclid;
use crate::testing::{pick, poly, ring, tuned, under};
use crate::{Poly, dense};
use habicht_rings::testing::{drawing_first, rounds};
use habicht_rings::tuning::{Cutoffs, Tuning};
use habicht_rings::{Budget, Integer, Modulus, Random, Result, Ring, WordResidues, proth};

#[test]
fn half_gcds_take_the_steps_of_plain_division() -> Result<()> {
    let random = &mut Random::new(2);
    for _ in 0..rounds(300) {
        let p = pick(random, &[2, 3, 998_244_353, u64::MAX - 58]);
        let field = WordResidues { modulus: Modulus::new(p), budget: Budget::default() };
        let sparseness = pick(random, &[1, 1, 30]);
        let length = random.below(300);
        let [a, b] = [length + pick(random, &[0, 1, 50]), length].map(|length| -> Vec<u64> {
            (0..length)
                .map(|_| random.below(p) * u64::from(random.below(sparseness) == 0))
                .chain([1])
                .collect()
        });
        let degree = random.below(length + 1) as usize * random.below(2) as usize;
        let run = |half_gcd| {
            let tuning =
                Tuning { cutoffs: Cutoffs { half_gcd, ..Cutoffs::MEASURED }, ..Tuning::MEASURED };
            let field = WordResidues { budget: field.budget.with_tuning(tuning), ..field };
            let mut euclid = Euclid::new(&field, a.clone(), b.clone()).with_cofactors();
            euclid.run_below(degree)?;
            let steps: Vec<_> =
                euclid.steps.iter().map(|step| (step.quotient_degree, step.leading)).collect();
            let cofactors =
                euclid.cofactors.map(|matrix| matrix.map(|entry| dense::trimmed(&field, entry)));
            Result::Ok((euclid.a, euclid.b, cofactors, steps))
        };
        assert_eq!(run(pick(random, &[1, 2, 7, 32]))?, run(usize::MAX)?);
        let [d, u, v] = extended_over_field(&field, &b, &a)?;
        assert_eq!(
            dense::add(&field, &dense::mul(&field, &u, &b)?, &dense::mul(&field, &v, &a)?),
            d
        );
        assert!(
            dense::divide(&field, &a, &d)?.is_some() && dense::divide(&field, &b, &d)?.is_some()
        );
    }
    Ok(())
}

#[test]
fn finds_planted_divisors() -> Result<()> {
    let random = &mut Random::new(3);
    let first_prime = Integer::from(proth::primes(1, &Budget::default())?[0]);
    for _ in 0..rounds(250) {
        let moduli = [
            None,
            None,
            None,
            Some(2.into()),
            Some(3.into()),
            Some(257.into()),
            Some((Integer::ONE << 89) - 1),
        ];
        let (variables, degree) = pick(random, &[(1, 9), (2, 4), (3, 2), (4, 1), (7, 5)]);
        let ring = tuned(ring(variables, pick(random, &moduli)), random);
        let [a, b, common] = [0; 3].map(|_| {
            let (terms, bits) = (pick(random, &[1, 2, 3, 9]), pick(random, &[1, 4, 90]));
            poly(&ring, random, terms, degree, bits)
        });
        // a and a b + step are coprime, but sometimes not modulo the first prime.
        let step = if ring.base().is_integers() && random.below(4) == 0 {
            &first_prime
        } else {
            &Integer::ONE
        };
        let other = ring.add(&ring.mul(&a, &b)?, &Poly::constant(variables, step.clone()));
        let (f, g) = (ring.mul(&a, &common)?, ring.mul(&other, &common)?);
        let expected = ring.normalize(ring.scale(&common, &a.content(ring.budget())?.gcd(step)))?;
        for method in [None, Some(GcdMethod::Sparse), (variables < 7).then_some(GcdMethod::Dense)] {
            let [gcd, rest_f, rest_g] = with_method(&ring, &f, &g, method)?;
            assert_eq!(gcd, expected, "{method:?} {f:?} {g:?}");
            assert_eq!(
                (ring.mul(&gcd, &rest_f)?, ring.mul(&gcd, &rest_g)?),
                (f.clone(), g.clone())
            );
        }
    }
    Ok(())
}

#[test]
fn unlucky_first_draws_are_drawn_again() -> Result<()> {
    let random = &mut Random::new(4);
    for _ in 0..rounds(150) {
        let plain = ring(3, pick(random, &[None, None, Some(101.into()), Some(1_000_003.into())]));
        let [x, y, z] = [0, 1, 2].map(|v| plain.variable(v));
        let less = |poly: &Poly, c: i64| plain.sub(poly, &plain.integer(&c.into()));
        // Both are linear in z and coprime. At y = 1 they are equal, and at y = 2 they lose x.
        let a = plain.add(&plain.mul(&less(&y, 2), &x)?, &z);
        let b = plain.add(&a, &less(&y, 1));
        let common = plain.add(&poly(&plain, random, 5, 2, 40), &plain.pow(&x, 3)?);
        let (f, g) = (plain.mul(&a, &common)?, plain.mul(&b, &common)?);
        // Good draws first let the bad ones reach the nodes and the walks too.
        let good = Vec::from_iter((0..random.below(8)).map(|_| random.word()));
        let bad = (0..1 + random.below(30)).map(|_| 1 + random.below(2));
        let ring = under(&plain, &drawing_first(good.into_iter().chain(bad).collect()));
        for method in [GcdMethod::Dense, GcdMethod::Sparse] {
            assert_eq!(
                with_method(&ring, &f, &g, Some(method))?[0],
                ring.normalize(common.clone())?
            );
        }
    }
    Ok(())
}
