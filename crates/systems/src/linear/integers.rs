//! Linear systems over the integers, by Hermite's normal form.

use habicht_rings::{Budget, Integer, Result};

/// A point, plus all integer combinations of some vectors in Hermite's form.
pub struct Lattice {
    pub point: Vec<Integer>,
    pub steps: Vec<Vec<Integer>>,
}

/// Each pivot is positive and greater than the entries above it, which are not negative.
fn hermite(rows: &mut [Vec<Integer>], budget: &Budget) -> Result<()> {
    let reduce =
        |rows: &mut [Vec<Integer>], done: usize, column: usize, range: std::ops::Range<usize>| {
            let top = rows[done].clone();
            for row in &mut rows[range] {
                budget.check()?;
                let quotient = row[column].div_floor(&top[column]);
                if !quotient.is_zero() {
                    row.iter_mut().zip(&top).for_each(|(entry, own)| *entry -= &quotient * own);
                }
            }
            Ok::<_, habicht_rings::Error>(())
        };
    let (count, mut done) = (rows.len(), 0);
    for column in 0..rows.first().map_or(0, Vec::len) {
        let least = |rows: &[Vec<Integer>], from: usize| {
            let open = (from..count).filter(|&i| !rows[i][column].is_zero());
            open.min_by(|&a, &b| rows[a][column].cmp_abs(&rows[b][column]))
        };
        let Some(mut best) = least(rows, done) else { continue };
        loop {
            rows.swap(done, best);
            if rows[done][column].is_negative() {
                rows[done].iter_mut().for_each(|entry| *entry = -&*entry);
            }
            reduce(rows, done, column, done + 1..count)?;
            let Some(next) = least(rows, done + 1) else { break };
            best = next;
        }
        reduce(rows, done, column, 0..done)?;
        done += 1;
    }
    Ok(())
}

/// Each equation has a coefficient for each unknown, and then its constant.
pub fn solve_over_integers(
    equations: &[Vec<Integer>],
    unknowns: usize,
    budget: &Budget,
) -> Result<Option<Lattice>> {
    let count = equations.len();
    budget.check_bytes(16.0 * unknowns as f64 * (unknowns + count) as f64)?;
    // A row holds the values of the equations at a vector, the weight of 1, and the vector.
    let row = |j: usize| {
        let unit = (0..=unknowns).map(|k| i64::from(k == (j + 1) % (unknowns + 1)).into());
        equations.iter().map(|equation| equation[j].clone()).chain(unit).collect()
    };
    let mut rows: Vec<Vec<Integer>> = (0..=unknowns).map(row).collect();
    hermite(&mut rows, budget)?;
    let mut kernel = rows.into_iter().filter(|row| row[..count].iter().all(Integer::is_zero));
    let vector = |row: Vec<Integer>| row[count + 1..].to_vec();
    let point = kernel.next().filter(|first| first[count].is_one()).map(vector);
    Ok(point.map(|point| Lattice { point, steps: kernel.map(vector).collect() }))
}
