use super::*;
use habicht_poly::Poly;
use habicht_poly::testing::{poly, ring};
use habicht_rings::testing::rounds;
use habicht_rings::{Integer, Random, Result, Ring};

/// Variable 0 is Sqrt[2], 1 is Sqrt[3] and 2 is Sqrt[5 + 2 Sqrt[6]], their sum.
fn tower(variables: usize) -> Relations {
    let ring = ring(variables, None);
    let term = |exponents: [u64; 2], c: i64| {
        ([&exponents[..], &vec![0; variables - 2]].concat(), Integer::from(c))
    };
    let radicands =
        [vec![term([0, 0], 2)], vec![term([0, 0], 3)], vec![term([0, 0], 5), term([1, 1], 2)]];
    let mut relations = Relations::new(ring.clone());
    for (variable, terms) in radicands.into_iter().enumerate() {
        let numerator = Poly::from_terms(variables, terms);
        relations
            .define(variable, Definition::Radical { numerator, denominator: ring.one(), index: 2 });
    }
    relations
}

#[test]
fn hidden_zeros_are_told_from_tiny_numbers() -> Result<()> {
    let (relations, random) = (tower(4), &mut Random::new(1));
    let ring = relations.ring();
    let zero = &(&ring.variable(0) + &ring.variable(1)) - &ring.variable(2);
    for _ in 0..rounds(20) {
        let hidden = ring.mul(&zero, &poly(ring, random, 5, 3, 300))?;
        assert!(relations.is_zero(&hidden)?);
        assert!(!relations.is_zero(&(&hidden + &ring.one()))?);
    }
    let tiny = ring.pow(&(&ring.variable(0) - &ring.variable(1)), 301)?;
    assert_eq!(relations.sign(&(&tiny + &zero))?, Some(-1));
    assert_eq!(
        relations.minimal_polynomial(&ring.variable(2).into())?,
        [1, 0, -10, 0, 1].map(Integer::from)
    );
    Ok(())
}

#[test]
fn planted_factors_are_found_over_a_number_field() -> Result<()> {
    let (relations, random) = (tower(4), &mut Random::new(2));
    let (ring, field) = (relations.ring(), NumberField::new(&relations)?);
    for _ in 0..rounds(10) {
        let linear = |_| &ring.variable(3) + &poly(ring, random, 3, 1, 3).coefficient_of(3, 0);
        let f = relations.reduce(ring.product(&Vec::from_iter((0..3).map(linear)))?)?.0;
        let found = field.factor(&f, true)?;
        assert!(found.factors.iter().all(|(g, _)| g.degree(3) <= 1));
        let product = found.side(ring, true)?.scale(found.content.numerator());
        assert!(relations.is_zero(&(&product - &f.scale(found.content.denominator())))?);
    }
    Ok(())
}
