use super::{DetMethod, determinantal_minors};
use crate::matrix::{Form, Matrix, eliminate};
use crate::testing::{pick, poly, ring, tuned, under};
use crate::{Poly, PolyRing};
use habicht_rings::testing::rounds;
use habicht_rings::testing::{budgets, drawing_first};
use habicht_rings::{Integer, Integers, Random, Result, Ring, proth};

/// Laplace's expansion along the first row.
fn by_definition(ring: &PolyRing, rows: &[Vec<Poly>], columns: &[usize]) -> Result<Poly> {
    let Some((first, rest)) = rows.split_first() else { return Ok(ring.one()) };
    (0..columns.len()).try_fold(ring.zero(), |sum, place| {
        let others = [&columns[..place], &columns[place + 1..]].concat();
        let term = ring.mul(&first[columns[place]], &by_definition(ring, rest, &others)?)?;
        Ok(ring.add(&sum, &ring.neg_if(place % 2 == 1, term)))
    })
}

#[test]
fn every_method_matches_laplace() -> Result<()> {
    let random = &mut Random::new(1);
    let first_prime = Integer::from(proth::primes(1, &Default::default())?[0]);
    for _ in 0..rounds(250) {
        let modulus = pick(random, &[0, 0, 0, 0, 2, 12, 10007, u64::MAX - 58]);
        let ring =
            tuned(ring(random.below(4) as usize, (modulus > 0).then(|| modulus.into())), random);
        let height = 1 + random.below(if ring.variables() < 2 { 6 } else { 4 }) as usize;
        let width = height + pick(random, &[0, 0, 2]);
        let (bits, homogeneous) = (pick(random, &[0, 4, 70]), random.below(4) == 0);
        let mut entry = |_, _| {
            let terms = random.below(4);
            let entry = poly(&ring, random, terms, 2, bits);
            let entry = entry.filter_terms(|t| {
                !homogeneous || entry.exponents(t).sum::<u64>() == 2.min(ring.variables() as u64)
            });
            // A pivot that vanishes in one lane only.
            if random.below(6) == 0 { ring.scale(&entry, &first_prime) } else { entry }
        };
        let matrix = Matrix::from_fn(height, width, &mut entry);
        let minor = |last| {
            by_definition(&ring, matrix.rows(), &(0..height - 1).chain([last]).collect::<Vec<_>>())
        };
        let expected: Vec<Poly> = (height - 1..width).map(minor).collect::<Result<_>>()?;
        let lifting = (ring.variables() == 0 && width == height).then_some(DetMethod::Lifting);
        let methods = [DetMethod::Elimination, DetMethod::Minors, DetMethod::Modular];
        for method in methods.map(Some).into_iter().chain([lifting, None]) {
            assert_eq!(
                determinantal_minors(&ring, &[], &matrix, method)?,
                expected,
                "{method:?} {matrix:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn zeros_after_a_pivot_that_is_no_unit_prove_nothing() -> Result<()> {
    let (ring, rows) = (ring(0, Some(Integer::small(4))), [[2, 0, 1], [0, 2, 0], [1, 0, 0]]);
    let matrix = Matrix::from_fn(3, 3, |i, j| ring.integer(&Integer::small(rows[i][j])));
    let expected = [ring.integer(&Integer::small(2))];
    assert_eq!(determinantal_minors(&ring, &[], &matrix, None)?, expected);
    Ok(())
}

#[test]
fn images_at_conjugates_leave_other_relations_alone() -> Result<()> {
    let ring = ring(2, None);
    let (t, u) = (ring.variable(0), ring.variable(1));
    let [two, large] = [1, 300].map(|bits: u64| ring.integer(&(Integer::ONE << bits)));
    let relations = [
        (0, ring.sub(&ring.pow(&t, 2)?, &two)),
        (1, ring.sub(&ring.pow(&u, 2)?, &ring.add(&u, &large))),
    ];
    let entry = ring.add(&t, &ring.pow(&u, 3)?);
    let (matrix, method) = (Matrix::from_rows(vec![vec![entry.clone()]]), DetMethod::Modular);
    assert_eq!(determinantal_minors(&ring, &relations, &matrix, Some(method))?, [entry]);
    Ok(())
}

#[test]
fn large_integer_determinants_agree_with_bareiss() -> Result<()> {
    let (random, ring) = (&mut Random::new(2), ring(0, None));
    let primes = proth::primes(3, ring.budget())?;
    for (size, bits) in [(35, 1), (31, 64), (12, 300), (9, 1100), (70, 2), (26, 42), (18, 43)] {
        for kind in 0..6 {
            let mut rows = Matrix::from_fn(size, size, |_, _| random.signed_bits(bits)).into_rows();
            for (i, row) in rows.iter_mut().enumerate() {
                for (j, entry) in row.iter_mut().enumerate() {
                    match kind {
                        // Rows must be exchanged; the residuals reach their bound.
                        1 if i + j + 2 < size => *entry = Integer::ZERO,
                        2 => *entry = (Integer::ONE << bits) - 1 - i64::from(i == j),
                        // Primes of the method divide the determinant, or all do.
                        3 | 4 if j == 1 => *entry *= Integer::from(primes[kind - 3]),
                        5 if j < 2 => *entry = i.into(),
                        _ => {}
                    }
                }
            }
            let matrix = Matrix::from_rows(rows).map(|entry| ring.integer(entry));
            let expected = determinantal_minors(&ring, &[], &matrix, Some(DetMethod::Elimination))?;
            // The last budget draws a right-hand side and weights that are all 1.
            let [vector, portable, eager, _] = budgets();
            for (method, budget) in [
                (DetMethod::Lifting, vector),
                (DetMethod::Lifting, portable),
                (DetMethod::Modular, eager),
                (DetMethod::Lifting, drawing_first(vec![0; 2 * size])),
            ] {
                let ring = under(&ring, &budget);
                assert_eq!(determinantal_minors(&ring, &[], &matrix, Some(method))?, expected);
            }
        }
    }
    Ok(())
}

#[test]
fn the_reduced_form_expresses_each_column_in_the_pivot_columns() -> Result<()> {
    let random = &mut Random::new(3);
    for _ in 0..rounds(200) {
        let matrix = Matrix::from_fn(4, 6, |_, _| random.signed_bits(2) * (random.below(2) as i64));
        let found = eliminate(&Integers::default(), matrix.clone(), 6, Form::Reduced)?;
        let scale = found.pivots.first().map_or(Integer::ONE, |&j| found.matrix[0][j].clone());
        for (row, j) in matrix.rows().iter().flat_map(|row| (0..6).map(move |j| (row, j))) {
            let parts = found
                .pivots
                .iter()
                .enumerate()
                .map(|(i, &pivot)| &row[pivot] * &found.matrix[i][j]);
            assert_eq!(parts.fold(Integer::ZERO, |sum, part| sum + part), &row[j] * &scale);
        }
    }
    Ok(())
}

#[test]
fn pencils_agree_with_bareiss() -> Result<()> {
    let random = &mut Random::new(4);
    let first_prime = Integer::from(proth::primes(1, &Default::default())?[0]);
    for _ in 0..rounds(200) {
        let modulus = pick(random, &[0, 0, 0, 0, 2, 3, 12, 10007, u64::MAX - 58]);
        let ring = tuned(ring(2, (modulus > 0).then(|| modulus.into())), random);
        let (size, bits, gaps) =
            (1 + random.below(9) as usize, pick(random, &[0, 4, 70]), pick(random, &[1, 1, 4]));
        let matrix = Matrix::from_fn(size, size, |i, j| {
            // Some pivots and some slopes vanish in one lane only.
            let lane = pick(random, &[&Integer::ONE, &Integer::ONE, &Integer::ONE, &first_prime]);
            let constant = random.signed_bits(bits) * lane * i64::from(random.below(gaps) == 0);
            let slope = pick(random, &[(-1).into(), 5.into(), lane.clone()]) * i64::from(i == j);
            ring.reduce(Poly::from_univariate(2, 1, [constant, slope]))
        });
        assert_eq!(
            super::det(&ring, &matrix, Some(DetMethod::Hessenberg))?,
            super::det(&ring, &matrix, Some(DetMethod::Elimination))?,
            "{matrix:?}"
        );
    }
    Ok(())
}
