//! Disjoint intervals and rectangles for the roots of several polynomials.

use super::real_root::{RealRoot, sort_roots};
use super::root::Root;
use crate::factor::{factor_dense, square_free};
use habicht_poly::{Poly, PolyRing, gcd};
use habicht_rings::ball::Balls;
use habicht_rings::{Budget, Rational, Result, Ring};

/// The real roots of nonzero integer polynomials in `x`, ascending and in intervals that do not
/// overlap. Each comes with the indices of its polynomials, repeated by multiplicity.
pub fn isolate_together(
    ring: &PolyRing,
    polys: &[Poly],
    x: usize,
) -> Result<Vec<(RealRoot, Vec<usize>)>> {
    let (budget, mut basis) = (ring.budget(), Vec::<(Poly, Vec<usize>)>::new());
    for (index, f) in polys.iter().enumerate() {
        for (mut part, multiplicity) in square_free(ring, f)?.factors {
            budget.check_list_length(multiplicity as f64)?;
            let own = vec![index; multiplicity as usize];
            for (other, owners) in std::mem::take(&mut basis) {
                let (common, rest);
                [common, part, rest] = gcd::cofactors(ring, &part, &other)?;
                basis.extend([(common, [&owners[..], &own].concat()), (rest, owners)]);
            }
            basis.push((part, own));
            basis.retain(|(part, _)| !part.is_constant());
        }
    }
    let mut roots = Vec::new();
    for (part, owners) in basis {
        roots.extend(
            RealRoot::all(&part.to_univariate(x, budget)?, budget)?
                .into_iter()
                .map(|root| (root, owners.clone())),
        );
    }
    sort_roots(&mut roots, budget)?;
    // An interval must not end at a neighbour that is known exactly.
    for i in 0..roots.len() {
        for neighbour in [i.wrapping_sub(1), i + 1] {
            let Some(point) = roots.get(neighbour).and_then(|other| other.0.as_rational().cloned())
            else {
                continue;
            };
            while <[_; 2]>::from(roots[i].0.interval()).contains(&&point) {
                roots[i].0.bisect(budget)?;
            }
        }
    }
    Ok(roots)
}

/// The lower left and the upper right corner.
pub type Rectangle = [[Rational; 2]; 2];

/// Like [`isolate_together`], with disjoint rectangles for all complex roots.
pub fn isolate_in_plane(polys: &[Poly], budget: &Budget) -> Result<Vec<(Rectangle, Vec<usize>)>> {
    let mut owners = std::collections::BTreeMap::<_, Vec<usize>>::new();
    for (index, f) in polys.iter().enumerate() {
        for (factor, multiplicity) in factor_dense(&f.to_univariate(0, budget)?, budget)? {
            owners.entry(factor).or_default().extend(vec![index; multiplicity]);
        }
    }
    let mut roots = Vec::new();
    for (factor, owners) in owners {
        roots.extend(
            Root::all(&factor, true, budget)?.into_iter().map(|root| (root, owners.clone())),
        );
    }
    let mut bits = 1;
    loop {
        let mut found = Vec::new();
        for (root, owners) in &roots {
            let mut balls = Balls { bits: bits as u64 + 32, budget };
            let mut ball = root.enclose(&balls)?;
            while ball.log2_radius() > -bits as f64 - 2.0 {
                balls.bits *= 2;
                ball = root.enclose(&balls)?;
            }
            let cell = <[_; 2]>::from(ball.centre())
                .map(|part| (part.scale_by_two(bits + 1).floor() + 1) >> 1);
            let corner = |step: i64| {
                [0, 1].map(|i| {
                    Rational::from(&cell[i] + if i == 1 && ball.is_real() { 0 } else { step })
                        .scale_by_two(-bits)
                })
            };
            found.push(([corner(-1), corner(1)], owners.clone()));
        }
        found.sort();
        let meet =
            |a: &Rectangle, b: &Rectangle| (0..2).all(|i| a[0][i] <= b[1][i] && b[0][i] <= a[1][i]);
        if (0..found.len()).all(|i| found[..i].iter().all(|other| !meet(&other.0, &found[i].0))) {
            return Ok(found);
        }
        bits *= 2;
    }
}
