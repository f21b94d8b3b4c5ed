//! Exact division of sparse polynomials.

use crate::dense;
use crate::sparse::Kronecker;
use crate::sparse::layout::{self, Monomial};
use crate::sparse::{Poly, PolyRing};
use habicht_rings::convolution::integers::{self, Verdict};
use habicht_rings::{Integer, Product, Result, Ring, parallel, with_scalars};
use std::collections::{BTreeMap, BinaryHeap};

/// Whether the division may fail. If it cannot, the terms that only cancel are never formed.
#[derive(Clone, Copy, PartialEq)]
pub enum Check {
    Remainder,
    Nothing,
}

pub fn divide(ring: &PolyRing, a: &Poly, b: &Poly, check: Check) -> Result<Option<Poly>> {
    ring.budget().check()?;
    if a.is_zero() || b.is_zero() || b.is_one() {
        return Ok((!b.is_zero()).then(|| a.clone()));
    }
    let layout = a.layout.wider(b.layout);
    let (a, b) = (&*a.in_layout(layout), &*b.in_layout(layout));
    let Some(leading) = Leading::new(ring, b, check)? else { return Ok(None) };
    if b.is_constant()
        && check == Check::Nothing
        && ring.base().is_integers()
        && a.height_bits() < 1 << 12
    {
        return Ok(Some(a.div_integer(&leading.coefficient)));
    }
    if b.len() == 1 {
        let mut quotient = Poly::with_capacity(layout, a.len());
        for (term, c) in a.coefficients.iter().enumerate() {
            let Some((monomial, c)) = leading.divide(a.monomial(term), c) else { return Ok(None) };
            quotient.push(&monomial, c);
            ring.budget().check()?;
        }
        return Ok(Some(quotient));
    }
    let [top_a, top_b] = [a, b].map(|p| layout.extreme(&p.monomials, true));
    let Some(degrees) = layout.quotient(&top_a, &top_b) else { return Ok(None) };
    if layout.quotient(a.monomial(0), b.monomial(0)).is_none() {
        return Ok(None);
    }
    if ring.base().is_integers() && a.len() * b.len() > ring.budget().cutoffs().heap_division {
        match by_images(ring, a, b, &degrees, check)? {
            Verdict::Exact(found) => return Ok(Some(found)),
            Verdict::Inexact => return Ok(None),
            Verdict::Unknown => {}
        }
    }
    let variable = a.main_variable().unwrap_or(0);
    let is_univariate = layout.unpack(&top_a).filter(|&degree| degree > 0).count() == 1;
    if is_univariate && layout.get(&top_a, variable) < 4 * a.len() as u64 && b.len() > 4 {
        return with_scalars!(ring.scalars(), |scalars| {
            let (a, b) = (a.to_scalars(scalars, variable)?, b.to_scalars(scalars, variable)?);
            let quotient = dense::divide(scalars, &a, &b)?;
            Ok(quotient.map(|q| Poly::from_scalars(ring.variables(), variable, q)))
        });
    }
    if is_univariate || a.len() * b.len() <= ring.budget().cutoffs().heap_division {
        return by_heap(ring, a, b, &leading, &degrees);
    }
    parallel::within_pool(200.0 * a.len() as f64, || by_main_variable(ring, a, b, variable, check))
}

/// One dense division after the Kronecker substitution, if that is the cheapest way.
/// `degrees` are those of the quotient.
fn by_images(
    ring: &PolyRing,
    a: &Poly,
    b: &Poly,
    degrees: &[u64],
    check: Check,
) -> Result<Verdict<Poly>> {
    let (layout, costs) = (a.layout, ring.budget().costs());
    let Some(kronecker) = Kronecker::new(&a.degrees()) else { return Ok(Verdict::Unknown) };
    let (size, terms, bits) = (kronecker.size() as f64, a.len() as f64, a.height_bits() as f64);
    let share = layout.unpack(degrees).map(|degree| degree as f64 + 1.0).product::<f64>() / size;
    let products = (terms * share * b.len() as f64).max(terms)
        / if check == Check::Nothing { 2.0 } else { 1.0 };
    let classical =
        products * (1.0 + bits / 64.0).powi(2) * costs.word_step + costs.quotient_term * terms;
    if classical < costs.quotient_slot * size + integers::quotient_cost(costs, size, bits) {
        return Ok(Verdict::Unknown);
    }
    let (content, primitive) = b.primitive(ring.budget())?;
    let [a, b] = [a, &primitive].map(|poly| kronecker.spread(&ring.integers(), poly));
    Ok(match integers::quotient(&a, &b, ring.budget())? {
        Verdict::Exact(dense) => {
            let found = kronecker.gather(layout, (0..).zip(dense));
            // With greater degrees, the substitution would have mixed up the variables.
            let fits = layout.quotient(degrees, &layout.extreme(&found.monomials, true)).is_some();
            match fits.then(|| divide(ring, &found, &ring.integer(&content), check)).transpose()? {
                Some(Some(quotient)) => Verdict::Exact(quotient),
                _ => Verdict::Inexact,
            }
        }
        Verdict::Inexact => Verdict::Inexact,
        Verdict::Unknown => Verdict::Unknown,
    })
}

/// The divisor's leading term.
struct Leading<'a> {
    divisor: &'a Poly,
    coefficient: Integer,
    inverse: Option<(Integer, &'a Integer)>,
    check: Check,
}

impl<'a> Leading<'a> {
    fn new(ring: &'a PolyRing, divisor: &'a Poly, check: Check) -> Result<Option<Self>> {
        let coefficient = divisor.leading_coefficient();
        let inverse = match ring.base().modulus() {
            Some(n) => {
                let inverse = match ring.base().word() {
                    Some(word) => word.inverse(word.residue(&coefficient)).map(Integer::from),
                    None => coefficient.within(n, ring.budget(), Integer::mod_inverse)?,
                };
                let Some(inverse) = inverse else { return Ok(None) };
                Some((inverse, n))
            }
            None => None,
        };
        Ok(Some(Leading { divisor, coefficient, inverse, check }))
    }

    fn divide(&self, monomial: &[u64], c: &Integer) -> Option<(Monomial, Integer)> {
        let leading = self.divisor.monomial(self.divisor.len() - 1);
        let coefficient = match (&self.inverse, self.check) {
            (Some((inverse, n)), _) => (c * inverse).mod_floor(n),
            (None, Check::Nothing) => c.div_exact(&self.coefficient),
            (None, Check::Remainder) => c.checked_div_exact(&self.coefficient)?,
        };
        Some((self.divisor.layout.quotient(monomial, leading)?, coefficient))
    }
}

/// S. C. Johnson, "Sparse polynomial arithmetic":
/// the heap holds, for each quotient term, its next product with `b`.
fn by_heap(
    ring: &PolyRing,
    a: &Poly,
    b: &Poly,
    leading: &Leading,
    degrees: &[u64],
) -> Result<Option<Poly>> {
    let mut quotient: Vec<(Monomial, Integer)> = Vec::new();
    let mut heap: BinaryHeap<(Monomial, usize, usize)> = BinaryHeap::new();
    let mut unread = a.len();
    loop {
        ring.budget().check_terms(quotient.len() as f64)?;
        let next = unread.checked_sub(1).map(|term| a.monomial(term));
        let Some(top) = next.max(heap.peek().map(|entry| &entry.0[..])).map(Monomial::from_slice)
        else {
            break;
        };
        let mut sum = Integer::ZERO;
        if next == Some(&top[..]) {
            unread -= 1;
            sum = a.coefficients[unread].clone();
        }
        while let Some(&(_, i, j)) = heap.peek().filter(|entry| entry.0 == top) {
            heap.pop();
            sum -= &quotient[i].1 * &b.coefficients[j];
            if j > 0 {
                heap.push((layout::product(&quotient[i].0, b.monomial(j - 1)), i, j - 1));
            }
        }
        let sum = ring.base().reduce(sum);
        if sum.is_zero() {
            continue;
        }
        let term = leading.divide(&top, &sum);
        let Some(term) = term.filter(|term| a.layout.quotient(degrees, &term.0).is_some()) else {
            return Ok(None);
        };
        heap.push((layout::product(&term.0, b.monomial(b.len() - 2)), quotient.len(), b.len() - 2));
        quotient.push(term);
    }
    let mut result = Poly::with_capacity(a.layout, quotient.len());
    quotient.into_iter().rev().for_each(|(monomial, c)| result.push(&monomial, c));
    Ok(Some(result))
}

/// Long division in one variable, with one fast sum of products for each coefficient.
fn by_main_variable(
    ring: &PolyRing,
    a: &Poly,
    b: &Poly,
    variable: usize,
    check: Check,
) -> Result<Option<Poly>> {
    let (mut dividend, mut divisor) = (a.collect(variable), b.collect(variable));
    let Some((degree, leading)) = divisor.pop() else { return Ok(None) };
    let mut quotient: Vec<(u64, Poly)> = Vec::new();
    // For each exponent still to come, the coefficients of quotient and divisor that meet there.
    let mut pending: BTreeMap<u64, Vec<(usize, usize)>> =
        dividend.iter().map(|(exponent, _)| (*exponent, Vec::new())).collect();
    let one = ring.one();
    while let Some((exponent, meeting)) = pending.pop_last() {
        if exponent < degree && check == Check::Nothing {
            break;
        }
        let own =
            dividend.pop_if(|(e, _)| *e == exponent).map_or_else(|| ring.zero(), |part| part.1);
        let rest = if meeting.is_empty() {
            own
        } else {
            let products =
                meeting.iter().map(|&(i, j)| Product::minus(&quotient[i].1, &divisor[j].1));
            ring.sum_of_products(&products.chain([Product::plus(&own, &one)]).collect::<Vec<_>>())?
        };
        if rest.is_zero() {
            continue;
        }
        let Some(shift) = exponent.checked_sub(degree) else { return Ok(None) };
        let Some(part) = divide(ring, &rest, &leading, check)? else { return Ok(None) };
        for (j, (lower, _)) in divisor.iter().enumerate() {
            pending.entry(shift + lower).or_default().push((quotient.len(), j));
        }
        quotient.push((shift, part));
        ring.budget().check_terms(quotient.len() as f64)?;
    }
    let parts = quotient.iter().rev().map(|(exponent, part)| (*exponent, part));
    Ok(Some(Poly::from_collected(ring.variables(), variable, parts)))
}
