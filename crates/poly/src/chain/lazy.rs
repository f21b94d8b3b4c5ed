//! The first nonzero subresultant, which is a gcd.

use super::{Part, Request, Settings, subresultants};
use crate::{Poly, PolyRing};
use habicht_rings::Result;
use std::collections::BTreeMap;

/// The chain of two nonzero polynomials, computed from the bottom up as far as it is asked for.
/// It keeps what it has found, so it can serve the zero tests of many points.
pub struct LazyChain<'a> {
    ring: &'a PolyRing,
    operands: [Poly; 2],
    x: usize,
    settings: Settings<'a>,
    principals: BTreeMap<usize, Poly>,
    members: BTreeMap<usize, Poly>,
}

impl<'a> LazyChain<'a> {
    pub fn new(ring: &'a PolyRing, operands: [Poly; 2], x: usize, settings: Settings<'a>) -> Self {
        LazyChain {
            ring,
            operands,
            x,
            settings,
            principals: BTreeMap::new(),
            members: BTreeMap::new(),
        }
    }

    fn solve(&self, part: Part, indices: &[usize]) -> Result<Vec<Poly>> {
        let request = Request { part, indices: Some(indices), settings: self.settings };
        subresultants(self.ring, &self.operands[0], &self.operands[1], self.x, &request)
    }

    /// The operand of lower degree, or the second.
    fn lower(&self) -> &Poly {
        let [f, g] = &self.operands;
        if f.degree(self.x) < g.degree(self.x) { f } else { g }
    }

    /// The first index from `least` on whose principal coefficient does not vanish, or else the
    /// lower degree. If those before `least` vanish and the leading coefficients do not, this is
    /// the degree of the gcd.
    pub fn gcd_degree(
        &mut self,
        least: usize,
        mut vanishes: impl FnMut(&Poly) -> Result<bool>,
    ) -> Result<usize> {
        let last = self.lower().degree(self.x) as usize;
        for j in least..last {
            if !self.principals.contains_key(&j) {
                // A run costs little more than its lowest index, so the runs grow quickly.
                let run = (j..last).take(1 + 4 * (j - least));
                let indices = Vec::from_iter(run.filter(|j| !self.principals.contains_key(j)));
                let found = self.solve(Part::Principal, &indices)?;
                self.principals.extend(indices.into_iter().zip(found));
            }
            if !vanishes(&self.principals[&j])? {
                return Ok(j);
            }
        }
        Ok(last)
    }

    /// The subresultant of index [`Self::gcd_degree`], or the lower operand if that is its degree.
    /// With nonvanishing leading coefficients it is a gcd over the field of fractions.
    pub fn first_nonzero(
        &mut self,
        least: usize,
        vanishes: impl FnMut(&Poly) -> Result<bool>,
    ) -> Result<&Poly> {
        let j = self.gcd_degree(least, vanishes)?;
        if j as u64 == self.lower().degree(self.x) {
            return Ok(self.lower());
        } else if j == 0 {
            return Ok(&self.principals[&0]);
        } else if !self.members.contains_key(&j) {
            let member = self.solve(Part::Polynomial, &[j])?.swap_remove(0);
            self.members.insert(j, member);
        }
        Ok(&self.members[&j])
    }
}
