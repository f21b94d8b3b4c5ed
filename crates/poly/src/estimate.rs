//! Cost estimates that the dispatchers share. Times are nanoseconds on one thread.

use habicht_rings::convolution::integers;
use habicht_rings::tuning::Costs;

/// A method, and the time it is expected to take.
#[derive(Clone, Copy, Debug)]
pub struct Estimate<M> {
    pub method: M,
    pub nanoseconds: f64,
}

impl<M> Estimate<M> {
    pub fn new(method: M, nanoseconds: f64) -> Self {
        Estimate { method, nanoseconds }
    }

    /// The cheaper of the two; this one in a tie.
    pub fn or(self, other: Self) -> Self {
        if other.nanoseconds < self.nanoseconds { other } else { self }
    }
}

/// `n` choose `k` for whole numbers, roughly, without overflow.
pub fn binomial(n: f64, k: f64) -> f64 {
    let smaller = k.min(n - k);
    match smaller {
        ..0.0 => 0.0,
        ..16.0 => (0..smaller as u32).map(|i| (n - f64::from(i)) / f64::from(i + 1)).product(),
        _ => {
            let entropy = -smaller * (smaller / n).ln() - (n - smaller) * (-smaller / n).ln_1p();
            entropy.exp() / (std::f64::consts::TAU * smaller * (1.0 - smaller / n)).sqrt()
        }
    }
}

/// The number of multisets of `size` elements of `kinds` kinds.
pub fn multisets(kinds: f64, size: f64) -> f64 {
    binomial(kinds.max(1.0) + size - 1.0, size)
}

/// A rough picture of a polynomial.
#[derive(Clone, Copy, Debug)]
pub struct Bulk {
    pub terms: f64,
    pub bits: f64,
    /// The size of the box that holds its exponents.
    pub volume: f64,
}

/// One product of polynomials whose result lies in a box of size `volume`.
pub fn product(costs: &Costs, a: Bulk, b: Bulk, volume: f64) -> f64 {
    let (work, sum) = (a.terms * b.terms, a.bits + b.bits);
    let step = step_in_words(costs, a.bits.max(b.bits), sum)
        .unwrap_or_else(|| costs.integer_product(a.bits, b.bits) + costs.integer_step);
    let results =
        work.min(volume).min(a.terms.max(b.terms) * (volume / a.volume.max(b.volume)).max(2.0));
    let term = if sum < 63.0 { costs.word_term } else { costs.integer_term };
    let classical = work * step
        + (costs.hash_step * work).min(2.0 * costs.array_slot * volume)
        + results * term;
    costs.product_setup + classical.min(dense_product(costs, volume, sum))
}

/// Adding a product of factors of up to `factor` bits to a sum of `sum` bits, if words hold that.
pub fn step_in_words(costs: &Costs, factor: f64, sum: f64) -> Option<f64> {
    match (sum / 64.0).ceil() {
        words if factor < 64.0 => Some(costs.word_step * words),
        words @ ..=8.0 => Some(costs.limb_step * words * words),
        _ => None,
    }
}

/// One product by Kronecker's substitution.
pub fn dense_product(costs: &Costs, volume: f64, bits: f64) -> f64 {
    costs.kronecker_slot * volume + integers::product_cost(costs, volume, bits)
}
