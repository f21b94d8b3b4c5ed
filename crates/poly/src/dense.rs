//! Dense polynomials in one variable over any ring: coefficient vectors from the constant term
//! up, with no zero at the end. Products are [`Ring::convolve`].

use habicht_rings::{Domain, Error, Field, GcdDomain, Integer, Product, Result, Ring};

/// Removes zeros from the top.
pub fn trimmed<R: Ring>(ring: &R, mut a: Vec<R::Elem>) -> Vec<R::Elem> {
    a.truncate(a.iter().rposition(|c| !ring.is_zero(c)).map_or(0, |top| top + 1));
    a
}

pub fn add<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let sums = long.iter().zip(short).map(|(a, b)| ring.add(a, b));
    trimmed(ring, sums.chain(long[short.len()..].iter().cloned()).collect())
}

pub fn sub<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    let zero = ring.zero();
    let entry = |i| ring.sub(a.get(i).unwrap_or(&zero), b.get(i).unwrap_or(&zero));
    trimmed(ring, (0..a.len().max(b.len())).map(entry).collect())
}

pub fn neg_if<R: Ring>(ring: &R, negate: bool, a: Vec<R::Elem>) -> Vec<R::Elem> {
    a.into_iter().map(|c| ring.neg_if(negate, c)).collect()
}

pub fn scale<R: Ring>(ring: &R, a: &[R::Elem], factor: &R::Elem) -> Result<Vec<R::Elem>> {
    Ok(trimmed(ring, a.iter().map(|c| ring.mul(c, factor)).collect::<Result<_>>()?))
}

pub fn mul<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Result<Vec<R::Elem>> {
    Ok(trimmed(ring, ring.convolve(a, b)?))
}

pub fn derivative<R: Ring>(ring: &R, a: &[R::Elem]) -> Result<Vec<R::Elem>> {
    let terms =
        a.iter().enumerate().skip(1).map(|(i, c)| ring.mul(c, &ring.integer(&Integer::from(i))));
    Ok(trimmed(ring, terms.collect::<Result<_>>()?))
}

pub fn evaluate<R: Ring>(ring: &R, a: &[R::Elem], point: &R::Elem) -> Result<R::Elem> {
    a.iter().rev().try_fold(ring.zero(), |sum, c| Ok(ring.add(&ring.mul(&sum, point)?, c)))
}

pub fn monic<R: Field>(field: &R, a: &[R::Elem]) -> Result<Vec<R::Elem>> {
    a.last().map_or(Ok(Vec::new()), |leading| field.div_exact_all(a, leading))
}

/// The gcd of the coefficients.
pub fn content<R: GcdDomain>(ring: &R, a: &[R::Elem]) -> Result<R::Elem> {
    let mut by_size: Vec<&R::Elem> = a.iter().filter(|c| !ring.is_zero(c)).collect();
    by_size.sort_by_key(|c| ring.size(c));
    let mut content = ring.zero();
    for coefficient in by_size {
        content = ring.gcd(&content, coefficient)?;
        if ring.is_one(&content) {
            break;
        }
    }
    Ok(content)
}

/// A quotient and a remainder.
pub type Division<E> = (Vec<E>, Vec<E>);

/// Division with remainder. The leading coefficient of `b` must be a unit.
pub fn div_rem<R: Field>(field: &R, a: &[R::Elem], b: &[R::Elem]) -> Result<Division<R::Elem>> {
    let inverse = field.inverse(b.last().ok_or(Error::DivisionByZero)?)?;
    long_division(field, a, b, &|c| field.mul(c, &inverse).map(Some))?.ok_or(Error::DivisionByZero)
}

/// The quotient, if `b` divides `a`.
pub fn divide<R: Domain>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Result<Option<Vec<R::Elem>>> {
    let Some(leading) = b.last() else { return Ok(None) };
    let division = match ring.divide(&ring.one(), leading)? {
        Some(inverse) => long_division(ring, a, b, &|c| ring.mul(c, &inverse).map(Some))?,
        None => long_division(ring, a, b, &|c| ring.divide(c, leading))?,
    };
    Ok(division.filter(|(_, remainder)| remainder.is_empty()).map(|(quotient, _)| quotient))
}

/// Divides a coefficient by the divisor's leading one, if it can.
type ByLeading<'a, E> = &'a dyn Fn(&E) -> Result<Option<E>>;

fn long_division<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    by_leading: ByLeading<R::Elem>,
) -> Result<Option<Division<R::Elem>>> {
    let degree = b.len() - 1;
    if a.len() <= degree {
        return Ok(Some((Vec::new(), a.to_vec())));
    }
    let mut quotient = a[degree..].to_vec();
    if !solve_from_top(ring, &mut quotient, b, by_leading)? {
        return Ok(None);
    }
    let mut low = ring.convolve(&quotient[..quotient.len().min(degree)], &b[..degree])?;
    low.truncate(degree);
    Ok(Some((quotient, sub(ring, &a[..degree], &low))))
}

/// Turns the top coefficients of a dividend into the quotient's, by halves, so that most of the
/// work is in fast products.
fn solve_from_top<R: Ring>(
    ring: &R,
    top: &mut [R::Elem],
    b: &[R::Elem],
    by_leading: ByLeading<R::Elem>,
) -> Result<bool> {
    ring.budget().check()?;
    let (length, degree) = (top.len(), b.len() - 1);
    if length <= ring.budget().cutoffs().schoolbook_quotient.max(1) {
        for k in (0..length).rev() {
            let known = top[k + 1..].iter().zip(b[..degree].iter().rev());
            let products: Vec<_> = known.map(|(q, b)| Product::plus(q, b)).collect();
            let rest = ring.sub(&top[k], &ring.sum_of_products(&products)?);
            let Some(coefficient) = by_leading(&rest)? else { return Ok(false) };
            top[k] = coefficient;
        }
        return Ok(true);
    }
    let (low, high) = top.split_at_mut(length / 2);
    if !solve_from_top(ring, high, b, by_leading)? {
        return Ok(false);
    }
    let reach = degree.min(length - 1);
    let effect = ring.convolve(&high[..high.len().min(reach)], &b[degree - reach..degree])?;
    for (c, change) in low.iter_mut().rev().zip(effect[..reach].iter().rev()) {
        *c = ring.sub(c, change);
    }
    solve_from_top(ring, low, b, by_leading)
}

#[cfg(test)]
mod tests {
    use super::*;
    use habicht_rings::testing::rounds;
    use habicht_rings::{Budget, Modulus, Random, WordResidues};

    #[test]
    fn division_recovers_a_planted_quotient_and_remainder() -> Result<()> {
        let random = &mut Random::new(1);
        let field = WordResidues { modulus: Modulus::new(65537), budget: Budget::default() };
        for _ in 0..rounds(100) {
            let lengths = [random.below(300), 1 + random.below(200)];
            let [q, b] =
                lengths.map(|n| (0..n).map(|_| 1 + random.below(65536)).collect::<Vec<_>>());
            let r: Vec<u64> = (1..b.len()).map(|_| 1 + random.below(9)).collect();
            assert_eq!(div_rem(&field, &add(&field, &mul(&field, &q, &b)?, &r), &b)?, (q, r));
        }
        Ok(())
    }
}
