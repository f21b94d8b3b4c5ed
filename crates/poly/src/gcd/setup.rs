//! What the images of a gcd share, and the proof of a candidate.

use super::probe::Degrees;
use super::{content_in, over_field};
use crate::images::Extent;
use crate::{Poly, PolyRing};
use habicht_rings::{Domain, FiniteField, Result, parallel};

/// What is interpolated; whichever is smallest will do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    /// The gcd, scaled to have the leading coefficient [`Setup::leading`].
    Gcd,
    /// The first or second input over the monic gcd.
    Cofactor(usize),
}

pub const TARGETS: [Target; 3] = [Target::Gcd, Target::Cofactor(0), Target::Cofactor(1)];

/// Two polynomials whose gcd is primitive in the main variable and has all their variables.
pub struct Setup<'a> {
    pub ring: &'a PolyRing,
    pub inputs: [&'a Poly; 2],
    pub main: usize,
    pub others: Vec<usize>,
    /// The gcd of the leading coefficients, a multiple of the gcd's.
    pub leading: Poly,
    /// The gcd's degree in the main variable, according to the probe.
    pub degree: usize,
    pub bounds: Degrees,
}

pub fn divide_both(ring: &PolyRing, gcd: Poly, inputs: [&Poly; 2]) -> Result<Option<[Poly; 3]>> {
    let nanoseconds = 100.0 * (inputs[0].len() + inputs[1].len()) as f64;
    let mut quotients =
        parallel::map(2, nanoseconds, |i| ring.divide(inputs[i], &gcd))?.into_iter().flatten();
    Ok(quotients.next().zip(quotients.next()).map(|(f, g)| [gcd, f, g]))
}

impl Setup<'_> {
    /// Bounds on the target's degrees in the other variables.
    pub fn extent(&self, target: Target) -> Extent {
        let (leading, [f, g]) = (self.leading.degrees(), self.inputs.map(Poly::degrees));
        let degree = |&v: &usize| match target {
            Target::Gcd => (self.bounds.each[v] + leading[v]).min(f[v]).min(g[v]),
            Target::Cofactor(i) => [f[v], g[v]][i] - self.bounds.each[v].saturating_sub(leading[v]),
        };
        let total = match target {
            Target::Gcd => self.bounds.total.1,
            Target::Cofactor(i) => {
                self.inputs[i].total_degree().saturating_sub(self.bounds.total.0)
            }
        };
        Extent::new(self.others.iter().map(degree), total + self.leading.total_degree())
    }

    /// The images of `targets` from those of the inputs and of `leading` at one point;
    /// `None` if a degree is not the expected one.
    pub fn at_point<F: FiniteField>(
        &self,
        field: &F,
        inputs: [&[F::Elem]; 2],
        leading: &F::Elem,
        targets: &[Target],
    ) -> Result<Option<Vec<Vec<F::Elem>>>> {
        if inputs.iter().any(|input| input.last().is_none_or(|top| field.is_zero(top))) {
            return Ok(None);
        }
        let gcd = over_field(field, inputs[0], inputs[1])?;
        let image = |target: &Target| match *target {
            Target::Gcd => crate::dense::scale(field, &gcd, leading),
            Target::Cofactor(i) => Ok(crate::dense::div_rem(field, inputs[i], &gcd)?.0),
        };
        (gcd.len() == self.degree + 1).then(|| targets.iter().map(image).collect()).transpose()
    }

    pub fn verify(&self, target: Target, candidate: &Poly) -> Result<Option<[Poly; 3]>> {
        let ring = self.ring;
        let primitive = |poly: &Poly| {
            ring.normalize(ring.div_exact(poly, &content_in(ring, poly, self.main)?)?)
        };
        if candidate.is_zero() {
            return Ok(None);
        }
        let gcd = match target {
            Target::Gcd => primitive(candidate)?,
            Target::Cofactor(i) => match ring.divide(self.inputs[i], &primitive(candidate)?)? {
                Some(multiple) => primitive(&multiple)?,
                None => return Ok(None),
            },
        };
        if gcd.degree(self.main) != self.degree as u64 {
            return Ok(None);
        }
        divide_both(ring, gcd, self.inputs)
    }
}
