use super::*;
use habicht_algebra::coefficients::Coefficients;
use habicht_algebra::solve::solve_linear;
use habicht_poly::testing::{pick, poly, ring, under};
use habicht_poly::{Fraction, Poly};
use habicht_rings::testing::{drawing_first, rounds};
use habicht_rings::{Budget, Integer, Random, Result, Ring};

#[test]
fn sparse_elimination_agrees_with_the_dense_one() -> Result<()> {
    const UNKNOWNS: usize = 5;
    let (random, unknowns) = (&mut Random::new(1), Vec::from_iter(0..UNKNOWNS));
    let space = under(&ring(UNKNOWNS + 1, None), &drawing_first(vec![3, 5]));
    let (coefficients, line) = (Coefficients::new(space.clone()), ring(1, None));
    let monomial = |j: usize| if j < UNKNOWNS { space.variable(j) } else { space.one() };
    for _ in 0..rounds(300) {
        let (degree, bits) = pick(random, &[(0, 1), (0, 3), (0, 90), (1, 1)]);
        let mut rows = vec![Vec::new(); 1 + random.below(7) as usize];
        for (row, j) in (0..rows.len()).flat_map(|i| (0..=UNKNOWNS).map(move |j| (i, j))) {
            let entry = poly(&line, random, 2, degree, bits).rename(UNKNOWNS + 1, &[UNKNOWNS]);
            rows[row].extend((!entry.is_zero() && random.below(2) == 0).then_some((j, entry)));
        }
        let sum = |form: Form<Fraction>| {
            let terms = form.iter().map(|(j, c)| c.mul(&monomial(*j).into(), &space).unwrap());
            Fraction::sum(&space, terms.collect()).unwrap().cancelled(&space).unwrap()
        };
        let whole = |row: &Form<Poly>| {
            sum(row.iter().map(|(j, c)| (*j, c.clone().into())).collect()).numerator
        };
        let dense =
            solve_linear(&coefficients, &Vec::from_iter(rows.iter().map(whole)), &unknowns)?;
        let sparse = solve_sparse(&coefficients, &rows, UNKNOWNS)?;
        assert_eq!(dense.is_some(), sparse.is_some(), "{rows:?}");
        for (dense, sparse) in dense.into_iter().flatten().zip(sparse.into_iter().flatten()) {
            assert_eq!(
                dense.map(|own| own.cancelled(&space)).transpose()?,
                sparse.map(sum),
                "{rows:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn the_lattice_within_a_box_is_what_trying_every_point_finds() -> Result<()> {
    let (random, budget) = (&mut Random::new(2), &Budget::default());
    for _ in 0..rounds(200) {
        let count = 1 + random.below(2);
        let equations = Vec::from_iter(
            (0..count).map(|_| Vec::from_iter((0..4).map(|_| random.signed_bits(2)))),
        );
        let value = |row: &[Integer], x: &[Integer]| {
            row.iter().zip(x).fold(row[3].clone(), |sum, (c, x)| sum + c * x)
        };
        let all = (0..343)
            .map(|k| [k / 49, k / 7 % 7, k % 7].map(|x: i64| Integer::from(x - 3)).to_vec());
        let expected =
            Vec::from_iter(all.filter(|x| equations.iter().all(|row| value(row, x).is_zero())));
        let Some(Lattice { point, steps }) = solve_over_integers(&equations, 3, budget)? else {
            assert!(expected.is_empty());
            continue;
        };
        let bound = |(j, sign): (usize, i64)| {
            [&point[j] * sign + 3]
                .into_iter()
                .chain(steps.iter().map(|step| &step[j] * sign))
                .collect()
        };
        let bounds = Vec::from_iter((0..3).flat_map(|j| [(j, 1), (j, -1)]).map(bound));
        let at = |weights: Vec<Integer>| {
            let entry = |j: usize| {
                steps.iter().zip(&weights).fold(point[j].clone(), |sum, (s, w)| sum + &s[j] * w)
            };
            Vec::from_iter((0..3).map(entry))
        };
        assert!(
            integer_points(&bounds, steps.len(), budget)?.unwrap().into_iter().map(at).eq(expected)
        );
    }
    Ok(())
}
