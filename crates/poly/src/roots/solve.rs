//! Real solutions in one and two unknowns, where the coefficients may be algebraic numbers.

use super::real_root::{RealRoot, sort_roots};
use super::root::{Root, roots_of};
use super::sturm_habicht::{count_distinct, real_sign};
use crate::algebraic::{NumberField, Relations};
use crate::chain::{self, Part, Request};
use crate::factor::square_free;
use crate::{Poly, PolyRing, gcd};
use habicht_rings::{Error, Integer, Rational, Result, Ring};
use hashbrown::HashMap;

fn is_rational(f: &Poly, x: usize) -> bool {
    f.degrees().iter().enumerate().all(|(v, &degree)| v == x || degree == 0)
}

/// The real roots of a nonzero polynomial, ascending, with their multiplicities.
pub fn real_roots(relations: &Relations, f: &Poly, x: usize) -> Result<Vec<(Root, usize)>> {
    let budget = relations.ring().budget();
    if is_rational(f, x) {
        return roots_of(&f.to_univariate(x, budget)?, false, budget);
    }
    let mut found = Vec::new();
    for (root, _) in roots_of(&NumberField::new(relations)?.norm(f)?.to_univariate(x, budget)?, false, budget)? {
        let (there, mut derivative, mut multiplicity) = (relations.with_root(x, &root), f.clone(), 0);
        while !derivative.is_zero() && there.is_zero(&derivative)? {
            (derivative, multiplicity) = (derivative.derivative(x), multiplicity + 1);
        }
        found.extend((multiplicity > 0).then_some((root, multiplicity)));
    }
    Ok(found)
}

/// The number of real roots of a nonzero polynomial in a closed interval, with multiplicity.
pub fn count_real_roots(relations: &Relations, f: &Poly, x: usize, ends: [Option<&Rational>; 2]) -> Result<usize> {
    let (ring, mut roots) = (relations.ring(), Vec::new());
    if is_rational(f, x) {
        for (part, multiplicity) in square_free(ring, f)?.factors {
            let all = RealRoot::all(&part.to_univariate(x, ring.budget())?, ring.budget())?;
            roots.extend(all.into_iter().map(|root| (root, multiplicity as usize)));
        }
    } else {
        let all = real_roots(relations, f, x)?.into_iter();
        roots.extend(all.filter_map(|(root, count)| if let Root::Real(root) = root { Some((root, count)) } else { None }));
    }
    roots.into_iter().try_fold(0, |count, (mut root, multiplicity)| {
        let [low, high] = ends.map(|end| end.map(|end| root.locate(end, ring.budget())).transpose());
        Ok(count + if low?.is_none_or(|side| side.is_ge()) && high?.is_none_or(|side| side.is_le()) { multiplicity } else { 0 })
    })
}

/// The real roots of nonzero integer polynomials in `x`, ascending and in intervals that do not
/// overlap. Each comes with the indices of its polynomials, repeated by multiplicity.
pub fn isolate_together(ring: &PolyRing, polys: &[Poly], x: usize) -> Result<Vec<(RealRoot, Vec<usize>)>> {
    let (budget, mut basis) = (ring.budget(), Vec::<(Poly, Vec<usize>)>::new());
    for (index, f) in polys.iter().enumerate() {
        for (mut part, multiplicity) in square_free(ring, f)?.factors {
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
        roots.extend(RealRoot::all(&part.to_univariate(x, budget)?, budget)?.into_iter().map(|root| (root, owners.clone())));
    }
    sort_roots(&mut roots, budget)?;
    // An interval must not end at a neighbour that is known exactly.
    for i in 0..roots.len() {
        for neighbour in [i.wrapping_sub(1), i + 1] {
            let Some(point) = roots.get(neighbour).and_then(|other| other.0.as_rational().cloned()) else { continue };
            while <[_; 2]>::from(roots[i].0.interval()).contains(&&point) {
                roots[i].0.bisect(budget)?;
            }
        }
    }
    Ok(roots)
}

fn infinitely_many() -> Error {
    Error::invalid("infsol", "The equations have infinitely many solutions; only finite solution sets are supported.")
}

/// The common real zeros of polynomials in two unknowns, in lexicographic order.
pub fn solve_plane(relations: &Relations, polys: &[Poly], [x, y]: [usize; 2]) -> Result<Vec<[Root; 2]>> {
    let ring = relations.ring();
    let (f, rest) = polys.split_first().ok_or_else(infinitely_many)?;
    let g = match rest {
        [g] => g.clone(),
        _ => ring.sum_of_products(&Vec::from_iter(rest.iter().map(|g| habicht_rings::Product::plus(g, g))))?,
    };
    let [common, f, g] = gcd::cofactors(ring, f, &g)?;
    if relations.is_zero(&common)? {
        return Err(infinitely_many());
    }
    // A curve with finitely many real points has them at its singular points.
    let mut systems = vec![[f, g]];
    for (curve, _) in crate::factor::factor(ring, &common)?.factors {
        let unknowns = if curve.degree(y) > 0 { [x, y] } else { [y, x] };
        if !relations.is_number(&curve) {
            check_finite(relations, &curve, unknowns)?;
            systems.push([curve.derivative(unknowns[1]), curve]);
        }
    }
    let mut solutions = Vec::new();
    for [f, g] in systems {
        solutions.extend(solve_coprime(relations, &f, &g, [x, y])?);
    }
    // Roots of irreducible polynomials compare exactly; an insertion sort passes on their errors.
    let mut sorted: Vec<[Root; 2]> = Vec::new();
    for solution in solutions {
        let (mut place, mut order) = (sorted.len(), std::cmp::Ordering::Less);
        while place > 0 {
            let [first, second] = [0, 1].map(|i| match (sorted[place - 1][i].clone(), solution[i].clone()) {
                (Root::Real(mut a), Root::Real(mut b)) => a.compare(&mut b, ring.budget()),
                _ => Ok(std::cmp::Ordering::Equal),
            });
            order = first?.then(second?);
            if order.is_le() {
                break;
            }
            place -= 1;
        }
        if order.is_ne() {
            sorted.insert(place, solution);
        }
    }
    Ok(sorted)
}

/// Fails if the curve has a real point above any stretch between its critical values of `x`.
fn check_finite(relations: &Relations, curve: &Poly, [x, y]: [usize; 2]) -> Result<()> {
    let ring = relations.ring();
    let critical = chain::resultant(ring, curve, &curve.derivative(y), y, None)?;
    if relations.is_zero(&critical)? {
        return Err(infinitely_many());
    }
    let norm = if is_rational(&critical, x) { critical } else { NumberField::new(relations)?.norm(&critical)? };
    let roots = isolate_together(ring, &[norm], x)?;
    let ends = Vec::from_iter(roots.iter().map(|(root, _)| root.interval()));
    let between = ends.windows(2).map(|pair| (pair[0].1 + pair[1].0).scale_by_two(-1));
    let outer = [ends.first().map(|end| end.0 - Rational::ONE), ends.last().map(|end| end.1 + Rational::ONE)];
    for sample in between.chain(outer.map(Option::unwrap_or_default)) {
        let line: [Integer; 2] = [-sample.numerator(), sample.denominator().clone()];
        let fibre = chain::resultant(ring, curve, &Poly::from_univariate(ring.variables(), x, line), x, None)?;
        if count_distinct(relations, &fibre, y)? > 0 {
            return Err(infinitely_many());
        }
    }
    Ok(())
}

/// Each coordinate is a root of a resultant. Above a value of `x`, the first subresultant that
/// does not vanish is the gcd; its Sturm–Habicht sequence tells how many values of `y` belong to
/// it, and the others are ruled out by approximation.
fn solve_coprime(relations: &Relations, f: &Poly, g: &Poly, [x, y]: [usize; 2]) -> Result<Vec<[Root; 2]>> {
    let ring = relations.ring();
    let coordinates = |kept: usize, dropped: usize| -> Result<Vec<Root>> {
        let [f, g] = [f, g].map(|p| relations.trim(p.clone(), dropped));
        let resultant = relations.reduce(chain::resultant(ring, &f?, &g?, dropped, None)?)?.0;
        if relations.is_zero(&resultant)? {
            return Err(infinitely_many());
        }
        real_roots(relations, &resultant, kept)?.into_iter().map(|(root, _)| root.sharpened(ring.budget())).collect()
    };
    if [f, g].iter().any(|p| relations.is_number(p) && !p.is_zero()) {
        return Ok(Vec::new());
    }
    let (xs, mut solutions, mut known) = (coordinates(x, y)?, Vec::new(), HashMap::new());
    let ys = if xs.is_empty() { Vec::new() } else { coordinates(y, x)? };
    for a in xs {
        let there = relations.with_root(x, &a);
        let mut pair = [there.trim(f.clone(), y)?, there.trim(g.clone(), y)?];
        pair.sort_by_key(|p| (p.is_zero(), p.degree(y)));
        let (mut common, degrees) = (pair[0].clone(), pair.each_ref().map(|p| p.degree(y) as usize));
        if common.is_zero() {
            return Err(infinitely_many());
        }
        // Unless both leading coefficients vanish, so that there is a root at infinity, s_0 is 0.
        let first = usize::from(pair.contains(f) || pair.contains(g));
        for j in first..degrees[0].min(degrees[1]) {
            let key = (pair.clone(), j);
            if !known.contains_key(&key) {
                let found = chain::subresultants(ring, &pair[1], &pair[0], y, &Request::new(Part::Polynomial, Some(&[j])))?;
                known.insert(key.clone(), found[0].primitive().1);
            }
            if real_sign(&there, &known[&key].coefficient_of(y, j as u64))? != 0 {
                common = known[&key].clone();
                break;
            }
        }
        let (count, mut candidates, mut bits) = (count_distinct(&there, &common, y)?, ys.clone(), 64);
        while candidates.len() > count && count > 0 {
            for b in std::mem::take(&mut candidates) {
                let point = there.with_root(y, &b);
                if !point.is_clearly_nonzero(f, bits)? && !point.is_clearly_nonzero(g, bits)? {
                    candidates.push(b);
                }
            }
            bits *= 2;
        }
        solutions.extend(candidates.into_iter().take(count).map(|b| [a.clone(), b]));
    }
    Ok(solutions)
}
