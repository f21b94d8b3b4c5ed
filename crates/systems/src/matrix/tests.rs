use super::*;
use habicht_poly::testing::pick;
use habicht_rings::testing::{budgets, rounds};
use habicht_rings::{Modulus, Random};

#[test]
fn lanes_and_random_combinations_agree_with_sparse_rows() -> Result<()> {
    let random = &mut Random::new(1);
    for _ in 0..rounds(100) {
        let p = Modulus::new(pick(random, &[3, 65521, (1 << 49) - 81, (1 << 61) - 1]));
        let (pivots, mut store) = (random.below(30) as u32, vec![1]);
        let (width, count) = (pivots + 1 + random.below(50) as u32, 1 + random.below(150));
        let (sparsity, goal) =
            (1 + random.below(9), pick(random, &[Goal::Echelon, Goal::NormalForms]));
        let mut row = |head: Option<u32>| {
            let later =
                (head.map_or(0, |head| head + 1)..width).filter(|_| random.below(sparsity) == 0);
            let (columns, start) = (Vec::from_iter(head.into_iter().chain(later)), store.len());
            store.extend(
                (0..columns.len()).map(|i| if i == 0 { 1 } else { random.below(p.value()) }),
            );
            Row { start: start as u32, columns }
        };
        let reducers = (0..pivots).map(|head| row(Some(head))).collect();
        let rows = (0..count).map(|_| row(None)).collect();
        let matrix = Matrix { reducers, rows, width: width as usize, goal };
        let budget = pick(random, &budgets());
        let mut plain = Words::new(p, store.clone(), &budget);
        let expected = plain.store.reduce_sparse(&matrix)?;
        for mixes in [false, goal == Goal::Echelon] {
            let mut words = Words::new(p, store.clone(), &budget);
            let found = words.reduce_in_lanes(matrix.clone(), mixes)?;
            assert!(found.iter().map(|own| &own.row).eq(expected.iter().map(|own| &own.row)));
            assert_eq!(words.store.coefficients, plain.store.coefficients);
        }
    }
    Ok(())
}
