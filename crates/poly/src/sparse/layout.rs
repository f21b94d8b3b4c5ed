//! How the exponents of a monomial are packed into words.

use super::MAX_EXPONENT;
use smallvec::SmallVec;

pub type Monomial = SmallVec<[u64; 4]>;

/// Equal fields, as wide as the words allow, with the last variable highest in the first word;
/// comparing words then compares monomials. The top bit of each field stays clear, so that adding
/// two monomials never carries and subtracting them shows a borrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    variables: u32,
    words: u32,
    per_word: u8,
    bits: u8,
}

impl Layout {
    pub fn new(variables: usize, max_exponent: u64) -> Layout {
        assert!(max_exponent <= MAX_EXPONENT, "an exponent leaves its top bit clear");
        let variables = u32::try_from(variables).expect("fewer than 2^32 variables");
        let needed = 65 - max_exponent.max(1).leading_zeros();
        let words = variables.div_ceil(64 / needed).max(1);
        let per_word = variables.div_ceil(words).max(1);
        Layout { variables, words, per_word: per_word as u8, bits: (64 / per_word) as u8 }
    }

    pub fn variables(self) -> usize {
        self.variables as usize
    }

    #[inline]
    pub fn words(self) -> usize {
        self.words as usize
    }

    #[inline]
    pub fn max_exponent(self) -> u64 {
        (1 << (self.bits - 1)) - 1
    }

    pub fn wider(self, other: Layout) -> Layout {
        assert_eq!(self.variables, other.variables, "operands belong to one ring");
        if other.words > self.words { other } else { self }
    }

    /// This layout, or a wider one if `exponent` needs it.
    pub fn holding(self, exponent: u64) -> Layout {
        if exponent <= self.max_exponent() { self } else { Layout::new(self.variables(), exponent) }
    }

    /// The top bit of every field of a word.
    pub fn guards(self) -> u64 {
        let (mut mask, mut covered) = (1 << (self.bits - 1), u32::from(self.bits));
        while covered < 64 {
            (mask, covered) = (mask | mask << covered, 2 * covered);
        }
        mask
    }

    #[inline]
    fn place(self, variable: usize) -> (usize, u32) {
        let (variable, per_word) = (variable as u32, u32::from(self.per_word));
        if self.words == 1 {
            return (0, variable * u32::from(self.bits));
        }
        (
            (self.words - 1 - variable / per_word) as usize,
            variable % per_word * u32::from(self.bits),
        )
    }

    #[inline]
    pub fn get(self, monomial: &[u64], variable: usize) -> u64 {
        let (word, shift) = self.place(variable);
        monomial[word] >> shift & self.max_exponent()
    }

    #[inline]
    pub fn set(self, monomial: &mut [u64], variable: usize, exponent: u64) {
        let (word, shift) = self.place(variable);
        monomial[word] = monomial[word] & !(self.max_exponent() << shift) | exponent << shift;
    }

    /// [`Self::set`] for a field that is zero.
    #[inline]
    pub fn fill(self, monomial: &mut [u64], variable: usize, exponent: u64) {
        let (word, shift) = self.place(variable);
        monomial[word] |= exponent << shift;
    }

    #[inline]
    pub fn unpack(self, monomial: &[u64]) -> impl Iterator<Item = u64> {
        (0..self.variables()).map(move |variable| self.get(monomial, variable))
    }

    /// One variable's exponent in each of the monomials.
    #[inline]
    pub fn column(self, monomials: &[u64], variable: usize) -> impl ExactSizeIterator<Item = u64> {
        let ((word, shift), mask) = (self.place(variable), self.max_exponent());
        monomials.chunks_exact(self.words()).map(move |monomial| monomial[word] >> shift & mask)
    }

    pub fn repack(self, monomials: &[u64], target: Layout) -> Vec<u64> {
        let mut packed = vec![0; monomials.len() / self.words() * target.words()];
        for (old, new) in monomials.chunks(self.words()).zip(packed.chunks_mut(target.words())) {
            self.unpack(old).enumerate().for_each(|(variable, e)| target.set(new, variable, e));
        }
        packed
    }

    /// The greatest or least value of each field, found a word at a time.
    pub fn extreme(self, monomials: &[u64], greatest: bool) -> Monomial {
        let guards = self.guards();
        if monomials.len() == self.words() {
            return Monomial::from_slice(monomials);
        }
        let choose = |a: u64, b: u64| {
            let at_least = ((a | guards) - b) & guards;
            let mask = at_least - (at_least >> (self.bits - 1));
            if greatest { a & mask | b & !mask } else { b & mask | a & !mask }
        };
        if self.words == 1 {
            // Four running values keep the steps independent of each other.
            let (blocks, rest) = monomials.as_chunks::<4>();
            let first = monomials.first().copied().unwrap_or(0);
            let four = blocks
                .iter()
                .fold([first; 4], |best, block| std::array::from_fn(|i| choose(best[i], block[i])));
            return Monomial::from_elem(four.iter().chain(rest).copied().fold(first, choose), 1);
        }
        let column = |word| monomials.iter().copied().skip(word).step_by(self.words());
        (0..self.words()).map(|word| column(word).reduce(choose).unwrap_or(0)).collect()
    }

    /// `a / b`, if `b` divides `a`.
    pub fn quotient(self, a: &[u64], b: &[u64]) -> Option<Monomial> {
        let guards = self.guards();
        let word = |(a, b): (&u64, &u64)| Some(a.wrapping_sub(*b)).filter(|d| d & guards == 0);
        a.iter().zip(b).map(word).collect()
    }
}

#[inline]
pub fn product(a: &[u64], b: &[u64]) -> Monomial {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}
