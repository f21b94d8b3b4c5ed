use super::{Crt, CrtDriver};
use crate::proth::{self, WordPrimes};
use crate::testing::rounds;
use crate::{Budget, Integer, Modulus, Random, Result};

#[test]
fn enough_primes_recover_planted_numbers() -> Result<()> {
    let (random, budget) = (&mut Random::new(1), Budget::default());
    let sizes = [0, 46, 47, 48, 95, 96, 200, 1170, 3000, 5000, 40_000, 200_000];
    for (bits, uses) in sizes.into_iter().flat_map(|bits| [(bits, 1), (bits, 100)]) {
        let primes = WordPrimes::new(&budget).enough(bits as f64, 1, |_| Ok(true))?;
        let crt = Crt::new(&primes, uses, &budget)?;
        let limit = Integer::ONE << bits;
        assert!(*crt.product() > &limit * 4 && *crt.product() < &limit << 52);
        let others = (0..rounds(4)).map(|round| random.signed_bits(bits >> (round % 2)));
        for value in others.chain([Integer::ZERO, -&limit, limit]) {
            let residues = Vec::from_iter(primes.iter().map(|&p| Modulus::new(p).residue(&value)));
            assert_eq!(crt.combine(&residues), value);
        }
    }
    Ok(())
}

#[test]
fn the_driver_makes_up_for_unlucky_primes() -> Result<()> {
    let (random, budget) = (&mut Random::new(2), Budget::default());
    let first = proth::primes(6, &budget)?;
    for _ in 0..rounds(20) {
        let bits = random.below(600);
        let values = [(); 3].map(|()| random.signed_bits(bits));
        let (refused, spoilt) = first.split_at(random.below(7) as usize);
        let image = |p: Modulus| {
            let error = u64::from(spoilt.contains(&p.value()));
            let residues = values.iter().map(|value| p.add(p.residue(value), error));
            Ok((!refused.contains(&p.value())).then(|| residues.collect()))
        };
        let mut driver = CrtDriver::new(WordPrimes::new(&budget));
        assert_eq!(driver.extend(6, 0.0, image)?, spoilt.len());
        driver.revise(|p, image| (!spoilt.contains(&p.value())).then_some(image));
        driver.reach(bits as f64, 0.0, image)?;
        assert_eq!(driver.combine()?, values);
    }
    Ok(())
}
