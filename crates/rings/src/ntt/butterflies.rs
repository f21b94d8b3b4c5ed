//! The butterflies of the Fourier transform, on whole vectors. The lanes may hold the parts of one
//! polynomial modulo one prime, or one polynomial modulo several.

use crate::lanes::Lanes;

pub struct Butterflies<L: Lanes> {
    lanes: L,
    /// Node 1 is a lane's whole factor; node k splits into nodes 2k and 2k + 1 by `x^h ∓ roots[k]`.
    roots: Vec<L::Vector>,
}

impl<L: Lanes> Butterflies<L> {
    /// For up to `size` vectors. The first node of each level has the root `first(level)`, and each
    /// bit of a node's place within its level multiplies that by `step(bit)`.
    #[inline(always)]
    pub(super) fn new(
        lanes: L,
        size: usize,
        first: impl Fn(u32) -> L::Vector,
        step: impl Fn(u32) -> L::Vector,
    ) -> Self {
        let mut roots = Vec::with_capacity(size);
        roots.push(lanes.zero());
        for level in 0..size.ilog2() {
            roots.push(first(level));
            for bit in 0..level {
                let step = step(bit);
                for block in 0..1 << bit {
                    roots.push(lanes.mul_tight(roots[(1 << level) + block], step));
                }
            }
        }
        Butterflies { lanes, roots }
    }

    /// For the values at the powers of `root`, a tight root of unity of order `size` in each lane.
    #[inline(always)]
    pub fn at_powers(lanes: L, root: L::Vector, size: usize) -> Self {
        Butterflies::new(
            lanes,
            size,
            #[inline(always)]
            |_| lanes.constant(1),
            #[inline(always)]
            |bit| lanes.reduce(lanes.pow(root, size >> (bit + 2))),
        )
    }

    pub(super) fn size(&self) -> usize {
        self.roots.len()
    }

    /// Turns at least four coefficients, of sizes up to 5 P, into tight values. These come with the
    /// bits of their numbers reversed.
    pub fn forward(&self, values: &mut [L::Vector]) {
        let (l, size) = (self.lanes, values.len());
        if size.ilog2() % 2 == 0 {
            return self.split(values, 1);
        }
        let (low, high) = values.split_at_mut(size / 2);
        l.vectorize(
            #[inline(always)]
            || {
                for (x, y) in low.iter_mut().zip(high.iter_mut()) {
                    let product = l.mul(*y, self.roots[1]);
                    (*x, *y) = (l.add(*x, product), l.sub(*x, product));
                }
            },
        );
        self.split(low, 2);
        self.split(high, 3);
    }

    /// With the inverse roots, undoes [`Self::forward`] but for a factor of the size.
    pub(super) fn backward(&self, values: &mut [L::Vector]) {
        let (l, size) = (self.lanes, values.len());
        if size.ilog2() % 2 == 0 {
            return self.join(values, 1);
        }
        let (low, high) = values.split_at_mut(size / 2);
        self.join(low, 2);
        self.join(high, 3);
        l.vectorize(
            #[inline(always)]
            || {
                for (x, y) in low.iter_mut().zip(high) {
                    (*x, *y) = (l.add(*x, *y), l.mul(l.sub(*x, *y), self.roots[1]));
                }
            },
        );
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
                        let w = [self.roots[node], self.roots[2 * node], self.roots[2 * node + 1]];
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
                        let w = [self.roots[node], self.roots[2 * node], self.roots[2 * node + 1]];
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
