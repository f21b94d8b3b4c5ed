//! Bases over algebraic numbers and rational functions. Their generators become the least
//! variables. A basis stays one at all values of those for which no leading coefficient vanishes
//! (M. Kalkbrener, "On the stability of Gröbner bases under specializations").

use super::division::{divide, terms};
use super::rational::rational_basis;
use crate::lift::occurring;
use crate::monomials::{degree, divides};
use crate::order::Order;
use habicht_algebra::coefficients::Coefficients;
use habicht_poly::order::NamedOrder;
use habicht_poly::{Fraction, Poly, gcd};
use habicht_rings::{Domain, Result, Ring};

/// Polynomials that vanish at the generators in `polys`, and leave each algebraic number among
/// them finitely many values.
fn relations(coefficients: &Coefficients, polys: &[Poly]) -> Result<Vec<Poly>> {
    let (ring, mut used, mut found) = (coefficients.ring(), occurring(polys), Vec::new());
    let mut written = Vec::new();
    for (variable, relation) in coefficients.written().iter().rev() {
        if used.contains(variable) {
            used.extend(relation.occurring());
            found.push(ring.reduce(relation.clone()));
            written.extend(
                relation.leading_coefficient_in(*variable).is_constant().then_some(*variable),
            );
        }
    }
    used.sort();
    used.dedup();
    for variable in used {
        if coefficients.is_numeric(variable) && !written.contains(&variable) {
            let exact = coefficients.over(habicht_rings::Base::INTEGERS);
            let minimal = exact.minimal_polynomial(&exact.ring().variable(variable).into())?;
            found.push(ring.reduce(Poly::from_univariate(ring.variables(), variable, minimal)));
        }
    }
    Ok(found)
}

/// The reduced basis in `variables`, which `order` ranks, over the field that the other generators
/// span. Its members ascend, and have no denominator and no content.
pub fn basis(
    coefficients: &Coefficients,
    polys: &[Poly],
    variables: &[usize],
    order: &Order,
) -> Result<Vec<Poly>> {
    let ring = coefficients.ring();
    let cleaned = polys.iter().map(|poly| coefficients.without_zeros(poly.clone(), true));
    let mut polys = cleaned.collect::<Result<Vec<_>>>()?;
    polys.extend(relations(coefficients, &polys)?);
    let others = occurring(&polys).into_iter().filter(|v| !variables.contains(v));
    let (numbers, parameters): (Vec<_>, Vec<_>) = others.partition(|&v| coefficients.is_numeric(v));
    if numbers.is_empty() && parameters.is_empty() {
        return rational_basis(ring, &polys, order);
    }
    let block = NamedOrder::DegreeReverseLexicographic;
    let whole = order.clone().then(block, &parameters).then(block, &numbers);
    let mut minimal: Vec<(Vec<u32>, Poly)> = Vec::new();
    'again: loop {
        minimal.clear();
        for member in rational_basis(ring, &polys, &whole)? {
            let (head, leading) = terms(&member, variables, order)?.swap_remove(0);
            match (degree(&head), coefficients.is_zero(&leading)?) {
                (0, true) => {}
                (0, false) => {
                    // Under a modulus it may divide zero, and then this fails.
                    if ring.base().is_modular() && coefficients.is_number(&leading) {
                        coefficients.rationalized(Fraction::new(ring.one(), leading))?;
                    }
                    return Ok(vec![ring.one()]);
                }
                // The relations did not show this zero, so it joins them.
                (_, true) => {
                    polys.push(leading);
                    continue 'again;
                }
                _ if minimal.iter().any(|(other, _)| divides(other, &head)) => {}
                _ => minimal.push((head, member)),
            }
        }
        break;
    }
    let mut reduced: Vec<Poly> = Vec::new();
    for (_, member) in minimal {
        let rest = divide(coefficients, &member, &reduced, variables, order)?.1.numerator;
        reduced.push(normalized(coefficients, rest, variables, order)?);
    }
    Ok(reduced)
}

/// The associate without content, whose leading coefficient is rational if it is a number.
fn normalized(
    coefficients: &Coefficients,
    mut poly: Poly,
    variables: &[usize],
    order: &Order,
) -> Result<Poly> {
    let ring = coefficients.ring();
    for _ in 0..2 {
        let all = terms(&poly, variables, order)?;
        poly = ring.div_exact(&poly, &gcd::of_all(ring, all.iter().map(|term| &term.1))?)?;
        let leading = terms(&poly, variables, order)?.swap_remove(0).1;
        if !leading.is_constant() && coefficients.is_number(&leading) {
            poly = coefficients.rationalized(Fraction::new(poly, leading))?.numerator;
        } else {
            let unit = ring.base().normalizer(&leading.leading_coefficient(), ring.budget())?;
            return Ok(ring.scale(&poly, &unit));
        }
    }
    Ok(poly)
}
