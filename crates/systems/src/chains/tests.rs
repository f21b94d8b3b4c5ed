use super::*;
use crate::testing::system;
use habicht_poly::testing::{pick, ring};
use habicht_rings::testing::rounds;
use habicht_rings::{Integer, Random};

/// Over a small prime field every point can be tried, and many leading coefficients vanish.
#[test]
fn cells_hold_just_the_points_of_the_system() -> Result<()> {
    let (random, variables) = (&mut Random::new(1), [1, 2, 0]);
    for _ in 0..rounds(150) {
        let p: i64 = pick(random, &[0, 3, 5]);
        let space = ring(3, (p > 0).then(|| p.into()));
        let (count, avoided) = (1 + random.below(2), random.below(2));
        let (zero, nonzero) =
            (system(&space, random, count, 1), system(&space, random, avoided, 1));
        let cells = decompose(
            &Coefficients::new(space.clone()),
            &zero,
            &nonzero,
            &variables,
            Extent::Cell,
        )?;
        for k in 0..125 {
            let point = [k / 25, k / 5 % 5, k % 5].map(|x: i64| Integer::from(x - 2).into());
            let values = Vec::from_iter(point.into_iter().enumerate());
            let vanishes = |f: &Poly| {
                space.reduce(space.over_integers().evaluate(f, &values).unwrap().0).is_zero()
            };
            let holds = |cell: &Cell| {
                cell.levels.iter().zip(variables).all(|(level, x)| match level {
                    Level::Root(f) => {
                        assert!(!vanishes(&f.leading_coefficient_in(x)));
                        vanishes(f)
                    }
                    Level::Avoiding(polys) => !polys.iter().any(vanishes),
                })
            };
            let expected = zero.iter().all(vanishes) && !nonzero.iter().any(vanishes);
            assert_eq!(cells.iter().any(holds), expected, "{zero:?} {nonzero:?} {values:?}");
        }
    }
    Ok(())
}
