//! The roots of polynomials in one unknown.

use crate::coefficients::Coefficients;
use crate::factor::square_free;
use crate::roots::{RealRoot, Root, roots_of};
use habicht_poly::Poly;
use habicht_rings::{Rational, Result, Ring};

pub(super) fn is_rational(f: &Poly, x: usize) -> bool {
    f.occurring().all(|v| v == x)
}

/// The real roots of a nonzero polynomial, or all, with their multiplicities and in order.
pub fn find_roots(
    coefficients: &Coefficients,
    f: &Poly,
    x: usize,
    complex: bool,
) -> Result<Vec<(Root, usize)>> {
    let budget = coefficients.ring().budget();
    if is_rational(f, x) {
        return roots_of(&f.to_univariate(x, budget)?, complex, budget);
    }
    let mut found = Vec::new();
    for (root, _) in roots_of(&coefficients.norm(f)?.to_univariate(x, budget)?, complex, budget)? {
        let (there, mut derivative, mut multiplicity) =
            (coefficients.with_root(x, &root), f.clone(), 0);
        while !derivative.is_zero() && there.is_zero(&derivative)? {
            (derivative, multiplicity) = (derivative.derivative(x), multiplicity + 1);
        }
        found.extend((multiplicity > 0).then_some((root, multiplicity)));
    }
    Ok(found)
}

/// The number of real roots of a nonzero polynomial in a closed interval, with multiplicity.
pub fn count_real_roots(
    coefficients: &Coefficients,
    f: &Poly,
    x: usize,
    ends: [Option<&Rational>; 2],
) -> Result<usize> {
    let (ring, mut roots) = (coefficients.ring(), Vec::new());
    if is_rational(f, x) {
        for (part, multiplicity) in square_free(ring, f)?.factors {
            let all = RealRoot::all(&part.to_univariate(x, ring.budget())?, ring.budget())?;
            roots.extend(all.into_iter().map(|root| (root, multiplicity as usize)));
        }
    } else {
        let all = find_roots(coefficients, f, x, false)?.into_iter();
        roots.extend(all.filter_map(|(root, count)| {
            if let Root::Real(root) = root { Some((root, count)) } else { None }
        }));
    }
    roots.into_iter().try_fold(0, |count, (mut root, multiplicity)| {
        let [low, high] =
            ends.map(|end| end.map(|end| root.locate(end, ring.budget())).transpose());
        Ok(count
            + if low?.is_none_or(|side| side.is_ge()) && high?.is_none_or(|side| side.is_le()) {
                multiplicity
            } else {
                0
            })
    })
}

/// The number of roots in the closed rectangle with these ranges of real and imaginary parts.
pub fn count_in_rectangle(
    coefficients: &Coefficients,
    f: &Poly,
    x: usize,
    ranges: &[[Rational; 2]; 2],
) -> Result<usize> {
    let (budget, mut count) = (coefficients.ring().budget(), 0);
    for (root, multiplicity) in find_roots(coefficients, f, x, true)? {
        let mut inside = true;
        for (imaginary, [low, high]) in [false, true].into_iter().zip(ranges) {
            inside = inside
                && root.compare_part(imaginary, low, budget)?.is_ge()
                && root.compare_part(imaginary, high, budget)?.is_le();
        }
        count += if inside { multiplicity } else { 0 };
    }
    Ok(count)
}

/// The common real or complex zeros of nonzero polynomials, ascending. Those of a single one are
/// repeated by multiplicity.
pub fn solve_line(
    coefficients: &Coefficients,
    polys: &[Poly],
    x: usize,
    complex: bool,
) -> Result<Vec<Root>> {
    let mut solutions = Vec::new();
    'roots: for (root, multiplicity) in find_roots(coefficients, &polys[0], x, complex)? {
        for other in &polys[1..] {
            if !coefficients.with_root(x, &root).is_zero(other)? {
                continue 'roots;
            }
        }
        solutions.extend(vec![root; if polys.len() == 1 { multiplicity } else { 1 }]);
    }
    Ok(solutions)
}
