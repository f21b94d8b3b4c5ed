//! The number-theoretic transform modulo one prime.
//!
//! With L lanes, `x^N - 1` splits into L factors `x^(N/L) - z`. Each lane carries on with one of
//! them, so every butterfly is a whole vector and only the first and last steps shuffle.

use super::Butterflies;
use crate::lanes::{Lanes, MAX_LANES};
use crate::{Modulus, proth};
use std::any::Any;
use std::sync::{Arc, Mutex, PoisonError};

pub struct Transform<L: Lanes> {
    pub lanes: L,
    pub modulus: Modulus,
    forward: Butterflies<L>,
    backward: Butterflies<L>,
    /// The roots that split `x^N - 1` into the factors of the lanes, block by block, and their
    /// inverses.
    lane_roots: [[L::Vector; MAX_LANES / 2]; 2],
}

/// The most recently used tables.
static CACHE: Mutex<Vec<Arc<dyn Any + Send + Sync>>> = Mutex::new(Vec::new());
pub const CACHED_TABLES: usize = 8;
const LARGEST_CACHED: usize = 1 << 20;

impl<L: Lanes> Transform<L> {
    /// Tables for lengths up to `length`, a power of two that divides `prime - 1`.
    pub fn get(lanes: L, prime: u64, length: usize) -> Arc<Self> {
        let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
        let fits = |t: &Self| t.modulus.value() == prime && t.forward.size() * L::COUNT >= length;
        let position = cache.iter().position(|entry| entry.downcast_ref().is_some_and(fits));
        let cached = position.and_then(|position| cache.remove(position).downcast().ok());
        let transform = cached.unwrap_or_else(|| {
            let lanes = lanes.with_primes(&[prime; MAX_LANES]);
            Arc::new(lanes.vectorize(
                #[inline(always)]
                || Self::new(lanes, length),
            ))
        });
        if length <= LARGEST_CACHED {
            cache.insert(0, transform.clone());
            cache.truncate(CACHED_TABLES);
        }
        transform
    }

    #[inline(always)]
    fn new(lanes: L, length: usize) -> Self {
        let p = Modulus::new(lanes.prime(0));
        let root = proth::root_of_unity(p, length);
        let forward = Self::butterflies(lanes, root, length);
        let inverse = p.pow(root, length as u64 - 1);
        let backward = Self::butterflies(lanes, inverse, length);
        let mut lane_roots = [[lanes.zero(); MAX_LANES / 2]; 2];
        for (roots, root) in lane_roots.iter_mut().zip([root, inverse]) {
            for (block, slot) in roots.iter_mut().enumerate().take(L::COUNT / 2) {
                *slot = lanes.constant(splitter(p, root, length, block));
            }
        }
        Transform { lanes, modulus: p, forward, backward, lane_roots }
    }

    #[inline(always)]
    fn butterflies(lanes: L, root: u64, length: usize) -> Butterflies<L> {
        let p = Modulus::new(lanes.prime(0));
        let splitter = |block: usize| splitter(p, root, length, block);
        Butterflies::new(
            lanes,
            length / L::COUNT,
            #[inline(always)]
            |level| lanes.pack(std::array::from_fn(|lane| splitter((lane % L::COUNT) << level))),
            #[inline(always)]
            |bit| lanes.constant(splitter(1 << bit)),
        )
    }

    /// The tight values of at most `length` residues of `modulus`, scaled as by [`Lanes::load`].
    pub fn evaluate(
        &self,
        coefficients: &[u64],
        modulus: Modulus,
        length: usize,
    ) -> Vec<L::Vector> {
        let mut values = self.lanes.vectorize(
            #[inline(always)]
            || match modulus.value() > self.modulus.value() {
                true => self.spread::<true>(coefficients, length),
                false => self.spread::<false>(coefficients, length),
            },
        );
        self.forward.forward(&mut values);
        values
    }

    /// The coefficients from `start` on, which may run out, at a size of at most P.
    #[inline(always)]
    fn load<const WIDE: bool>(
        &self,
        coefficients: &[u64],
        start: usize,
        word: L::Vector,
    ) -> L::Vector {
        let (lanes, mut words) = (self.lanes, [0; MAX_LANES]);
        match coefficients.get(start..start + L::COUNT) {
            Some(whole) => words[..L::COUNT].copy_from_slice(whole),
            None if start >= coefficients.len() => return lanes.zero(),
            None => words.iter_mut().zip(&coefficients[start..]).for_each(|(word, c)| *word = *c),
        }
        if !WIDE {
            return lanes.load(&words);
        }
        let (mut low, mut high) = (words, words);
        for lane in 0..L::COUNT {
            (low[lane], high[lane]) = (words[lane] & 0xffff_ffff, words[lane] >> 32);
        }
        lanes.add(lanes.load(&low), lanes.mul(lanes.load(&high), word))
    }

    /// Reduces modulo each lane's factor.
    #[inline(always)]
    fn spread<const WIDE: bool>(&self, coefficients: &[u64], length: usize) -> Vec<L::Vector> {
        let (l, size) = (self.lanes, length / L::COUNT);
        let word = l.constant(self.modulus.reduce(1 << 32));
        let mut values = Vec::with_capacity(size);
        for start in (0..size).step_by(L::COUNT) {
            let mut parts = [l.zero(); MAX_LANES];
            for (index, part) in parts.iter_mut().enumerate().take(L::COUNT) {
                *part = self.load::<WIDE>(coefficients, index * size + start, word);
            }
            for level in 0..L::COUNT.ilog2() {
                for pair in 0..L::COUNT / 2 {
                    let (block, low, high) = butterfly::<L>(level, pair);
                    let product = if block == 0 {
                        parts[high]
                    } else {
                        l.mul(parts[high], self.lane_roots[0][block])
                    };
                    (parts[low], parts[high]) =
                        (l.add(parts[low], product), l.sub(parts[low], product));
                }
            }
            if L::COUNT > 4 {
                // Only these two have met no product, and the others are below 5 P.
                (parts[0], parts[1]) = (l.reduce(parts[0]), l.reduce(parts[1]));
            }
            values.extend_from_slice(&transposed::<L>(parts)[..L::COUNT]);
        }

        values
    }

    /// The first `wanted` coefficients, times `factor`, of the polynomial with these tight values,
    /// scaled as by [`Lanes::store`].
    pub fn interpolate(&self, mut values: Vec<L::Vector>, wanted: usize, factor: u64) -> Vec<u64> {
        self.backward.backward(&mut values);
        let mut coefficients = self.lanes.vectorize(
            #[inline(always)]
            || self.gather(values, factor),
        );
        coefficients.truncate(wanted);
        coefficients
    }

    /// Undoes [`Self::spread`], and the doubling of every level.
    #[inline(always)]
    fn gather(&self, values: Vec<L::Vector>, factor: u64) -> Vec<u64> {
        let (l, p, size) = (self.lanes, self.modulus, values.len());

        let inverse_length = p.value() - ((p.value() - 1) >> (size * L::COUNT).ilog2());
        let scale = l.constant(p.mul(inverse_length, factor));
        let mut coefficients = vec![0; size * L::COUNT];
        for (block, start) in values.chunks_exact(L::COUNT).zip((0..).step_by(L::COUNT)) {
            let mut rests = [l.zero(); MAX_LANES];
            for (rest, value) in rests.iter_mut().zip(block) {
                *rest = l.mul(*value, scale);
            }
            let mut parts = transposed::<L>(rests);
            for level in (0..L::COUNT.ilog2()).rev() {
                for pair in 0..L::COUNT / 2 {
                    let (block, low, high) = butterfly::<L>(level, pair);
                    let (sum, difference) =
                        (l.add(parts[low], parts[high]), l.sub(parts[low], parts[high]));
                    parts[low] = sum;
                    parts[high] = if block == 0 {
                        difference
                    } else {
                        l.mul(difference, self.lane_roots[1][block])
                    };
                }
            }
            for (index, part) in parts.into_iter().enumerate().take(L::COUNT) {
                l.store(part, &mut coefficients[index * size + start..]);
            }
        }
        coefficients
    }
}

/// Block i is split by the root to the power of i with its bits reversed.
fn splitter(p: Modulus, root: u64, length: usize, block: usize) -> u64 {
    p.pow(root, (block as u64).reverse_bits() >> (65 - length.ilog2()))
}

/// The block and the two places of a butterfly among the first `COUNT` vectors.
#[inline(always)]
fn butterfly<L: Lanes>(level: u32, pair: usize) -> (usize, usize, usize) {
    let half = L::COUNT >> (level + 1);
    let (block, offset) = (pair / half, pair % half);
    (block, 2 * half * block + offset, 2 * half * block + offset + half)
}

/// Exchanges lanes and vectors, in the first `COUNT` vectors.
#[inline(always)]
fn transposed<L: Lanes>(vectors: [L::Vector; MAX_LANES]) -> [L::Vector; MAX_LANES] {
    let mut result = vectors;
    let old: &[f64] = bytemuck::cast_slice(&vectors);
    let new: &mut [f64] = bytemuck::cast_slice_mut(&mut result);
    for i in 0..L::COUNT {
        for j in 0..L::COUNT {
            new[i * L::COUNT + j] = old[j * L::COUNT + i];
        }
    }
    result
}
