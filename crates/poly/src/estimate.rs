//! Cost estimates that the dispatchers share. Times are nanoseconds on one thread.

use habicht_rings::dense_integers;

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

/// One product of integers of these many bits, with its allocation.
pub fn integer_product(a: f64, b: f64) -> f64 {
    let (short, long) = (a.min(b) / 64.0 + 0.5, a.max(b) / 64.0 + 0.5);
    let per_limb = short.min(3.6 * short.powf(0.585)).min(22.0 * short.max(2.0).log2());
    if a + b < 63.0 { 6.0 } else { 70.0 + long * (2.0 + per_limb) }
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
pub fn product(a: Bulk, b: Bulk, volume: f64) -> f64 {
    let (work, sum) = (a.terms * b.terms, a.bits + b.bits);
    let step = match (sum / 64.0).ceil() {
        words if a.bits.max(b.bits) < 64.0 => 0.7 * words,
        words @ ..=8.0 => 0.6 * words * words,
        _ => integer_product(a.bits, b.bits) + 30.0,
    };
    let results =
        work.min(volume).min(a.terms.max(b.terms) * (volume / a.volume.max(b.volume)).max(2.0));
    let classical =
        work * step + (6.0 * work).min(volume) + results * if sum < 63.0 { 25.0 } else { 120.0 };
    400.0 + classical.min(25.0 * volume + dense_integers::product_cost(volume, sum))
}
