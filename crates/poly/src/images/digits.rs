//! Integers cut into digits, for reduction modulo one batch of primes after another.

use habicht_rings::Integer;
use habicht_rings::lanes::{DIGIT_BITS, Lanes};
use std::ops::Range;

pub struct Digits {
    digits: Vec<u64>,
    /// Each number's place among the digits, and whether it is negative.
    numbers: Vec<(Range<usize>, bool)>,
}

impl Digits {
    pub fn new<'a>(values: impl IntoIterator<Item = &'a Integer>) -> Digits {
        let mut digits = Vec::new();
        let number = |value: &Integer| {
            let start = digits.len();
            push_digits(value, &mut digits);
            (start..digits.len(), value.is_negative())
        };
        let numbers = values.into_iter().map(number).collect();
        Digits { digits, numbers }
    }

    pub fn count(&self) -> usize {
        self.digits.len()
    }

    /// The tight residues of the numbers.
    #[inline(always)]
    pub fn reduce<L: Lanes>(&self, lanes: L) -> Vec<L::Vector> {
        let longest = self.numbers.iter().map(|(digits, _)| digits.len()).max().unwrap_or(0);
        let (mut scales, scale) = (Vec::new(), lanes.digit_scale());
        powers(lanes, lanes.mul_tight(lanes.digit(1 << DIGIT_BITS), scale), longest, &mut scales);
        for power in &mut scales {
            *power = lanes.mul_tight(*power, scale);
        }
        let mut reduced = Vec::with_capacity(self.numbers.len());
        for (place, negative) in &self.numbers {
            let digits = &self.digits[place.clone()];
            let scales = &scales[..digits.len()];
            let value = lanes.dot(
                digits.len(),
                #[inline(always)]
                |i| (lanes.digit(digits[i]), scales[i]),
            );
            reduced.push(if *negative { lanes.neg(value) } else { value });
        }
        reduced
    }
}

fn push_digits(value: &Integer, digits: &mut Vec<u64>) {
    let (mut limbs, mut buffer, mut held) = (value.limbs(), 0u128, 0);
    for _ in 0..value.bits().div_ceil(DIGIT_BITS.into()) {
        if held < DIGIT_BITS {
            (buffer, held) = (buffer | u128::from(limbs.next().unwrap_or(0)) << held, held + 64);
        }
        digits.push(buffer as u64 & ((1 << DIGIT_BITS) - 1));
        (buffer, held) = (buffer >> DIGIT_BITS, held - DIGIT_BITS);
    }
}

/// The tight powers `0..=degree`; halving keeps the products independent of each other.
#[inline(always)]
pub fn powers<L: Lanes>(lanes: L, base: L::Vector, degree: usize, table: &mut Vec<L::Vector>) {
    table.clear();
    table.extend([lanes.constant(1), base]);
    for e in 2..=degree {
        table.push(lanes.mul_tight(table[e / 2], table[e - e / 2]));
    }
}
