//! Products of dense polynomials over words and over Z.

pub mod integers;
mod packing;
pub mod words;

#[cfg(test)]
mod tests {
    use crate::ring::products::schoolbook;
    use crate::{
        Budget, Integer, Integers, Modulus, Random, Result, Ring, WordResidues, testing::rounds,
    };

    #[test]
    fn fast_products_match_the_schoolbook() -> Result<()> {
        let (random, integers) = (&mut Random::new(1), Integers::default());
        for round in (0..140).cycle().take(rounds(140)) {
            let mut sample = || -> Vec<Integer> {
                let mut entry = |_| random.signed_bits(round) * (random.below(3) as i64);
                (0..round % 31).map(&mut entry).collect()
            };
            let (a, b) = (sample(), sample());
            assert_eq!(integers.convolve(&a, &b)?, schoolbook(&integers, &a, &b)?);
        }
        for bits in [1, 19, 20, 21, 44, 45, 63, 64, 200, 490, 520] {
            // Equal coefficients reach the bound on the product's.
            let (flat, length) =
                (vec![Integer::ONE - (Integer::ONE << bits); 256], 100 + bits % 200);
            let mixed = Vec::from_iter((0..length).map(|_| random.signed_bits(bits)));
            for (a, b) in [(&flat, &flat), (&flat, &mixed)] {
                assert_eq!(integers.convolve(a, b)?, schoolbook(&integers, a, b)?);
            }
        }
        for n in [2, 65537, 998_244_353, (1 << 61) - 1, u64::MAX] {
            let ring = WordResidues { modulus: Modulus::new(n), budget: Budget::default() };
            for lengths in
                [[0, 3], [1, 1], [9, 400], [256, 257], [257, 258], [700, 1500], [40, 9000]]
            {
                let [a, b] = lengths
                    .map(|k| (0..k).map(|_| n - 1 - random.below(n.min(9))).collect::<Vec<_>>());
                assert_eq!(ring.convolve(&a, &b)?, schoolbook(&ring, &a, &b)?);
            }
        }
        Ok(())
    }
}
