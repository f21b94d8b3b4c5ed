//! The remainder theorem for few enough primes to take the quadratic formula.

#[cfg(target_arch = "x86_64")]
use crate::integer::ifma::Panels;
use crate::{Error, Integer, Modulus, Multiplier, Result};
use smallvec::SmallVec;

type Words = SmallVec<[u64; 32]>;

pub struct Leaf {
    primes: Vec<Modulus>,
    /// The inverse, modulo each prime, of the product of all other primes of the whole tree.
    weights: Vec<Multiplier>,
    /// For each limb, that limb of `product / prime` for every prime, and last of `-product`.
    columns: Vec<u64>,
    /// The same numbers, if they are long and used often.
    #[cfg(target_arch = "x86_64")]
    panels: Option<Panels>,
}

impl Leaf {
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    pub fn new(primes: &[u64], product: &Integer, is_used_often: bool) -> Leaf {
        let limbs: Vec<u64> = product.limbs().chain([0]).collect();
        let width = primes.len() + 1;
        let mut columns = vec![0; limbs.len() * width];
        // Exact divisions from the low end, by the inverses modulo 2^64.
        let inverses =
            Words::from_iter(primes.iter().map(|&p| crate::integer::inverse_modulo_word(p)));
        let mut carries = Words::from_elem(0, primes.len());
        for (position, (column, limb)) in columns.chunks_mut(width).zip(&limbs).enumerate() {
            let divisors = primes.iter().zip(&inverses);
            for ((entry, carry), (&prime, &inverse)) in
                column.iter_mut().zip(&mut carries).zip(divisors)
            {
                let (rest, borrow) = limb.overflowing_sub(*carry);
                *entry = rest.wrapping_mul(inverse);
                *carry =
                    ((u128::from(*entry) * u128::from(prime)) >> 64) as u64 + u64::from(borrow);
            }
            // The product is odd, so negating it carries nowhere.
            column[width - 1] = !limb + u64::from(position == 0);
        }
        Leaf {
            primes: primes.iter().map(|&p| Modulus::new(p)).collect(),
            weights: Vec::new(),
            #[cfg(target_arch = "x86_64")]
            panels: (is_used_often && primes.len() >= 20)
                .then(|| {
                    Panels::new((0..width).map(|i| columns[i..].iter().step_by(width).copied()))
                })
                .flatten(),
            columns,
        }
    }

    pub fn sum_of_cofactors(&self) -> Integer {
        self.combination(&Words::from_iter(self.primes.iter().map(|_| 1).chain([0])))
    }

    /// `others` has, modulo each prime, the residue of the product of all other primes.
    pub fn weigh(&mut self, others: &Integer) -> Result<()> {
        let mut residues = Words::from_elem(0, self.primes.len());
        for limb in others.limbs().rev() {
            for (residue, prime) in residues.iter_mut().zip(&self.primes) {
                *residue = prime.reduce_pair(*residue, limb);
            }
        }
        for (residue, prime) in residues.into_iter().zip(&self.primes) {
            self.weights
                .push(prime.multiplier(prime.inverse(residue).ok_or(Error::DivisionByZero)?));
        }
        Ok(())
    }

    /// The sum of `residue weight product / prime`, less a multiple of the product. That is the
    /// nearest one if the rest is below a quarter of the product, as at most 96 fractions below 1
    /// add up with an error below 2^-39.
    pub fn weighted_sum(&self, residues: &[u64]) -> Integer {
        let (mut factors, mut multiples) = (Words::with_capacity(residues.len() + 1), 0.5);
        for ((prime, &weight), &residue) in self.primes.iter().zip(&self.weights).zip(residues) {
            let factor = prime.mul_prepared(residue, weight);
            multiples += factor as i64 as f64 / prime.value() as i64 as f64;
            factors.push(factor);
        }
        factors.push(multiples as u64);
        self.combination(&factors)
    }

    #[inline]
    fn combination(&self, factors: &[u64]) -> Integer {
        #[cfg(target_arch = "x86_64")]
        if let Some(panels) = &self.panels {
            return signed(&mut panels.combine(factors)[..self.columns.len() / factors.len()]);
        }
        let (mut limbs, mut carry) = (Words::new(), 0);
        for column in self.columns.chunks(factors.len()) {
            let products = column.iter().zip(factors).map(|(&a, &b)| u128::from(a) * u128::from(b));
            let sum = carry + products.sum::<u128>();
            limbs.push(sum as u64);
            carry = sum >> 64;
        }
        signed(&mut limbs)
    }
}

/// From two's complement.
#[inline]
fn signed(limbs: &mut [u64]) -> Integer {
    let negative = limbs.last().is_some_and(|&top| top >> 63 != 0);
    if negative {
        crate::negate_limbs(limbs);
    }
    Integer::from_limbs(negative, limbs)
}
