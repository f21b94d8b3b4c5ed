//! p-adic solutions of square systems over Z, after J. D. Dixon, "Exact solution of linear
//! equations using p-adic expansions".

mod lu;
mod residual;

use super::Matrix;
use habicht_rings::lanes::{Lanes, PRIME_BITS};
use habicht_rings::tuning::Costs;
use habicht_rings::{Budget, Integer, Magnitude, Modulus, Result, proth};
use lu::{Lu, Panels};
use residual::Residual;

/// A matrix that is invertible modulo a prime.
pub struct Dixon<'a, L: Lanes> {
    matrix: &'a Matrix<Integer>,
    lu: Lu<L>,
    budget: &'a Budget,
}

/// A solution modulo a power of the prime.
pub struct Expansion {
    /// For each step, a digit of every unknown.
    digits: Vec<Vec<u64>>,
    /// The prime to the powers 1, 2, 4, …
    powers: Vec<Integer>,
    pub modulus: Integer,
}

/// Nanoseconds for [`Dixon::new`], given the size and the bits of the entries.
pub fn setup_cost(costs: &Costs, n: f64, entry_bits: f64) -> f64 {
    let words = proth::count_for(entry_bits + n.log2()) as f64;
    n * (costs.lu_row + n * (costs.lu_entry + costs.lu_entry_word * words + costs.lu_update * n))
}

/// Nanoseconds for [`Dixon::expand`] and one fraction, whose parts have `bits` bits each.
pub fn lifting_cost(costs: &Costs, n: f64, entry_bits: f64, bits: f64) -> f64 {
    let (k, primes) =
        (proth::count_for(entry_bits + n.log2()) as f64, bits / f64::from(PRIME_BITS) + 1.0);
    let step = costs.lifting_entry * (k + 1.0) * n * n
        + (costs.lifting_row + costs.lifting_row_prime * k) * n
        + costs.lifting_digit * primes;
    2.0 * primes * step
        + costs.lifting_residual * (k * n).powi(2)
        + costs.reconstruction * primes * primes.min(100.0)
}

impl<'a, L: Lanes> Dixon<'a, L> {
    /// `None` if the matrix is singular modulo the prime.
    pub fn new(
        lanes: L,
        p: Modulus,
        matrix: &'a Matrix<Integer>,
        budget: &'a Budget,
    ) -> Result<Option<Self>> {
        let lu = Lu::new(Panels::new(lanes, p.value(), matrix, budget)?, budget)?;
        Ok(lu.map(|lu| Dixon { matrix, lu, budget }))
    }

    /// Modulo the prime.
    pub fn determinant(&self) -> u64 {
        self.lu.determinant
    }

    /// The solution modulo more than `2^bits`. No entry of the matrix or of `right` has more than
    /// `entry_bits` bits.
    pub fn expand(&self, right: &[Integer], entry_bits: u64, bits: u64) -> Result<Expansion> {
        let (lanes, p, budget) = (self.lu.factors.lanes, self.lu.factors.modulus, self.budget);
        let (n, prime) = (right.len(), Integer::from(p.value()));
        let steps = (bits as f64 / Magnitude::of(&prime).least_bits()) as u64 + 1;
        // A residual stays below the size times the greatest entry.
        let residual_bits = (entry_bits + u64::from(n.next_power_of_two().ilog2())) as f64;
        budget.check_integer_bits(bits as f64)?;
        budget.check_bytes(
            8.0 * n as f64 * (steps as f64 + (n * proth::count_for(residual_bits)) as f64),
        )?;
        let mut residual = Residual::new(self.matrix, residual_bits, lanes, p, right, budget)?;
        let mut right = Vec::from_iter(right.iter().map(|c| p.residue(c)));
        let (mut digits, task) = (Vec::new(), budget.task("Lifting", steps));
        for _ in 0..steps {
            let found = lanes.vectorize(
                #[inline(always)]
                || self.lu.solve(&right),
            );
            right = residual.after(&found);
            digits.push(found);
            task.advance(1)?;
        }
        let modulus = prime.checked_pow(steps, budget)?;
        let powers = std::iter::successors(Some(prime), |power| {
            (2 * power.bits() <= modulus.bits() + 1).then(|| power * power)
        });
        Ok(Expansion { digits, powers: powers.collect(), modulus })
    }
}

impl Expansion {
    /// The value of a linear form of the unknowns, which `form` applies to their digits.
    pub fn value(&self, form: &dyn Fn(&[u64]) -> u128) -> Integer {
        self.by_halves(&self.digits, form)
    }

    fn by_halves(&self, digits: &[Vec<u64>], form: &dyn Fn(&[u64]) -> u128) -> Integer {
        let Some(level) = (digits.len() - 1).checked_ilog2() else {
            return form(&digits[0]).into();
        };
        let (low, high) = digits.split_at(1 << level);
        self.by_halves(high, form) * &self.powers[level as usize] + self.by_halves(low, form)
    }

    /// The least denominator of the fraction with this residue. Its numerator must have at most
    /// `bits` bits, and the modulus must exceed twice the product of the bounds on both.
    pub fn denominator(&self, residue: &Integer, bits: u64, budget: &Budget) -> Result<Integer> {
        let (above, below) =
            residue.mod_floor(&self.modulus).as_fraction(self.modulus.clone(), bits, budget)?;
        Ok(below.div_exact(&below.within(&above, budget, Integer::gcd)?).abs())
    }
}
