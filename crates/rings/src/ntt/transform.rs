//! The number-theoretic transform modulo one prime.
//!
//! With L lanes, `x^N - 1` splits into L factors `x^(N/L) - z`. Each lane carries on with one of
//! them, so every butterfly is a whole vector and nothing is ever shuffled.

use crate::Modulus;
use crate::lanes::{Lanes, MAX_LANES};
use std::any::Any;
use std::sync::{Arc, Mutex, PoisonError};

pub struct Transform<L: Lanes> {
    pub lanes: L,
    pub modulus: Modulus,
    /// Node 1 is a lane's whole factor; node k splits into nodes 2k and 2k + 1 by `x^h ∓ forward[k]`.
    forward: Vec<L::Vector>,
    backward: Vec<L::Vector>,
    /// The powers of each lane's `z`.
    twists: [L::Vector; MAX_LANES],
}

/// The most recently used tables.
static CACHE: Mutex<Vec<Arc<dyn Any + Send + Sync>>> = Mutex::new(Vec::new());
const CACHED_TABLES: usize = 8;
const LARGEST_CACHED: usize = 1 << 20;

impl<L: Lanes> Transform<L> {
    /// Tables for lengths up to `length`, a power of two that divides `prime - 1`.
    pub fn get(lanes: L, prime: u64, length: usize) -> Arc<Self> {
        let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
        let fits = |t: &Self| t.modulus.value() == prime && t.forward.len() * L::COUNT >= length;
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
        let minus_one = p.value() - 1;
        let generator = (2..).find(|&g| p.pow(g, minus_one / 2) == minus_one).unwrap_or(2);
        let root = p.pow(generator, minus_one / length as u64);
        // Block i is split by the root to the power of i with its bits reversed.
        let splitter = |root: u64, block: usize| {
            p.pow(root, (block as u64).reverse_bits() >> (65 - length.ilog2()))
        };
        let mut tables = [Vec::new(), Vec::new()];
        for (table, root) in tables.iter_mut().zip([root, p.pow(root, length as u64 - 1)]) {
            table.push(lanes.zero());
            for level in 0..(length / L::COUNT).ilog2() {
                table.push(
                    lanes.pack(std::array::from_fn(|lane| {
                        splitter(root, (lane % L::COUNT) << level)
                    })),
                );
                for bit in 0..level {
                    let step = lanes.constant(splitter(root, 1 << bit));
                    for block in 0..1 << bit {
                        table.push(lanes.mul_tight(table[(1 << level) + block], step));
                    }
                }
            }
        }
        let [forward, backward] = tables;
        let mut twists = [lanes.constant(1); MAX_LANES];
        for power in 1..L::COUNT {
            twists[power] = lanes.mul_tight(twists[power - 1], lanes.mul(forward[1], forward[1]));
        }
        Transform { lanes, modulus: p, forward, backward, twists }
    }

    /// The tight values of `coefficients` modulo `x^length - 1`. `wide` says that they may be
    /// beyond the prime.
    #[inline(always)]
    pub fn evaluate(&self, coefficients: &[u64], wide: bool, length: usize) -> Vec<L::Vector> {
        let (lanes, size) = (self.lanes, length / L::COUNT);
        let mut values = vec![lanes.zero(); size];
        let word = lanes.constant(self.modulus.reduce(1 << 32));
        for (index, part) in coefficients.chunks(size).enumerate() {
            let twist = lanes.mul_tight(self.twists[index % L::COUNT], lanes.digit_scale());
            let high_twist = lanes.mul_tight(twist, word);
            if index >= 2 {
                for value in &mut values[..part.len()] {
                    *value = lanes.reduce(*value);
                }
            }
            for (value, &c) in values.iter_mut().zip(part) {
                let term = if wide {
                    lanes.combine(
                        [twist, high_twist],
                        [lanes.digit(c & 0xffff_ffff), lanes.digit(c >> 32)],
                    )
                } else {
                    lanes.mul(twist, lanes.digit(c))
                };
                *value = lanes.add(*value, term);
            }
        }
        let mut blocks = 1;
        if size.ilog2() % 2 == 1 {
            let (low, high) = values.split_at_mut(size / 2);
            for (x, y) in low.iter_mut().zip(high) {
                let product = lanes.mul(*y, self.forward[1]);
                (*x, *y) = (lanes.add(*x, product), lanes.sub(*x, product));
            }
            blocks = 2;
        }
        for (block, part) in values.chunks_mut(size / blocks).enumerate() {
            self.split(part, blocks + block);
        }
        values
    }

    /// Two levels at a time; depth first until a block fits the cache.
    fn split(&self, values: &mut [L::Vector], node: usize) {
        let (lanes, size) = (self.lanes, values.len());
        let last = if size > IN_CACHE { size } else { 4 };
        lanes.vectorize(
            #[inline(always)]
            || {
                let mut block_size = size;
                while block_size >= last {
                    let first = node * (size / block_size);
                    for (block, node) in values.chunks_exact_mut(block_size).zip(first..) {
                        let w = [
                            self.forward[node],
                            self.forward[2 * node],
                            self.forward[2 * node + 1],
                        ];
                        if let [a, b, c, d] = block {
                            let [x, y, z, t] = split_four(lanes, [*a, *b, *c, *d], w);
                            [*a, *b, *c, *d] = [
                                lanes.reduce(x),
                                lanes.reduce(y),
                                lanes.reduce(z),
                                lanes.reduce(t),
                            ];
                            continue;
                        }
                        for (((a, b), c), d) in quarters(block) {
                            [*a, *b, *c, *d] = split_four(lanes, [*a, *b, *c, *d], w);
                        }
                    }
                    block_size /= 4;
                }
            },
        );
        if size > IN_CACHE {
            values
                .chunks_mut(size / 4)
                .zip(4 * node..)
                .for_each(|(part, node)| self.split(part, node));
        }
    }

    fn join(&self, values: &mut [L::Vector], node: usize) {
        let (lanes, size) = (self.lanes, values.len());
        if size > IN_CACHE {
            values
                .chunks_mut(size / 4)
                .zip(4 * node..)
                .for_each(|(part, node)| self.join(part, node));
        }
        lanes.vectorize(
            #[inline(always)]
            || {
                let mut block_size = if size > IN_CACHE { size } else { 4 };
                while block_size <= size {
                    let first = node * (size / block_size);
                    for (block, node) in values.chunks_exact_mut(block_size).zip(first..) {
                        let w = [
                            self.backward[node],
                            self.backward[2 * node],
                            self.backward[2 * node + 1],
                        ];
                        if let [a, b, c, d] = block {
                            [*a, *b, *c, *d] = join_four(lanes, [*a, *b, *c, *d], w);
                            continue;
                        }
                        for (((a, b), c), d) in quarters(block) {
                            [*a, *b, *c, *d] = join_four(lanes, [*a, *b, *c, *d], w);
                        }
                    }
                    block_size *= 4;
                }
            },
        );
    }

    /// The first `wanted` coefficients, times `factor`, of the polynomial with these tight values.
    #[inline(always)]
    pub fn interpolate(&self, mut values: Vec<L::Vector>, wanted: usize, factor: u64) -> Vec<u64> {
        let (lanes, p, size) = (self.lanes, self.modulus, values.len());
        let blocks = 1 + size.ilog2() as usize % 2;
        for (block, part) in values.chunks_mut(size / blocks).enumerate() {
            self.join(part, blocks + block);
        }
        if blocks == 2 {
            let (low, high) = values.split_at_mut(size / 2);
            for (x, y) in low.iter_mut().zip(high) {
                (*x, *y) = (lanes.add(*x, *y), lanes.mul(lanes.sub(*x, *y), self.backward[1]));
            }
        }
        let inverse_length = p.value() - ((p.value() - 1) >> (size * L::COUNT).ilog2());
        let scale = lanes.constant(p.mul(inverse_length, factor));
        let mut coefficients = vec![0; wanted];
        for (index, part) in coefficients.chunks_mut(size).enumerate() {
            let untwist = lanes.mul_tight(self.twists[(L::COUNT - index) % L::COUNT], scale);
            for (c, value) in part.iter_mut().zip(&values) {
                *c = lanes.sum_lanes(lanes.mul(*value, untwist));
            }
        }
        coefficients
    }
}

/// Vectors that fit the first-level cache.
const IN_CACHE: usize = 256;

#[inline(always)]
fn quarters<V>(block: &mut [V]) -> impl Iterator<Item = (((&mut V, &mut V), &mut V), &mut V)> {
    let quarter = block.len() / 4;
    let (low, high) = block.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    a.iter_mut().zip(b).zip(c).zip(d)
}

/// Takes sizes up to 6 P to sizes up to 2.4 P.
#[inline(always)]
fn split_four<L: Lanes>(l: L, [a, b, c, d]: [L::Vector; 4], w: [L::Vector; 3]) -> [L::Vector; 4] {
    let (a, c, d) = (l.reduce(a), l.mul(c, w[0]), l.mul(d, w[0]));
    let (first, second) = (l.add(a, c), l.sub(a, c));
    let (plus, minus) = (l.mul(l.add(b, d), w[1]), l.mul(l.sub(b, d), w[2]));
    [l.add(first, plus), l.sub(first, plus), l.add(second, minus), l.sub(second, minus)]
}

/// Keeps sizes below 1.5 P.
#[inline(always)]
fn join_four<L: Lanes>(l: L, [a, b, c, d]: [L::Vector; 4], w: [L::Vector; 3]) -> [L::Vector; 4] {
    let (first, second) = (l.add(a, b), l.add(c, d));
    let (plus, minus) = (l.mul(l.sub(a, b), w[1]), l.mul(l.sub(c, d), w[2]));
    let (c, d) = (l.mul(l.sub(first, second), w[0]), l.mul(l.sub(plus, minus), w[0]));
    [l.reduce(l.add(first, second)), l.add(plus, minus), c, d]
}
