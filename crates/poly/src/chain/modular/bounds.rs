//! Proven bounds on the coefficients and degrees of subresultants.

use crate::chain::{OrderedPair, Part};
use crate::images::{Extent, Group};
use crate::{Poly, PolyRing};
use habicht_rings::{Integer, Magnitude, Result, Ring};

/// A number that no integer coefficient of any subresultant of `f` and `g`, or of a cofactor,
/// exceeds in size: Hadamard's bound `|f|^n |g|^m`, rounded up. Here `|f|` is the length of the
/// vector of the 1-norms of the coefficients in `x`.
pub fn bound(ring: &PolyRing, f: &Poly, g: &Poly, x: usize) -> Result<Integer> {
    let squared_length = |poly: &Poly| {
        let norm =
            |part: &Poly| part.coefficients().iter().fold(Integer::ZERO, |sum, c| sum + c.abs());
        poly.collect(x).iter().fold(Integer::ZERO, |sum, (_, part)| sum + norm(part).pow(2))
    };
    let powers = [(f, g), (g, f)]
        .map(|(poly, other)| squared_length(poly).checked_pow(other.degree(x), ring.budget()));
    let [first, second] = powers;
    let square = ring.integers().mul(&first?, &second?)?;
    let root = square.root_within(2, ring.budget())?;
    Ok(if ring.integers().mul(&root, &root)? == square { root } else { root + 1 })
}

/// Give x the weight `slope / scale`. If no term of `f` weighs more than `heaviest[0] / scale`,
/// and likewise for `g`, every product in a minor of the Sylvester matrix has a bounded weight.
#[derive(Clone, Copy)]
struct Weighting {
    slope: i128,
    scale: i128,
    heaviest: [i128; 2],
}

impl Weighting {
    /// The bound for coefficient `k` of the first or second polynomial of index `j`.
    fn degree(&self, pair: &OrderedPair, j: usize, which: usize, k: usize) -> i128 {
        let (m, n, j, k) = (pair.m as i128, pair.n as i128, j as i128, k as i128);
        let k = if pair.part == Part::Principal { j } else { k };
        let missing_row = if pair.part == Part::Cofactors { self.heaviest[which] } else { 0 };
        let rows = (n - j) * self.heaviest[0] + (m - j) * self.heaviest[1] - missing_row;
        (rows + self.slope * (j * j - m * n + j - k)).div_euclid(self.scale)
    }

    fn greatest(&self, pair: &OrderedPair, j: usize) -> i128 {
        let ends = pair.lengths(j).into_iter().enumerate().filter(|side| side.1 > 0);
        ends.flat_map(|(which, length)| [0, length - 1].map(|k| self.degree(pair, j, which, k)))
            .max()
            .unwrap_or(0)
    }
}

/// The best weightings are those of the edges of the upper Newton polygons.
fn weightings(inputs: [&[Poly]; 2], degree: impl Fn(&Poly) -> u64) -> Vec<Weighting> {
    let hulls = inputs.map(|coefficients| {
        let mut hull: Vec<(i128, i128)> = Vec::new();
        for (i, coefficient) in (0..).zip(coefficients).filter(|(_, c)| !c.is_zero()) {
            let d = i128::from(degree(coefficient));
            while let [.., a, b] = hull[..]
                && (b.1 - a.1) * (i - b.0) <= (d - b.1) * (b.0 - a.0)
            {
                hull.pop();
            }
            hull.push((i, d));
        }
        hull
    });
    let edges = hulls
        .iter()
        .flat_map(|hull| hull.windows(2))
        .map(|edge| (edge[0].1 - edge[1].1, edge[1].0 - edge[0].0));
    let weighting = |(slope, scale): (i128, i128)| {
        let heaviest = hulls
            .each_ref()
            .map(|hull| hull.iter().map(|(i, d)| d * scale + slope * i).max().unwrap_or(0));
        Weighting { slope, scale, heaviest }
    };
    edges.chain([(0, 1)]).map(weighting).collect()
}

pub fn groups(
    pair: &OrderedPair,
    (f, g): (&[Poly], &[Poly]),
    variables: &[usize],
) -> Result<Vec<Group>> {
    let length = |poly: &[Poly]| {
        Magnitude::length_bits(poly.iter().map(|c| Magnitude::norm(c.coefficients())))
    };
    let (f_bits, g_bits) = (length(f), length(g));
    let each: Vec<_> = variables.iter().map(|&v| weightings([f, g], |c| c.degree(v))).collect();
    let total =
        if variables.is_empty() { Vec::new() } else { weightings([f, g], Poly::total_degree) };
    let is_exact = |w: &&Weighting| {
        let fits = |heaviest: i128, (i, c): (i128, &Poly)| {
            c.is_zero() || i128::from(c.total_degree_range().0) * w.scale + w.slope * i == heaviest
        };
        [f, g]
            .iter()
            .zip(w.heaviest)
            .all(|(poly, heaviest)| (0..).zip(*poly).all(|term| fits(heaviest, term)))
    };
    let exact = total.iter().find(is_exact);
    let group = |&j: &usize| {
        pair.ring.budget().check()?;
        let best = |all: &Vec<Weighting>| {
            all.iter().map(|w| w.greatest(pair, j)).min().unwrap_or(0).clamp(0, i64::MAX.into())
                as u64
        };
        let lengths = pair.lengths(j);
        let totals = |w: &Weighting| {
            let entries = lengths
                .into_iter()
                .enumerate()
                .flat_map(|(which, length)| (0..length).map(move |k| (which, k)));
            entries.map(|(which, k)| i64::try_from(w.degree(pair, j, which, k)).ok()).collect()
        };
        Ok(Group {
            count: lengths[0] + lengths[1],
            bits: (pair.n - j) as f64 * f_bits + (pair.m - j) as f64 * g_bits,
            extent: Extent::new(each.iter().map(best), best(&total)),
            homogeneous: exact.and_then(totals),
        })
    };
    pair.indices.iter().map(group).collect()
}
