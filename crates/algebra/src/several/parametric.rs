//! Greatest common divisors of several polynomials for all values of their parameters (Theorem 5).

use crate::coefficients::Coefficients;
use habicht_poly::Fraction;
use habicht_poly::several::{Newton, System};
use habicht_poly::{Poly, ZeroTest, chain, gcd};
use habicht_rings::{Domain, Error, Result, Ring};

/// The values of the parameters at which some polynomials vanish and others do not.
#[derive(Clone, Debug, Default)]
pub struct Case {
    pub zero: Vec<Poly>,
    pub nonzero: Vec<Poly>,
}

enum Verdict {
    Zero,
    Nonzero,
    /// It vanishes just where this simpler polynomial does.
    Depends(Poly),
}

impl Case {
    fn judge(&self, coefficients: &Coefficients, poly: Poly) -> Result<Verdict> {
        let ring = coefficients.ring();
        let mut poly = coefficients.reduce(poly)?.0;
        if coefficients.is_zero(&poly)? {
            return Ok(Verdict::Zero);
        }
        poly = if ring.base().is_modular() {
            ring.normalize(poly)?
        } else {
            poly.primitive(ring.budget())?.1
        };
        for known in &self.nonzero {
            while let Some(quotient) = ring.divide(&poly, known)? {
                poly = quotient;
            }
        }
        for known in &self.zero {
            if ring.divide(&poly, known)?.is_some() {
                return Ok(Verdict::Zero);
            }
        }
        // Repeated factors do not change where it vanishes; modulo p, derivatives would miss some.
        if ring.base().is_integers() {
            let slopes: Vec<Poly> = (0..ring.variables()).map(|v| poly.derivative(v)).collect();
            poly = ring.div_exact(&poly, &gcd::of_all(ring, slopes.iter().chain([&poly]))?)?;
        }
        Ok(if coefficients.is_number(&poly) { Verdict::Nonzero } else { Verdict::Depends(poly) })
    }

    fn and_nonzero(&self, poly: &Poly) -> Case {
        Case {
            zero: self.zero.clone(),
            nonzero: [&self.nonzero[..], std::slice::from_ref(poly)].concat(),
        }
    }
}

/// Splits on the leading coefficients until the first polynomial has a nonzero one, and visits each
/// case with its system. There is no system where all polynomials vanish.
fn split(
    coefficients: &Coefficients,
    polys: &[Poly],
    x: usize,
    visit: &mut dyn FnMut(Case, Option<&System>) -> Result<()>,
) -> Result<()> {
    let (ring, mut case) = (coefficients.ring(), Case::default());
    if !ring.is_domain()? {
        return Err(Error::invalid("modp", "A greatest common divisor needs a prime modulus."));
    }
    let in_powers = |poly: &Poly| {
        Ok(Newton {
            coefficients: poly
                .to_dense(x, ring.budget())?
                .into_iter()
                .map(Fraction::from)
                .collect(),
            knots: Vec::new(),
        })
    };
    let mut polys: Vec<Newton<Fraction>> = polys.iter().map(in_powers).collect::<Result<_>>()?;
    while !polys.is_empty() {
        let Some(leading) = polys[0].coefficients.last() else {
            polys.remove(0);
            continue;
        };
        match case.judge(coefficients, leading.numerator.clone())? {
            Verdict::Zero => {}
            Verdict::Nonzero => return visit(case, Some(&System::new(ring, &[], &polys)?)),
            Verdict::Depends(leading) => {
                visit(case.and_nonzero(&leading), Some(&System::new(ring, &[], &polys)?))?;
                case.zero.push(leading);
            }
        }
        polys[0].coefficients.pop();
    }
    visit(case, None)
}

/// Disjoint cases that cover all values of the parameters, each with a gcd that holds in it.
pub fn parametric_gcd(
    coefficients: &Coefficients,
    polys: &[Poly],
    x: usize,
) -> Result<Vec<(Case, Poly)>> {
    let (ring, mut cases) = (coefficients.ring(), Vec::new());
    split(coefficients, polys, x, &mut |mut case, system| {
        let Some(system) = system else {
            cases.push((case, ring.zero()));
            return Ok(());
        };
        let gcd = |delta: &[usize]| {
            let numerators: Vec<Poly> =
                system.subresultant(delta)?.into_iter().map(|c| c.numerator).collect();
            let gcd = coefficients.reduce(Poly::from_dense(ring.variables(), x, &numerators))?.0;
            let primitive = ring.div_exact(&gcd, &gcd::content_in(ring, &gcd, x)?)?;
            let leading = primitive.leading_coefficient_in(x);
            ring.div_exact(
                &primitive,
                &ring.div_exact(&leading, &ring.normalize(leading.clone())?)?,
            )
        };
        for (delta, principal) in system.principal_coefficients()? {
            // For δ = 0 it is a power of the leading coefficient.
            let is_last = delta.iter().all(|&d| d == 0);
            match if is_last {
                Verdict::Nonzero
            } else {
                case.judge(coefficients, principal.numerator)?
            } {
                Verdict::Zero => {}
                Verdict::Nonzero => {
                    cases.push((case, gcd(&delta)?));
                    break;
                }
                Verdict::Depends(principal) => {
                    cases.push((case.and_nonzero(&principal), gcd(&delta)?));
                    case.zero.push(principal);
                }
            }
        }
        Ok(())
    })?;
    Ok(cases)
}

/// Disjoint cases in which the polynomials have at least `count` common roots, with multiplicity.
pub fn common_root_conditions(
    coefficients: &Coefficients,
    polys: &[Poly],
    x: usize,
    count: usize,
) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    if count == 0 {
        return Ok(vec![Case::default()]);
    }
    split(coefficients, polys, x, &mut |mut case, system| {
        if let Some(system) = system {
            let Some(most) = system.degree().checked_sub(count) else { return Ok(()) };
            for (_, principal) in system
                .principal_coefficients()?
                .into_iter()
                .filter(|(delta, _)| delta.iter().sum::<usize>() > most)
            {
                match case.judge(coefficients, principal.numerator)? {
                    Verdict::Zero => {}
                    Verdict::Nonzero => return Ok(()),
                    Verdict::Depends(principal) => case.zero.push(principal),
                }
            }
        }
        cases.push(case);
        Ok(())
    })?;
    Ok(cases)
}

/// Definition 4: how far each further polynomial lowers the degree of the gcd.
pub fn incremental_cofactor_degrees(
    coefficients: &Coefficients,
    polys: &[Poly],
    x: usize,
) -> Result<Vec<u64>> {
    let Some((first, others)) = polys.split_first().filter(|(first, _)| !first.is_zero()) else {
        return Err(Error::invalid("zero", "The first polynomial must be nonzero."));
    };
    let mut common = first.clone();
    let drop = |poly: &Poly| {
        let [smaller, ..] = if coefficients.is_free() {
            gcd::cofactors(coefficients.ring(), &common, poly)?
        } else {
            chain::extended_gcd(coefficients, &common, poly, x)?
        };
        let before = std::mem::replace(&mut common, coefficients.reduce(smaller)?.0);
        Ok(before.degree(x) - common.degree(x))
    };
    others.iter().map(drop).collect()
}
