//! Residues modulo an odd number of a few words, without allocation (P. Montgomery, "Modular
//! multiplication without trial division").

use crate::Integer;

/// Arithmetic in which a residue stands for itself times a fixed unit, which no gcd notices.
pub trait Residues: Sync {
    type Elem: Clone;

    fn element(&self, value: &Integer) -> Self::Elem;
    /// The residue times that unit.
    fn multiple(&self, a: &Self::Elem) -> Integer;
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
}

/// Any modulus will do, with the unit 1.
impl Residues for Integer {
    type Elem = Integer;

    fn element(&self, value: &Integer) -> Integer {
        value.mod_floor(self)
    }
    fn multiple(&self, a: &Integer) -> Integer {
        a.clone()
    }
    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        a + b
    }
    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        a - b
    }
    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        a * b % self
    }
}

/// For an odd modulus below `2^(64 N - 1)`, with the unit `2^(64 N)`.
pub struct Words<const N: usize> {
    modulus: [u64; N],
    /// `-1/modulus` modulo `2^64`.
    inverse: u64,
}

fn words<const N: usize>(value: &Integer) -> [u64; N] {
    let mut limbs = value.limbs();
    [0; N].map(|zero| limbs.next().unwrap_or(zero))
}

/// `a + b`, or `a - b` if `flip` has all bits set, and the carry.
#[inline(always)]
fn sum<const N: usize>(a: &[u64; N], b: &[u64; N], flip: u64) -> ([u64; N], bool) {
    let (mut result, mut carry) = ([0; N], u128::from(flip & 1));
    for i in 0..N {
        carry += u128::from(a[i]) + u128::from(b[i] ^ flip);
        (result[i], carry) = (carry as u64, carry >> 64);
    }
    (result, carry != 0)
}

impl<const N: usize> Words<N> {
    pub fn new(modulus: &Integer) -> Self {
        let modulus = words::<N>(modulus);
        Words { modulus, inverse: crate::integer::inverse_modulo_word(modulus[0]).wrapping_neg() }
    }

    /// `a - b`, plus the modulus if that is negative. A branch here would be guessed wrong.
    #[inline(always)]
    fn difference(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (difference, fits) = sum(a, b, u64::MAX);
        let mask = std::hint::black_box(u64::from(fits).wrapping_sub(1));
        sum(&difference, &self.modulus.map(|word| word & mask), 0).0
    }
}

impl<const N: usize> Residues for Words<N> {
    type Elem = [u64; N];

    fn element(&self, value: &Integer) -> [u64; N] {
        words(&(value << (64 * N as u64)).mod_floor(&self.multiple(&self.modulus)))
    }

    fn multiple(&self, a: &[u64; N]) -> Integer {
        Integer::from_limbs(false, a)
    }

    #[inline(always)]
    fn add(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        self.difference(&sum(a, b, 0).0, &self.modulus)
    }

    #[inline(always)]
    fn sub(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        self.difference(a, b)
    }

    #[inline]
    fn mul(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let wide = u128::from;
        // The running sum stays below twice the modulus, so it needs no further word.
        let mut total = [0_u64; N];
        for &factor in b {
            let clearing =
                total[0].wrapping_add(a[0].wrapping_mul(factor)).wrapping_mul(self.inverse);
            let (mut product, mut reduced) = (0, 0);
            for i in 0..N {
                product = (product >> 64) + wide(a[i]) * wide(factor) + wide(total[i]);
                reduced =
                    (reduced >> 64) + wide(self.modulus[i]) * wide(clearing) + wide(product as u64);
                total[i.saturating_sub(1)] = reduced as u64;
            }
            total[N - 1] = ((product >> 64) + (reduced >> 64)) as u64;
        }
        self.difference(&total, &self.modulus)
    }
}
