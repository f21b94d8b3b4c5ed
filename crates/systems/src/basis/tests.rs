use super::division::terms;
use super::*;
use crate::monomials::{divides, widened};
use crate::order::Order;
use crate::testing::system;
use habicht_algebra::coefficients::{Coefficients, Definition};
use habicht_poly::Poly;
use habicht_poly::order::{MonomialOrder, NamedOrder};
use habicht_poly::testing::{pick, ring, tuned, under};
use habicht_rings::testing::{drawing_first, rounds};
use habicht_rings::{Integer, Product, Random, Rational, Result, Ring};

const EASIEST: NamedOrder = NamedOrder::DegreeReverseLexicographic;

fn any_order(random: &mut Random, variables: &[usize]) -> Result<Order> {
    let mut weights = || Vec::from_iter(variables.iter().map(|_| Rational::from(random.below(4))));
    let weights = MonomialOrder(vec![weights(), weights()]);
    let start = Order::default();
    Ok(match random.below(5) {
        0 => start.then(EASIEST, variables),
        1 => start.then(NamedOrder::DegreeLexicographic, variables),
        2 => start.then(NamedOrder::Lexicographic, variables),
        3 => start.then(EASIEST, &variables[..1]).then(EASIEST, &variables[1..]),
        _ => start.then_weighted(&weights, variables)?,
    })
}

/// Buchberger's criterion, by plain division; the basis is reduced and its ideal holds `polys`.
fn check(
    over: &Coefficients,
    polys: &[Poly],
    variables: &[usize],
    order: &Order,
) -> Result<Vec<Poly>> {
    let (ring, found) = (over.ring(), basis(over, polys, variables, order)?);
    let is_member =
        |f: &Poly| over.is_zero(&divide(over, f, &found, variables, order)?.1.numerator);
    for f in polys {
        assert!(is_member(f)?, "{polys:?} {order:?}");
    }
    for (i, f) in found.iter().enumerate() {
        let all = terms(f, variables, order)?;
        for g in &found[..i] {
            let (head, leading) = terms(g, variables, order)?.remove(0);
            assert!(all.iter().all(|term| !divides(&head, &term.0)), "{polys:?} {order:?}");
            let cofactor = |own: &[u32], other: &[u32], c: &Poly| {
                let lacking =
                    Vec::from_iter(other.iter().zip(own).map(|(a, b)| a.saturating_sub(*b)));
                ring.mul(
                    &Poly::from_terms(ring.variables(), [(widened(&lacking), Integer::ONE)]),
                    c,
                )
            };
            let (u, v) =
                (cofactor(&all[0].0, &head, &leading)?, cofactor(&head, &all[0].0, &all[0].1)?);
            let pair = ring.sum_of_products(&[Product::plus(&u, f), Product::minus(&v, g)])?;
            assert!(is_member(&pair)?, "{polys:?} {order:?}");
        }
    }
    Ok(found)
}

#[test]
fn bases_meet_buchbergers_criterion_and_span_one_ideal_in_all_orders() -> Result<()> {
    let (random, variables) = (&mut Random::new(1), [2, 0, 1]);
    let moduli = [0, 0, 0, 2, 3, 65521, (1 << 61) - 1, u64::MAX as u128 - 58, (1 << 127) - 1];
    for _ in 0..rounds(150) {
        let modulus = Some(Integer::from(pick(random, &moduli))).filter(|n| !n.is_zero());
        let over = Coefficients::new(tuned(ring(3, modulus), random));
        let (count, bits) = (2 + random.below(2), pick(random, &[1, 3, 30]));
        let (polys, order) =
            (system(over.ring(), random, count, bits), any_order(random, &variables)?);
        let found = check(&over, &polys, &variables, &order)?;
        let easiest = Order::default().then(EASIEST, &variables);
        let plain = check(&over, &polys, &variables, &easiest)?;
        for f in &found {
            assert!(divide(&over, f, &plain, &variables, &easiest)?.1.numerator.is_zero());
        }
    }
    Ok(())
}

#[test]
fn bases_over_parameters_and_radicals_meet_it_too() -> Result<()> {
    let (random, variables) = (&mut Random::new(2), [1, 0]);
    for round in 0..rounds(60) {
        let mut over = Coefficients::new(ring(3, None));
        // The square root of 4 hides a zero from its relation.
        if let Some(&radicand) = [2, 4].get(round % 3) {
            let radicand = over.ring().integer(&Integer::small(radicand)).into();
            over.define(2, Definition::Radical { radicand, index: 2 });
        }
        check(
            &over,
            &system(over.ring(), random, 2, 2),
            &variables,
            &any_order(random, &variables)?,
        )?;
    }
    Ok(())
}

#[test]
fn unlucky_primes_change_nothing() -> Result<()> {
    let (space, random) = (ring(3, None), &mut Random::new(3));
    for _ in 0..rounds(60) {
        let (polys, order) = (system(&space, random, 3, 3), any_order(random, &[0, 1, 2])?);
        let unlucky = under(&space, &drawing_first(vec![3, 5, 7, 11]));
        assert_eq!(
            rational_basis(&unlucky, &polys, &order)?,
            rational_basis(&space, &polys, &order)?
        );
    }
    Ok(())
}
