//! Solutions of systems in two unknowns, whose coefficients may be algebraic numbers.

use super::line::{find_roots, is_rational};
use super::sturm_habicht::count_distinct;
use crate::coefficients::Coefficients;
use crate::factored::Factored;
use crate::field::NumberField;
use crate::roots::{Root, isolate_together};
use habicht_poly::chain::{self, LazyChain, Settings};
use habicht_poly::{Poly, ZeroTest, gcd, subsets};
use habicht_rings::{Error, Integer, Rational, Result, Ring};
use hashbrown::HashMap;

/// The common complex zeros of polynomials in two unknowns, of which two must be coprime. Each
/// coordinate is a root of a resultant of these two, and each pair is tested.
fn solve_complex_plane(
    coefficients: &Coefficients,
    polys: &[Poly],
    [x, y]: [usize; 2],
) -> Result<Vec<[Root; 2]>> {
    let ring = coefficients.ring();
    for pair in subsets(polys.len(), 2) {
        let without = |dropped: usize| -> Result<Poly> {
            let [f, g] = [0, 1].map(|i| coefficients.trim(polys[pair[i]].clone(), dropped));
            Ok(coefficients.reduce(chain::resultant(ring, &f?, &g?, dropped, None)?)?.0)
        };
        let (in_x, in_y) = (without(y)?, without(x)?);
        if coefficients.is_zero(&in_x)? || coefficients.is_zero(&in_y)? {
            continue;
        }
        let (ys, mut solutions) = (find_roots(coefficients, &in_y, y, true)?, Vec::new());
        for (a, _) in find_roots(coefficients, &in_x, x, true)? {
            let there = coefficients.with_root(x, &a);
            'candidates: for (b, _) in &ys {
                let point = there.with_root(y, b);
                for f in polys {
                    if !point.is_zero(f)? {
                        continue 'candidates;
                    }
                }
                solutions.push([a.clone(), b.clone()]);
            }
        }
        return Ok(solutions);
    }
    Err(infinitely_many())
}

fn infinitely_many() -> Error {
    Error::invalid(
        "infsol",
        "The equations have infinitely many solutions; only finite solution sets are supported.",
    )
}

/// The common real zeros of polynomials in two unknowns, in lexicographic order.
pub fn solve_plane(
    coefficients: &Coefficients,
    polys: &[Poly],
    [x, y]: [usize; 2],
) -> Result<Vec<[Root; 2]>> {
    let ring = coefficients.ring();
    // A sum of squares, and counting by signs, need real coefficients.
    for (_, number) in polys.iter().flat_map(|f| f.collect_all(|v| v == x || v == y)) {
        if !coefficients.is_real(&number.into())? {
            let mut solutions = solve_complex_plane(coefficients, polys, [x, y])?;
            solutions.retain(|point| matches!(point, [Root::Real(_), Root::Real(_)]));
            return Ok(solutions);
        }
    }
    let (f, rest) = polys.split_first().ok_or_else(infinitely_many)?;
    let g = match rest {
        [g] => g.clone(),
        _ => ring.sum_of_products(&Vec::from_iter(
            rest.iter().map(|g| habicht_rings::Product::plus(g, g)),
        ))?,
    };
    let (curves, coprime) = common_curves(coefficients, f, &g)?;
    // A curve with finitely many real points has them at its singular points.
    let mut systems = vec![coprime];
    for (curve, _) in curves.factors {
        let unknowns = if curve.degree(y) > 0 { [x, y] } else { [y, x] };
        if !coefficients.is_number(&curve) {
            check_finite(coefficients, &curve, unknowns)?;
            systems.push([curve.derivative(unknowns[1]), curve]);
        }
    }
    let mut solutions = Vec::new();
    for [f, g] in systems {
        solutions.extend(solve_coprime(coefficients, &f, &g, [x, y])?);
    }
    // Roots of irreducible polynomials compare exactly; an insertion sort passes on their errors.
    let mut sorted: Vec<[Root; 2]> = Vec::new();
    for solution in solutions {
        let (mut place, mut order) = (sorted.len(), std::cmp::Ordering::Less);
        while place > 0 {
            let [first, second] =
                [0, 1].map(|i| match (sorted[place - 1][i].clone(), solution[i].clone()) {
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

/// The irreducible common factors of a nonzero `f` and any `g`, and what they leave of the two.
fn common_curves(coefficients: &Coefficients, f: &Poly, g: &Poly) -> Result<(Factored, [Poly; 2])> {
    let ring = coefficients.ring();
    if f.occurring().chain(g.occurring()).all(|v| !coefficients.is_numeric(v)) {
        let [common, f, g] = gcd::cofactors(ring, f, g)?;
        return Ok((crate::factor::factor(ring, &common)?, [f, g]));
    }
    let mut field = NumberField::new(coefficients, &[f, g], &[])?;
    let common = field.gcd(&[f, g])?;
    let coprime = match (!g.is_zero()).then(|| field.cofactors(f, g)).transpose()? {
        None => [ring.one(), ring.zero()],
        Some(None) => [f.clone(), g.clone()],
        Some(Some([f, g])) => [f.side(ring, true)?, g.side(ring, true)?],
    };
    let common = Factored { content: Rational::ONE, factors: vec![(common, 1)] };
    Ok((field.factor(&common)?, coprime))
}

/// Fails if the curve has a real point above any stretch between its critical values of `x`.
fn check_finite(coefficients: &Coefficients, curve: &Poly, [x, y]: [usize; 2]) -> Result<()> {
    let ring = coefficients.ring();
    let critical = chain::resultant(ring, curve, &curve.derivative(y), y, None)?;
    if coefficients.is_zero(&critical)? {
        return Err(infinitely_many());
    }
    let norm = if is_rational(&critical, x) { critical } else { coefficients.norm(&critical)? };
    let roots = isolate_together(ring, &[norm], x)?;
    let ends = Vec::from_iter(roots.iter().map(|(root, _)| root.interval()));
    let between = ends.windows(2).map(|pair| (pair[0].1 + pair[1].0).scale_by_two(-1));
    let outer = [
        ends.first().map(|end| end.0 - Rational::ONE),
        ends.last().map(|end| end.1 + Rational::ONE),
    ];
    for sample in between.chain(outer.map(Option::unwrap_or_default)) {
        let line: [Integer; 2] = [-sample.numerator(), sample.denominator().clone()];
        let fibre = chain::resultant(
            ring,
            curve,
            &Poly::from_univariate(ring.variables(), x, line),
            x,
            None,
        )?;
        if count_distinct(coefficients, &fibre, y)? > 0 {
            return Err(infinitely_many());
        }
    }
    Ok(())
}

/// Each coordinate is a root of a resultant. Above a value of `x`, the first subresultant that
/// does not vanish is the gcd; its Sturm–Habicht sequence tells how many values of `y` belong to
/// it, and the others are ruled out by approximation.
fn solve_coprime(
    coefficients: &Coefficients,
    f: &Poly,
    g: &Poly,
    [x, y]: [usize; 2],
) -> Result<Vec<[Root; 2]>> {
    let ring = coefficients.ring();
    let coordinates = |kept: usize, dropped: usize| -> Result<Vec<Root>> {
        let [f, g] = [f, g].map(|p| coefficients.trim(p.clone(), dropped));
        let resultant = coefficients.reduce(chain::resultant(ring, &f?, &g?, dropped, None)?)?.0;
        if coefficients.is_zero(&resultant)? {
            return Err(infinitely_many());
        }
        Ok(find_roots(coefficients, &resultant, kept, false)?
            .into_iter()
            .map(|root| root.0)
            .collect())
    };
    if [f, g].iter().any(|p| coefficients.is_number(p) && !p.is_zero()) {
        return Ok(Vec::new());
    }
    let (xs, mut solutions, mut chains) = (coordinates(x, y)?, Vec::new(), HashMap::new());
    let ys = if xs.is_empty() { Vec::new() } else { coordinates(y, x)? };
    for a in xs {
        let there = coefficients.with_root(x, &a);
        let mut pair = [there.trim(f.clone(), y)?, there.trim(g.clone(), y)?];
        pair.sort_by_key(|p| (p.is_zero(), p.degree(y)));
        if pair[0].is_zero() {
            return Err(infinitely_many());
        }
        // Unless both leading coefficients vanish, so that there is a root at infinity, s_0 is 0.
        let least = usize::from(pair.contains(f) || pair.contains(g));
        let common = if pair[1].is_zero() {
            pair[0].clone()
        } else {
            let new =
                || LazyChain::new(ring, [pair[1].clone(), pair[0].clone()], y, Settings::default());
            let chain = chains.entry(pair.clone()).or_insert_with(new);
            chain.first_nonzero(least, |s| there.is_zero(s))?.primitive(ring.budget())?.1
        };
        let (count, mut candidates, mut bits) =
            (count_distinct(&there, &common, y)?, ys.clone(), 64);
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
