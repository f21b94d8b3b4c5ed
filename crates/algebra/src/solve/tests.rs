use super::sturm_habicht::count_distinct;
use super::*;
use crate::coefficients::Coefficients;
use crate::roots::isolate_together;
use habicht_poly::dense;
use habicht_poly::testing::{pick, poly, ring};
use habicht_rings::testing::rounds;
use habicht_rings::{Integer, Random, Rational, Rationals, Result};

#[test]
fn isolation_agrees_with_sturm_habicht_and_brackets_each_root() -> Result<()> {
    let (line, random) = (ring(1, None), &mut Random::new(1));
    let coefficients = Coefficients::new(line.clone());
    for _ in 0..rounds(400) {
        let (bits, degree) = (pick(random, &[1, 3, 40]), pick(random, &[1, 2, 9]));
        let f = line.product(&Vec::from_iter(
            (0..1 + random.below(5)).map(|_| poly(&line, random, 4, degree, bits)),
        ))?;
        if f.is_zero() {
            continue;
        }
        let mut roots = isolate_together(&line, std::slice::from_ref(&f), 0)?;
        assert_eq!(roots.len(), count_distinct(&coefficients, &f, 0)?, "{f:?}");
        assert!(roots.windows(2).all(|pair| pair[0].0.interval().1 <= pair[1].0.interval().0));
        for (root, _) in &mut roots {
            root.refine(200, line.budget())?;
            let (part, (low, high)) = (
                Vec::from_iter(root.polynomial().iter().cloned().map(Rational::from)),
                root.interval(),
            );
            let [a, b] = [low, high].map(|end| dense::evaluate(&Rationals::default(), &part, end));
            assert_eq!(a?.signum(), -b?.signum());
            assert!((high - low).scale_by_two(200) <= Rational::ONE);
        }
    }
    Ok(())
}

#[test]
fn solutions_satisfy_their_equations_and_include_planted_ones() -> Result<()> {
    let (plane, random) = (ring(2, None), &mut Random::new(3));
    let (coefficients, mut solved) = (Coefficients::new(plane.clone()), 0);
    for _ in 0..rounds(60) {
        // Both equations hold at x = 1, y = ±Sqrt[2].
        let ideal = [
            Poly::from_univariate(2, 0, [-1, 1].map(Integer::from)),
            Poly::from_univariate(2, 1, [-2, 0, 1].map(Integer::from)),
        ];
        let mut member = || {
            Ok::<_, habicht_rings::Error>(
                &plane.mul(&ideal[0], &poly(&plane, random, 3, 1, 3))?
                    + &plane.mul(&ideal[1], &poly(&plane, random, 2, 1, 3))?,
            )
        };
        let system = [member()?, member()?];
        let Ok(solutions) = solve_plane(&coefficients, &system, [0, 1]) else {
            assert!(
                !habicht_poly::gcd::cofactors(&plane, &system[0], &system[1])?[0].is_constant()
            );
            continue;
        };
        let mut planted = 0;
        for [a, b] in &solutions {
            let point = coefficients.with_root(0, a).with_root(1, b);
            assert!(point.is_zero(&system[0])? && point.is_zero(&system[1])?);
            planted += usize::from(point.is_zero(&ideal[0])? && point.is_zero(&ideal[1])?);
        }
        assert_eq!(planted, 2);
        solved += 1;
    }
    assert!(solved > rounds(30));
    Ok(())
}
