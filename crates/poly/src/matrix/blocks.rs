//! The product of matrices modulo one word, with neighbouring columns in the lanes. Products,
//! ranks, echelon forms and modular determinants all spend their time here.

use habicht_rings::lanes::{Lanes, MAX_LANES};
use habicht_rings::tuning::Costs;
use habicht_rings::{Budget, Integer, Modulus, Result, parallel};

/// All lanes share the prime, so their bits may move from one to another.
#[inline(always)]
pub fn cells<V: bytemuck::Pod>(vectors: &mut [V]) -> &mut [u64] {
    bytemuck::cast_slice_mut(vectors)
}

/// Tight vectors from residues.
#[inline(always)]
pub fn packed<L: Lanes>(lanes: L, size: usize, residue: impl Fn(usize) -> u64) -> Vec<L::Vector> {
    let mut vectors = Vec::with_capacity(size.div_ceil(L::COUNT));
    for first in (0..size).step_by(L::COUNT) {
        let mut words = [0; MAX_LANES];
        for (row, word) in (first..size).zip(&mut words[..L::COUNT]) {
            *word = residue(row);
        }
        vectors.push(lanes.pack(words));
    }
    vectors
}

/// Tight vectors, of which the last is filled up with zeros.
pub type Row<L> = Vec<<L as Lanes>::Vector>;

/// The lanes must all have the modulus `p`.
pub fn read<L: Lanes>(lanes: L, p: Modulus, entries: &[Integer]) -> Row<L> {
    lanes.vectorize(
        #[inline(always)]
        || packed(lanes, entries.len(), |column| p.residue(&entries[column])),
    )
}

/// The residues of a row times `factor`, with those that fill it up.
pub fn write<L: Lanes>(lanes: L, row: &[L::Vector], factor: u64) -> Vec<u64> {
    let mut residues = Vec::with_capacity(row.len() * L::COUNT);
    lanes.vectorize(
        #[inline(always)]
        || {
            let factor = lanes.constant(factor);
            for &vector in row {
                residues.extend_from_slice(&lanes.unpack(lanes.mul(vector, factor))[..L::COUNT]);
            }
        },
    );
    residues
}

/// Nanoseconds for one prime: reading entries of `bits` bits, writing some, and the products.
pub fn cost(costs: &Costs, [read, written]: [f64; 2], bits: f64, products: f64) -> f64 {
    costs.block_setup
        + costs.block_entry * (read + written)
        + costs.block_entry_word * read * (bits / 64.0).floor()
        + costs.block_product * products
}

/// Rows, laid out to be the right factor of a product. A panel holds one vector of each of them;
/// panels of zeros are left out.
pub struct Block<L: Lanes> {
    lanes: L,
    depth: usize,
    places: Vec<usize>,
    panels: Vec<L::Vector>,
}

impl<L: Lanes> Block<L> {
    /// For at least one row.
    pub fn new(lanes: L, rows: &[&[L::Vector]]) -> Self {
        let (mut places, mut panels) = (Vec::new(), Vec::new());
        lanes.vectorize(
            #[inline(always)]
            || {
                for place in 0..rows[0].len() {
                    if rows.iter().any(|row| lanes.zeros(row[place]) != L::ALL) {
                        places.push(place);
                        panels.extend(rows.iter().map(|row| row[place]));
                    }
                }
            },
        );
        Block { lanes, depth: rows.len(), places, panels }
    }

    /// Takes a combination of the block's rows from each of `rows`. `weights(index, row, cells)`
    /// appends its tight weights, one for each row of the block.
    pub fn subtract(
        &self,
        rows: &mut [Row<L>],
        weights: impl Fn(usize, &mut Row<L>, &mut Vec<u64>) + Sync,
        budget: &Budget,
    ) -> Result<()> {
        /// So many rows share each panel while it is in the cache.
        const TOGETHER: usize = 8;
        let Block { lanes, depth, .. } = *self;
        let products = rows.len() * self.panels.len() * L::COUNT;
        parallel::each_piece(
            rows,
            TOGETHER,
            budget.costs().block_product * products as f64,
            &|first, rows| {
                budget.check()?;
                let (mut all, mut targets) =
                    (Vec::with_capacity(rows.len() * depth), Vec::with_capacity(rows.len()));
                for (index, row) in (first..).zip(rows) {
                    let start = all.len();
                    weights(index, row, &mut all);
                    if all[start..].iter().any(|&cell| cell != 0) {
                        targets.push(row)
                    } else {
                        all.truncate(start)
                    }
                }
                lanes.vectorize(
                    #[inline(always)]
                    || {
                        for (&place, panel) in
                            self.places.iter().zip(self.panels.chunks_exact(depth))
                        {
                            for (row, weights) in targets.iter_mut().zip(all.chunks_exact(depth)) {
                                let (panel, weights) = (&panel[..depth], &weights[..depth]);
                                let sum = lanes.dot(
                                    depth,
                                    #[inline(always)]
                                    |i| (panel[i], lanes.splat(weights[i])),
                                );
                                row[place] = lanes.reduce(lanes.sub(row[place], sum));
                            }
                        }
                    },
                );
                Ok(())
            },
        )
    }
}
