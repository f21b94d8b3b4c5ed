use super::{EchelonMethod, MatrixProductMethod, Wanted, product, rank, reduce};
use crate::PolyRing;
use crate::matrix::solve::Reduced;
use crate::matrix::{DetMethod, Matrix, det, integer_det};
use crate::testing::pick;
use habicht_rings::testing::{budgets, rounds};
use habicht_rings::{Base, Budget, Integer, Random, Result, proth};

fn by_definition(a: &Matrix<Integer>, b: &Matrix<Integer>) -> Matrix<Integer> {
    Matrix::from_fn(a.height(), b.width(), |i, j| {
        (0..a.width()).fold(Integer::ZERO, |sum, k| sum + &a[i][k] * &b[k][j])
    })
}

fn dense(random: &mut Random, height: usize, width: usize, bits: u64) -> Matrix<Integer> {
    let gaps = pick(random, &[1, 1, 4]);
    Matrix::from_fn(height, width, |_, _| {
        random.signed_bits(bits) * i64::from(random.below(gaps) == 0)
    })
}

/// Often of a low rank, and often of a lower one, or with other pivots, modulo the first primes.
fn troubled(random: &mut Random, height: usize, width: usize) -> Result<Matrix<Integer>> {
    let (bits, primes) = (pick(random, &[0, 3, 30, 100]), proth::primes(3, &Budget::default())?);
    let mut matrix = match pick(random, &[0, 0, 1, 2, height / 2]) {
        0 => dense(random, height, width, bits),
        lost => {
            let rank = height.min(width).saturating_sub(lost).max(1);
            by_definition(&dense(random, height, rank, 2), &dense(random, rank, width, bits))
        }
    };
    for _ in 0..pick(random, &[0, 0, 1, 3]) {
        let [i, j] = [height, width].map(|size| random.below(size as u64) as usize);
        let prime = Integer::from(pick(random, &[primes[0], primes[0], primes[1], primes[2]]));
        match random.below(3) {
            0 => matrix[i][j] += prime,
            1 => matrix[i].iter_mut().for_each(|entry| *entry *= &prime),
            _ => (0..height).for_each(|i| matrix[i][j] *= &prime),
        }
    }
    Ok(matrix)
}

fn some_base(random: &mut Random) -> Base {
    let modulus =
        pick(random, &[0, 0, 0, 0, 0, 2, 3, 65537, (1 << 31) - 1, (1 << 49) - 81, u64::MAX - 58]);
    (modulus > 0).then(|| modulus.into()).into()
}

#[test]
fn products_follow_the_definition() -> Result<()> {
    let random = &mut Random::new(1);
    for round in 0..rounds(60) {
        let ([m, k, n], bits) = (
            [20, 70, 20].map(|most| 1 + random.below(most) as usize),
            pick(random, &[1, 20, 21, 33, 43, 64, 300]),
        );
        let (mut a, mut b) = (dense(random, m, k, bits), dense(random, k, n, bits));
        if round % 5 == 0 {
            // Equal entries reach the bound.
            [a, b] = [a, b].map(|matrix| matrix.map(|_| (Integer::ONE << bits) - 1));
        }
        for method in [
            MatrixProductMethod::Schoolbook,
            MatrixProductMethod::Floats,
            MatrixProductMethod::Images,
        ] {
            assert_eq!(
                product(&a, &b, Some(method), &pick(random, &budgets()))?,
                by_definition(&a, &b)
            );
        }
    }
    Ok(())
}

#[test]
fn every_method_gives_the_form_that_bareiss_does() -> Result<()> {
    let random = &mut Random::new(2);
    for _ in 0..rounds(400) {
        let (base, budget, most) =
            (some_base(random), pick(random, &budgets()), pick(random, &[4, 9, 9, 9, 35]));
        let [height, columns] = [(); 2].map(|()| 1 + random.below(most) as usize);
        let columns = pick(random, &[columns, height]);
        let width = columns + pick(random, &[0, 0, 2]);
        let matrix = troubled(random, height, width)?;
        let solve = |wanted, method| reduce(&base, &matrix, columns, wanted, method, &budget);
        let expected = solve(Wanted::Minors, Some(EchelonMethod::Elimination))?;
        let found_rank = expected.pivots.len();
        let is_solvable = |form: &Reduced<Integer>| {
            form.matrix.rows()[found_rank..].iter().flatten().all(Integer::is_zero)
        };
        for method in [None, Some(EchelonMethod::Images), Some(EchelonMethod::Lifting)] {
            assert_eq!(solve(Wanted::Rank, method)?.pivots.len(), found_rank);
            for wanted in [Wanted::Ratios, Wanted::Minors] {
                let found = solve(wanted, method)?;
                assert_eq!(
                    (&found.pivots, is_solvable(&found)),
                    (&expected.pivots, is_solvable(&expected))
                );
                // Without a solution, the columns that are carried along depend on the rows taken.
                let compared = if is_solvable(&expected) { width } else { columns };
                let times = |form: &Reduced<Integer>, scale: &Integer| {
                    Matrix::from_fn(height, compared, |i, j| {
                        base.reduce(&form.matrix[i][j] * scale)
                    })
                };
                assert!(!found.scale.is_zero());
                assert_eq!(
                    times(&found, &expected.scale),
                    times(&expected, &found.scale),
                    "{method:?} {matrix:?}"
                );
                if wanted == Wanted::Minors && found_rank == height {
                    assert_eq!(found.scale, expected.scale);
                }
            }
        }
        if columns == width {
            assert_eq!(rank(&base, &matrix, &budget)?, found_rank);
        }
    }
    Ok(())
}

#[test]
fn determinants_agree_with_bareiss_under_any_modulus() -> Result<()> {
    let random = &mut Random::new(3);
    for _ in 0..rounds(150) {
        let composite =
            Base::modulo(pick(random, &[4, 15, 1_000_003 * 1_000_033, u64::MAX]).into());
        let base = if random.below(4) == 0 { composite } else { some_base(random) };
        let (budget, size) = (pick(random, &budgets()), 1 + random.below(20) as usize);
        let (matrix, ring) =
            (troubled(random, size, size)?, PolyRing::new(0, None, budget.clone()));
        let polys = matrix.map(|entry| crate::Poly::constant(0, entry.clone()));
        let expected = det(&ring, &polys, Some(DetMethod::Elimination))?;
        assert_eq!(det(&ring, &polys, Some(DetMethod::Lifting))?, expected);
        assert_eq!(
            integer_det(&base, &matrix, &budget)?,
            base.reduce(expected.leading_coefficient())
        );
    }
    Ok(())
}
