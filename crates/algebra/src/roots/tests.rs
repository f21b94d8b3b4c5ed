use super::*;
use habicht_poly::Poly;
use habicht_poly::testing::{poly, ring};
use habicht_rings::ball::Balls;
use habicht_rings::{Random, Result, Ring};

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
