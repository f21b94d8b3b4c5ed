//! Residues of one word prime in vector lanes, and dense products with them.

use super::echelon::cells;
use habicht_rings::lanes::{LaneJob, Lanes, MAX_LANES, PRIME_BITS};
use habicht_rings::tuning::Instructions;
use habicht_rings::{Budget, Modulus};

/// Runs a job whose lanes all have the modulus `p`, which must be odd and below 2^63.
pub fn in_lanes<J: LaneJob>(p: Modulus, budget: &Budget, job: J) -> J::Output {
    match p.value() >> PRIME_BITS {
        0 => budget.tuning().instructions.run_wide(true, job),
        _ => Instructions::Portable.run(job),
    }
}

/// Appends the cells that stand for some residues.
#[inline(never)]
pub fn pack<L: Lanes>(lanes: L, residues: &[u64], target: &mut Vec<u64>) {
    lanes.vectorize(
        #[inline(always)]
        || {
            for piece in residues.chunks(L::COUNT) {
                let mut words = [0; MAX_LANES];
                words[..piece.len()].copy_from_slice(piece);
                target.extend_from_slice(&cells(&[lanes.pack(words)])[..piece.len()]);
            }
        },
    )
}

#[inline(never)]
pub fn unpack<L: Lanes>(lanes: L, vectors: &[L::Vector]) -> Vec<u64> {
    let mut residues = Vec::with_capacity(vectors.len() * L::COUNT);
    lanes.vectorize(
        #[inline(always)]
        || {
            for &vector in vectors {
                residues.extend_from_slice(&lanes.unpack(vector)[..L::COUNT]);
            }
        },
    );
    residues
}

/// A dense matrix, laid out for products with vectors: a panel holds one row in each lane.
pub struct Panels<L: Lanes> {
    lanes: L,
    vectors: Vec<L::Vector>,
}

impl<L: Lanes> Panels<L> {
    /// For rows of `width > 0` entries, given by their columns and residues.
    pub fn new(lanes: L, width: usize, rows: &[(&[u32], &[u64])]) -> Self {
        let mut vectors = vec![lanes.zero(); rows.len().div_ceil(L::COUNT) * width];
        let (target, mut own): (&mut [u64], _) = (bytemuck::cast_slice_mut(&mut vectors), vec![]);
        for (i, (columns, residues)) in rows.iter().enumerate() {
            own.clear();
            pack(lanes, residues, &mut own);
            for (&j, &cell) in columns.iter().zip(&own) {
                target[(i / L::COUNT * width + j as usize) * L::COUNT + i % L::COUNT] = cell;
            }
        }
        Panels { lanes, vectors }
    }

    /// The product with a vector of residues, followed by some zeros.
    #[inline(never)]
    pub fn times(&self, residues: &[u64]) -> Vec<u64> {
        let (lanes, width) = (self.lanes, residues.len());
        let (mut factor, mut sums) = (Vec::with_capacity(width), Vec::new());
        pack(lanes, residues, &mut factor);
        lanes.vectorize(
            #[inline(always)]
            || {
                for panel in self.vectors.chunks_exact(width) {
                    let (panel, factor) = (&panel[..width], &factor[..width]);
                    sums.push(lanes.dot(
                        width,
                        #[inline(always)]
                        |j| (panel[j], lanes.splat(factor[j])),
                    ));
                }
            },
        );
        unpack(lanes, &sums)
    }
}
