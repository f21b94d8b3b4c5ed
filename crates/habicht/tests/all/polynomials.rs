//! Typed polynomials, against identities and known answers.

use std::time::Duration;

use habicht::{BigInt, Error, MonomialOrder, Polynomial, PolynomialRing};

type Checked = Result<(), Error>;

fn samples(ring: &PolynomialRing) -> Result<[Polynomial; 2], Error> {
    let f = ring.polynomial([([3, 0], 2), ([1, 1], -5), ([0, 2], 1), ([0, 0], 4)])?;
    Ok([f, ring.polynomial([([2, 1], 3), ([1, 0], 1), ([0, 0], -7)])?])
}

#[test]
fn chains_obey_their_definitions_under_every_modulus() -> Checked {
    let modulo = |n| PolynomialRing::modulo(2, n);
    for ring in [PolynomialRing::integers(2), modulo(101)?, modulo(35)?] {
        let ([f, g], y) = (samples(&ring)?, ring.variable(1)?);
        let members = f.subresultant_polynomials(&g, 0)?;
        for (index, member) in members[..2].iter().enumerate() {
            let (u, v) = f.cofactors(&g, 0, index)?;
            assert_eq!(u.times(&f)?.plus(&v.times(&g)?)?, *member);
        }
        assert_eq!(f.subresultants(&g, 0)?[0], members[0]);
        assert_eq!(ring.variable(0)?.minus(&y)?.resultant(&f, 0)?, f.substitute(0, &y)?);
        assert_eq!(g.discriminant(0)?, ring.polynomial([([0, 0], 1), ([0, 1], 84)])?);
        assert_eq!(g.derivative(1)?, ring.polynomial([([2, 0], 3)])?);
    }
    Ok(())
}

#[test]
fn planted_factors_are_found() -> Checked {
    for ring in [PolynomialRing::integers(2), PolynomialRing::modulo(2, 101)?] {
        let [f, g] = samples(&ring)?;
        let product = f.pow(2)?.times(&g)?.times(&ring.constant(-6))?;
        let found = product.factor()?;
        let mut again = ring.constant(found.content);
        for (factor, multiplicity) in &found.factors {
            again = again.times(&factor.pow(*multiplicity)?)?;
        }
        assert_eq!((again, found.factors.len()), (product.clone(), 2));
        assert_eq!(product.gcd(&f.times(&ring.variable(0)?)?)?, f);
        assert_eq!(ring.constant(0).factor()?.content, BigInt::ZERO);
    }
    Ok(())
}

#[test]
fn real_roots_are_ordered_and_enclosed() -> Checked {
    let ring = PolynomialRing::integers(2);
    let square = ring.polynomial([([0, 2], 1), ([0, 0], -2)])?;
    let line = ring.polynomial([([0, 1], 3), ([0, 0], -1)])?;
    let roots = square.times(&line.pow(2)?)?.real_roots(40)?;
    assert_eq!(Vec::from_iter(roots.iter().map(|root| root.multiplicity)), [1, 2, 1]);
    assert_eq!((&roots[1].low, &roots[1].minimal), (&(1.into(), 3.into()), &line));
    let ((a, b), (c, d)) = (&roots[2].low, &roots[2].high);
    assert!(a * a < b * b * 2 && c * c > d * d * 2 && (c * b - a * d) << 40 <= b * d);
    assert_eq!(ring.constant(5).real_roots(0)?, []);
    Ok(())
}

#[test]
fn the_twisted_cubic_has_its_known_bases() -> Checked {
    let ring = PolynomialRing::integers(3);
    let binomial = |a: [u64; 3], b| ring.polynomial([(a, 1), (b, -1)]);
    let curve =
        [binomial([2, 0, 0], [0, 1, 0])?, ring.constant(0), binomial([3, 0, 0], [0, 0, 1])?];
    let basis = ring.groebner_basis(&curve, MonomialOrder::Lexicographic)?;
    assert_eq!((basis.len(), &basis[0]), (4, &binomial([0, 3, 0], [0, 0, 2])?));
    let basis = ring.groebner_basis(&curve, MonomialOrder::DegreeReverseLexicographic)?;
    assert_eq!((basis.len(), &basis[0]), (3, &binomial([0, 2, 0], [1, 0, 1])?));
    assert_eq!(ring.groebner_basis(&[], MonomialOrder::DegreeLexicographic)?, []);
    Ok(())
}

#[test]
fn wrong_arguments_are_errors() -> Checked {
    let (ring, composite) = (PolynomialRing::integers(2), PolynomialRing::modulo(2, 35)?);
    let ([f, g], [h, _]) = (samples(&ring)?, samples(&composite)?);
    for error in [
        f.resultant(&g, 2).err(),
        f.plus(&h).err(),
        h.factor().err(),
        h.gcd(&h).err(),
        f.real_roots(0).err(),
        f.cofactors(&g, 0, 2).err(),
        ring.constant(3).discriminant(0).err(),
        ring.polynomial([([1], 1)]).err(),
        ring.polynomial([([u64::MAX, 0], 1)]).err(),
        PolynomialRing::modulo(1, 1).err(),
    ] {
        assert!(matches!(error, Some(Error::Invalid(_))), "{error:?}");
    }
    Ok(())
}

#[test]
fn long_work_can_be_stopped_or_limited() -> Checked {
    let long = |ring: &PolynomialRing| {
        let dense = |step: u64| ring.polynomial((0..4000).map(|k| ([k], k * k * step % 9973 + 1)));
        dense(7)?.subresultants(&dense(11)?, 0)
    };
    let ring = PolynomialRing::integers(1);
    std::thread::scope(|scope| {
        let worker = scope.spawn(|| long(&ring));
        std::thread::sleep(Duration::from_millis(50));
        ring.stop();
        assert_eq!(worker.join().unwrap().err(), Some(Error::Interrupted));
    });
    ring.resume();
    assert_eq!(
        long(&ring.with_time_limit(Duration::from_millis(20))).err(),
        Some(Error::TimeLimit)
    );
    Ok(())
}
