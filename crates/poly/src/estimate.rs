//! Cost estimates that the dispatchers share. Times are nanoseconds on one thread.

use habicht_rings::convolution::{integers, words};
use habicht_rings::tuning::Costs;
use habicht_rings::{Base, Budget};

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

impl Bulk {
    pub fn number(bits: f64) -> Bulk {
        Bulk { terms: 1.0, bits, volume: 1.0 }
    }
}

/// How many different monomials there are among `products` that fall into `places`. They crowd in
/// the middle, so they meet long before the places are full.
pub fn distinct(costs: &Costs, products: f64, places: f64) -> f64 {
    let (less, more) = (products.min(places), products.max(places));
    (less / (1.0 + costs.crowding * (less / more).min(1.0))).max(1.0)
}

/// What arithmetic on the coefficients of a chain or the entries of a matrix takes.
#[derive(Clone, Copy)]
pub struct Prices<'a> {
    pub costs: &'a Costs,
    base: &'a Base,
    sorted_products: f64,
    /// Whether they are numbers rather than polynomials.
    is_numeric: bool,
}

impl<'a> Prices<'a> {
    pub fn new(base: &'a Base, budget: &'a Budget, is_numeric: bool) -> Self {
        let sorted_products = budget.cutoffs().sorted_products;
        Prices { costs: budget.costs(), base, sorted_products, is_numeric }
    }

    /// A sum of `count` products, which is like `sum`.
    pub fn products(&self, count: f64, [a, b]: [Bulk; 2], sum: Bulk) -> f64 {
        let (costs, work, bits) = (self.costs, count * a.terms * b.terms, a.bits + b.bits);
        let each = costs.integer_product(a.bits, b.bits);
        if self.is_numeric {
            return costs.number_sum
                + work * (costs.number_product + costs.number_share * each)
                + self.reduction(bits);
        }
        let (results, setup) =
            (sum.terms.min(work), costs.product_setup + costs.product_pair * count);
        if self.sorts(work, count * a.terms.min(b.terms), sum.volume) {
            return setup + work * (costs.sorted_step + each) + results * self.reduction(bits);
        }
        let classical = work * self.step(a.bits, b.bits, bits)
            + (costs.hash_step * work + costs.hashed_term * results)
                .min(2.0 * costs.array_slot * sum.volume);
        setup
            + costs.table_setup
            + costs.loaded_term * count * (a.terms + b.terms)
            + results * self.term(bits)
            + if work < sum.volume {
                classical
            } else {
                classical.min(count * self.dense_product(sum.volume, bits))
            }
    }

    /// Whether `work` products of terms in a box of this volume are just listed and sorted.
    pub fn sorts(&self, work: f64, short_terms: f64, volume: f64) -> bool {
        short_terms <= 2.0
            || work <= self.sorted_products / if volume < 4.0 * work { 4.0 } else { 1.0 }
    }

    /// The exact division of `dividend`.
    pub fn quotient(&self, dividend: Bulk, [divisor, quotient]: [Bulk; 2]) -> f64 {
        let costs = self.costs;
        let each = costs.integer_quotient * costs.integer_product(divisor.bits, quotient.bits);
        let inverse = match (self.base.word(), self.base.modulus()) {
            (None, Some(_)) => {
                costs.wide_inverse * costs.integer_product(divisor.bits, divisor.bits)
            }
            _ => 0.0,
        };
        if self.is_numeric {
            return costs.number_quotient + each + inverse;
        }
        let by_heap = (divisor.terms - 1.0) * quotient.terms * (costs.heap_step + each);
        let by_products = costs.quotient_setup
            + costs.dividend_term * dividend.terms
            + costs.quotient_share * self.products(1.0, [divisor, quotient], dividend);
        costs.product_setup + inverse + quotient.terms * each + by_heap.min(by_products)
    }

    /// Adding a product of two coefficients to a sum of `sum` bits.
    pub fn step(&self, a: f64, b: f64, sum: f64) -> f64 {
        match (sum / 64.0).ceil() {
            words if a.max(b) < 64.0 => self.costs.word_step * words,
            ..=4.0 => self.costs.limb_step * 16.0,
            ..=8.0 => self.costs.limb_step * 64.0,
            _ => self.costs.wide_step * self.costs.integer_product(a, b),
        }
    }

    /// Making a term of a result from its sum of so many bits.
    pub fn term(&self, bits: f64) -> f64 {
        let is_word = bits < 63.0 || self.base.word().is_some();
        self.reduction(bits) + if is_word { self.costs.word_term } else { self.costs.integer_term }
    }

    fn reduction(&self, bits: f64) -> f64 {
        match (self.base.word(), self.base.modulus()) {
            (_, None) => 0.0,
            (Some(_), _) => self.costs.word_reduction,
            _ => self.costs.wide_reduction * self.costs.integer_product(bits / 2.0, bits / 2.0),
        }
    }

    /// One product by Kronecker's substitution, without making its terms.
    pub fn dense_product(&self, volume: f64, bits: f64) -> f64 {
        let (costs, half) = (self.costs, (volume / 2.0).clamp(1.0, 1e15) as usize);
        match self.base.word() {
            Some(modulus) => {
                costs.kronecker_word * volume + words::cost(costs, modulus, half, half)
            }
            None => costs.kronecker_slot * volume + integers::product_cost(costs, volume, bits),
        }
    }
}
