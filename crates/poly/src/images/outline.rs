//! For estimates: the size of a polynomial that is some share as high as an extent.

use super::Extent;

pub struct Outline {
    extent: Extent,
    is_homogeneous: bool,
    /// The share of the box or the simplex, whichever is smaller, that the extent fills.
    fill: f64,
}

impl Outline {
    pub fn new(extent: Extent, is_homogeneous: bool) -> Outline {
        let is_box =
            extent.degrees.iter().fold(0, |sum: u64, &d| sum.saturating_add(d)) == extent.total;
        let is_simplex = extent.degrees.iter().all(|&degree| degree == extent.total);
        let mut outline = Outline { extent, is_homogeneous, fill: 1.0 };
        if !is_box && !is_simplex {
            outline.fill = (outline.extent.rough_size() / outline.hull(1.0)).min(1.0);
        }
        outline
    }

    pub fn variables(&self) -> usize {
        self.extent.degrees.len()
    }

    pub fn total(&self) -> f64 {
        self.extent.total as f64
    }

    /// The size of the box.
    pub fn volume(&self, share: f64) -> f64 {
        self.extent.degrees.iter().map(|&degree| degree as f64 * share + 1.0).product()
    }

    fn hull(&self, share: f64) -> f64 {
        let total = self.extent.total as f64 * share;
        self.volume(share).min((1..=self.variables()).map(|i| total / i as f64 + 1.0).product())
    }

    /// The number of terms of a dense polynomial.
    pub fn terms(&self, share: f64) -> f64 {
        let total = self.extent.total as f64 * share;
        let terms = self.hull(share) * (self.fill + (1.0 - self.fill) / (1.0 + total * total));
        terms / if self.is_homogeneous { 1.0 + total / self.variables() as f64 } else { 1.0 }
    }
}
