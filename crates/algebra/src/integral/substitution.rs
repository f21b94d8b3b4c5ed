//! Changes of variable that make an integrand sparser or lower its degree.

use crate::decomposition::{outer, split};
use crate::factored::Factored;
use crate::fraction::Univariate;
use habicht_poly::{Fraction, Poly};
use habicht_rings::{Integer, Rational, Result, Ring};

/// An integrand in a new variable, and the polynomials that lead to it from the old one in turn.
pub fn substituted(line: Univariate, f: &Factored) -> Result<(Factored, Vec<Poly>)> {
    let (mut f, mut steps) = (f.clone(), Vec::new());
    loop {
        let found = deflated(line, &f)?.map_or_else(|| centred(line, &f), |f| Ok(Some(f)))?;
        let Some((simpler, step)) = found else { return Ok((f, steps)) };
        f = super::lowest_terms(line, &simpler)?;
        steps.push(step);
    }
}

/// `x^(k-1) g(x^k)` becomes `g/k`.
fn deflated(line: Univariate, f: &Factored) -> Result<Option<(Factored, Poly)>> {
    let (ring, x, variable) = (line.ring(), line.x, line.ring().variable(line.x));
    let (own, others): (Vec<_>, Vec<_>) = f.factors.iter().partition(|(base, _)| *base == variable);
    let raised = own.iter().map(|power| power.1).sum::<i64>() + 1;
    let exponents = others.iter().flat_map(|(base, _)| base.exponents_of(x));
    let stride = exponents.fold(Integer::ZERO, |stride, e| stride.gcd(&e.into()));
    let Some(k) = stride.gcd(&raised.into()).to_i64().filter(|&k| k > 1 && !stride.is_zero())
    else {
        return Ok(None);
    };
    let lowered = |(base, exponent): &(Poly, i64)| {
        let change = |old: &[u64], new: &mut [u64]| {
            new.copy_from_slice(old);
            new[x] /= k as u64;
        };
        (base.map_exponents(ring.variables(), change), *exponent)
    };
    let mut factors = Vec::from_iter(others.into_iter().map(lowered));
    factors.extend((raised != k).then_some((variable, raised / k - 1)));
    let content = &f.content * Rational::new(1, k);
    Ok(Some((Factored { content, factors }, Poly::variable_power(ring.variables(), x, k as u64))))
}

/// The integrand in powers of its only linear base, or about the mean of the roots of its highest
/// base, if it then has fewer terms.
fn centred(line: Univariate, f: &Factored) -> Result<Option<(Factored, Poly)>> {
    /// A base with two terms, or of a high degree and few terms, only fills in.
    fn may_thin(terms: usize, degree: u64) -> bool {
        degree <= 1 || terms > 2 && 2 * terms as u64 > degree
    }
    let (ring, x) = (line.ring(), line.x);
    let terms = |base: &Poly| if base.degree(x) == 0 { 0 } else { base.collect(x).len() };
    let bases = || f.factors.iter().map(|power| &power.0);
    let is_polynomial = f.factors.iter().all(|(base, e)| *e == 1 || base.degree(x) == 0);
    if is_polynomial || !bases().all(|base| may_thin(terms(base), base.degree(x))) {
        return Ok(None);
    }
    let linear = Vec::from_iter(bases().filter(|base| base.degree(x) == 1));
    let step = match (&linear[..], bases().max_by_key(|base| base.degree(x))) {
        ([only], _) => (*only).clone(),
        ([], Some(base)) if base.degree(x) > 2 => {
            let step = centre(line, base)?;
            if 2 * terms(&line.shifted(base, &step)?.numerator) as u64 > base.degree(x) + 2 {
                return Ok(None);
            }
            step
        }
        _ => return Ok(None),
    };
    let mut moved = Factored::of(ring, &step.coefficient_of(x, 1))?.pow(-1, ring)?;
    moved.content = moved.content * &f.content;
    for (base, exponent) in &f.factors {
        let base = Factored::of_fraction(ring, &line.shifted(base, &step)?)?;
        moved = moved.times(base.pow(*exponent, ring)?);
    }
    let count = |f: &Factored| f.factors.iter().map(|power| terms(&power.0)).sum::<usize>();
    Ok((count(&moved) < count(f)).then_some((moved, step)))
}

/// The linear polynomial that vanishes at the mean of the roots.
fn centre(line: Univariate, f: &Poly) -> Result<Poly> {
    let degree = f.degree(line.x);
    let slope = f.coefficient_of(line.x, degree).scale(&degree.into());
    let linear = line.ring().mul(&slope, &line.ring().variable(line.x))?;
    line.primitive(&(&linear + &f.coefficient_of(line.x, degree - 1)))
}

/// `(b, q, h)` with `a/p = h' b(h)/q(h)`, where `h` has a degree above 1, or else centres `p`.
pub fn through_component(
    line: Univariate,
    a: &Fraction,
    p: &Poly,
) -> Result<Option<(Fraction, Poly, Poly)>> {
    let ring = line.ring();
    let found = |b: Fraction, q: Fraction, h| {
        Ok(Some((line.mul(&b, &q.denominator.into())?, q.numerator, h)))
    };
    for degree in (2..=p.degree(line.x) / 2).rev() {
        if let Some((q, h)) = split(line, &p.clone().into(), degree)?
            && let [quotient, remainder] = line.div_rem(a, &h.derivative(line.x).into())?
            && remainder.numerator.is_zero()
            && let Some(b) = outer(line, &quotient, &h)?
        {
            return found(b, q, h);
        }
    }
    if p.coefficient_of(line.x, p.degree(line.x) - 1).is_zero() {
        return Ok(None);
    }
    let h = centre(line, p)?;
    let below = ring.mul(&a.denominator, &h.coefficient_of(line.x, 1))?;
    let b = line.over(&line.shifted(&a.numerator, &h)?, &below.into())?;
    found(b, line.shifted(p, &h)?, h)
}
