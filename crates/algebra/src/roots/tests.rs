use super::*;
use habicht_poly::Poly;
use habicht_poly::testing::{poly, ring};
use habicht_rings::ball::Balls;
use habicht_rings::testing::rounds;
use habicht_rings::{Budget, Integer, Random, Result, Ring};

#[test]
fn complex_roots_add_up_to_the_second_coefficient() -> Result<()> {
    let (line, random) = (ring(1, None), &mut Random::new(2));
    let balls = Balls { bits: 200, budget: line.budget() };
    for degree in 2..16 {
        let f = (&poly(&line, random, 5, degree - 1, 6) + &Poly::variable_power(1, 0, degree))
            .to_univariate(0, line.budget())?;
        let mut sum = balls.rational(&f[f.len() - 2].clone().into());
        for (root, multiplicity) in roots_of(&f, true, line.budget())? {
            let value = root.enclose(&balls)?;
            (0..multiplicity).for_each(|_| sum = balls.add(&sum, &value));
        }
        assert!(log2_reach(&sum) < -150.0);
    }
    Ok(())
}

/// Checks that the roots are in order, distinct, and roots as far as balls can tell; gives them.
fn checked_roots(f: &Poly) -> Result<Vec<Root>> {
    let budget = &Budget::default();
    let (f, balls) = (f.to_univariate(0, budget)?, Balls { bits: 4000, budget });
    let roots = Vec::from_iter(roots_of(&f, true, budget)?.into_iter().map(|root| root.0));
    let values = roots.iter().map(|root| root.enclose(&balls)).collect::<Result<Vec<_>>>()?;
    for (i, value) in values.iter().enumerate() {
        assert!(!value_at(&balls, &f, value).unwrap().excludes_zero());
        assert!(values[..i].iter().all(|other| balls.subtract(value, other).excludes_zero()));
    }
    let upper = Vec::from_iter(values.iter().filter(|value| !value.is_real()).skip(1).step_by(2));
    for pair in upper.windows(2) {
        let rise = balls.subtract(pair[1], pair[0]);
        assert_eq!(rise.sign().filter(|&s| s != 0).or(rise.imaginary_part().sign()), Some(1));
    }
    Ok(roots)
}

#[test]
fn clustered_roots_are_parted() -> Result<()> {
    let (line, random) = (ring(1, None), &mut Random::new(3));
    for round in 0..rounds(12) as u64 {
        // Near each root of the base, the roots of x^n + base^m crowd in a group of m.
        let (size, degree) = (Integer::ONE << (5 + random.below(40)), 9 + round % 5);
        let base = [vec![-Integer::ONE, size.clone()], vec![Integer::ONE, Integer::ONE, size]];
        let base = Poly::from_univariate(1, 0, base[round as usize % 2].clone());
        let f = &Poly::variable_power(1, 0, degree) + &line.pow(&base, 2 + round % 3)?;
        assert_eq!(checked_roots(&f)?.len() as u64, degree);
    }
    Ok(())
}

#[test]
fn equal_real_parts_are_ordered_by_imaginary_parts() -> Result<()> {
    let (plane, random) = (ring(2, None), &mut Random::new(4));
    for _ in 0..rounds(6) {
        // Each sum of a root of the first and one of the second, which are imaginary.
        let first =
            &poly(&plane, random, 3, 2, 3).coefficient_of(0, 0) + &Poly::variable_power(2, 1, 3);
        let second = Poly::from_univariate(
            2,
            0,
            [1, 0, 3 + random.below(5) as i64, 0, 1].map(Integer::from),
        );
        let moved = plane.substitute(&second, 0, &(&plane.variable(0) - &plane.variable(1)))?;
        assert!(
            checked_roots(&habicht_poly::chain::resultant(&plane, &first, &moved, 1, None)?)?.len()
                >= 4
        );
    }
    Ok(())
}
