//! A reduced echelon form that grows row by row, with neighbouring columns in the lanes.

use habicht_rings::lanes::Lanes;

/// The lanes share one prime, so the bits of a lane stand for a residue wherever they are.
#[inline(always)]
pub fn cells<V: bytemuck::Pod>(vectors: &[V]) -> &[u64] {
    bytemuck::cast_slice(vectors)
}

/// A floating zero may carry a sign.
#[inline(always)]
fn is_zero(cell: u64) -> bool {
    cell << 1 == 0
}

pub struct Line<L: Lanes> {
    pub pivot: usize,
    pub source: usize,
    pub entries: Vec<L::Vector>,
}

pub struct Echelon<L: Lanes> {
    pub lanes: L,
    pub lines: Vec<Line<L>>,
}

impl<L: Lanes> Echelon<L> {
    /// Clears the columns of the pivots, and gives the first column that is left.
    #[inline(never)]
    fn reduce(&self, row: &mut [L::Vector]) -> Option<usize> {
        let (lanes, mut used) = (self.lanes, Vec::new());
        for line in &self.lines {
            let weight = cells(row)[line.pivot];
            used.extend((!is_zero(weight)).then_some((&line.entries[..], weight)));
        }
        lanes.vectorize(
            #[inline(always)]
            || {
                for (place, entry) in row.iter_mut().enumerate() {
                    let sum = lanes.dot(
                        used.len(),
                        #[inline(always)]
                        |i| (used[i].0[place], lanes.splat(used[i].1)),
                    );
                    *entry = lanes.reduce(lanes.sub(*entry, sum));
                }
            },
        );
        cells(row).iter().position(|&cell| !is_zero(cell))
    }

    /// Empties a row that the form spans.
    pub fn reduce_or_clear(&self, row: &mut Vec<L::Vector>) {
        if self.reduce(row).is_none() {
            row.clear();
        }
    }

    #[inline(never)]
    pub fn insert(&mut self, mut entries: Vec<L::Vector>, source: usize) {
        let Some(pivot) = (!entries.is_empty()).then(|| self.reduce(&mut entries)).flatten() else {
            return;
        };
        let (lanes, first) = (self.lanes, pivot / L::COUNT);
        let leading = lanes.unpack(entries[first])[pivot % L::COUNT];
        let inverse = habicht_rings::Modulus::new(lanes.prime(0)).inverse(leading).unwrap_or(0);
        lanes.vectorize(
            #[inline(always)]
            || {
                let inverse = lanes.constant(inverse);
                for entry in &mut entries[first..] {
                    *entry = lanes.mul_tight(*entry, inverse);
                }
                for line in &mut self.lines {
                    let weight = cells(&line.entries)[pivot];
                    if !is_zero(weight) {
                        let weight = lanes.splat(weight);
                        for (target, own) in line.entries[first..].iter_mut().zip(&entries[first..])
                        {
                            *target = lanes.reduce(lanes.sub(*target, lanes.mul(*own, weight)));
                        }
                    }
                }
            },
        );
        self.lines.push(Line { pivot, source, entries });
    }
}
