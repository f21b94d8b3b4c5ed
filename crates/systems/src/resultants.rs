//! Resultants of several polynomials, as determinants.

use crate::basis::basis;
use crate::lift::{Primes, occurring};
use crate::monomials::{self, Id, Monomials};
use crate::order::Order;
use habicht_algebra::coefficients::Coefficients;
use habicht_poly::matrix::{Matrix, det, solve};
use habicht_poly::order::NamedOrder;
use habicht_poly::{Poly, PolyRing};
use habicht_rings::{Domain, Error, Result, Ring, combinatorics};
use hashbrown::HashMap;

/// The monomials in `variables`, each as its exponents in their order, with their coefficients.
fn terms(poly: &Poly, variables: &[usize]) -> Result<Vec<(Vec<u32>, Poly)>> {
    let term = |(monomial, coefficient): (Poly, Poly)| {
        let all = monomials::of_terms(&monomial)?.remove(0);
        Ok((variables.iter().map(|&x| all[x]).collect(), coefficient))
    };
    poly.collect_all(|v| variables.contains(&v)).into_iter().map(term).collect()
}

/// The total degree in some variables.
pub fn degree_in(poly: &Poly, variables: &[usize]) -> u64 {
    let degree =
        |term| variables.iter().fold(0, |sum, &x| poly.exponent(term, x).saturating_add(sum));
    (0..poly.len()).map(degree).max().unwrap_or(0)
}

/// The monomials of one degree.
fn of_degree(variables: usize, degree: u32) -> Monomials {
    let (mut all, mut exponents) = (Monomials::new(variables), vec![0; variables]);
    exponents[0] = degree;
    loop {
        all.insert(&exponents);
        let Some(i) = exponents[..variables - 1].iter().rposition(|&e| e > 0) else { return all };
        let last = std::mem::take(&mut exponents[variables - 1]);
        (exponents[i], exponents[i + 1]) = (exponents[i] - 1, last + 1);
    }
}

/// The resultant of as many forms as variables, or of one more polynomial, which a last variable
/// makes homogeneous. That of the powers of the variables is 1 (F. S. Macaulay, "Some formulae in
/// elimination"). Where his minor vanishes, a new variable is added to both diagonals (J. Canny,
/// "Generalised characteristic polynomials").
pub fn macaulay(ring: &PolyRing, polys: &[Poly], variables: &[usize]) -> Result<Poly> {
    let (count, budget, exact) = (polys.len(), ring.budget(), ring.over_integers());
    let degrees = Vec::from_iter(polys.iter().map(|f| degree_in(f, variables)));
    let mut forms = polys.iter().map(|f| terms(f, variables)).collect::<Result<Vec<_>>>()?;
    for (form, &degree) in forms.iter_mut().zip(&degrees) {
        for (exponents, _) in form {
            match (degree - monomials::degree(exponents)) as u32 {
                lacking if count > variables.len() => exponents.push(lacking),
                0 => {}
                _ => {
                    return Err(Error::invalid(
                        "homog",
                        "With as many polynomials as variables, each must be homogeneous in them.",
                    ));
                }
            }
        }
    }
    if polys.iter().any(Poly::is_zero) {
        return Ok(ring.zero());
    } else if let Some(i) = degrees.iter().position(|&degree| degree == 0) {
        let mut others = degrees.iter().enumerate().filter(|own| own.0 != i);
        let exponent = others.try_fold(1u64, |all, own| all.checked_mul(*own.1));
        return ring.pow(&polys[i], exponent.unwrap_or(u64::MAX));
    }
    let critical = degrees.iter().map(|degree| degree - 1).sum::<u64>() + 1;
    monomials::check_degree(critical)?;
    let size =
        combinatorics::binomial(&(critical + count as u64 - 1).into(), count as u64 - 1, budget)?;
    budget.check_bytes(64.0 * size.to_f64().powi(2))?;
    let all = of_degree(count, critical as u32);
    let (mut matrix, mut repeated) =
        (Matrix::from_fn(all.len(), all.len(), |_, _| ring.zero()), vec![]);
    for row in 0..all.len() {
        budget.check()?;
        let mut factor = all.get(row as Id).to_vec();
        let fitting = Vec::from_iter((0..count).filter(|&i| u64::from(factor[i]) >= degrees[i]));
        repeated.extend((fitting.len() > 1).then_some(row));
        factor[fitting[0]] -= degrees[fitting[0]] as u32;
        for (exponents, coefficient) in &forms[fitting[0]] {
            let product = Vec::from_iter(exponents.iter().zip(&factor).map(|(a, b)| a + b));
            all.find(&product)
                .into_iter()
                .for_each(|j| matrix[row][j as usize] = coefficient.clone());
        }
    }
    let minor = |matrix: &Matrix<Poly>| {
        let size = repeated.len();
        let part = Matrix::from_fn(size, size, |i, j| matrix[repeated[i]][repeated[j]].clone());
        if size == 0 { Ok(ring.one()) } else { det(&exact, &part, None) }
    };
    let mut below = minor(&matrix)?;
    if !below.is_zero() {
        return Ok(ring.reduce(exact.div_exact(&det(&exact, &matrix, None)?, &below)?));
    }
    // The entries are free of the variables, so one of those serves.
    let s = variables[0];
    (0..all.len()).for_each(|i| matrix[i][i] = &matrix[i][i] + &ring.variable(s));
    below = minor(&matrix)?;
    let lowest = below.low_degrees()[s];
    let above = det(&exact, &matrix, None)?.coefficient_of(s, lowest);
    Ok(ring.reduce(exact.div_exact(&above, &below.coefficient_of(s, lowest))?))
}

/// The coefficients of Dixon's polynomial, by the monomials in the variables and in their copies.
fn dixon_matrix(ring: &PolyRing, polys: &[Poly], variables: &[usize]) -> Result<Matrix<Poly>> {
    let (old, wider) = (ring.variables(), ring.with_variables(ring.variables() + variables.len()));
    let mut places = Vec::from_iter(0..wider.variables());
    let mut previous = Vec::from_iter(polys.iter().map(|f| f.rename(places.len(), &places[..old])));
    let mut rows = vec![previous.clone()];
    for (copy, &x) in (old..).zip(variables) {
        places[x] = copy;
        let next = Vec::from_iter(polys.iter().map(|f| f.rename(places.len(), &places[..old])));
        let step = wider.sub(&wider.variable(x), &wider.variable(copy));
        let slopes =
            previous.iter().zip(&next).map(|(a, b)| wider.div_exact(&wider.sub(a, b), &step));
        rows.push(slopes.collect::<Result<_>>()?);
        previous = next;
    }
    let whole = det(&wider, &Matrix::from_rows(rows), None)?;
    let mut columns = HashMap::new();
    let parts = whole.collect_all(|v| variables.contains(&v));
    // The first column is that of 1, even if it is empty.
    let skipped = usize::from(parts.first().is_some_and(|own| !own.0.is_constant()));
    for (monomial, _) in parts {
        columns.insert(monomial, skipped + columns.len());
    }
    let row = |(_, part): (Poly, Poly)| {
        let (mut row, same) =
            (vec![ring.zero(); skipped + columns.len()], Vec::from_iter(0..places.len()));
        for (monomial, coefficient) in part.collect_all(|v| variables.contains(&v)) {
            row[columns[&monomial]] = coefficient.rename(old, &same);
        }
        row
    };
    Ok(Matrix::from_rows(whole.collect_all(|v| v >= old).into_iter().map(row).collect()))
}

/// A multiple of the resultant of one more polynomial than variables: a largest nonzero minor of
/// Dixon's matrix (D. Kapur, T. Saxena and L. Yang, "Algebraic and geometric reasoning using Dixon
/// resultants"). Where their condition fails, an eliminant supplies the factors that the minor
/// lacks. It is zero if the polynomials have a common zero for general parameters.
pub fn dixon(coefficients: &Coefficients, polys: &[Poly], variables: &[usize]) -> Result<Poly> {
    let ring = coefficients.ring();
    let matrix = dixon_matrix(ring, polys, variables)?;
    if matrix.height() == 0 {
        return Ok(ring.zero());
    }
    let (random, mut values) = (&mut Primes::for_input(polys, ring.budget()).random, Vec::new());
    for v in occurring(polys).into_iter().filter(|v| !variables.contains(v)) {
        let is_free = coefficients.is_independent(v) && ring.base().is_integers();
        values.extend(is_free.then(|| (v, random.bits(62).into())));
    }
    let sample =
        |f: &Poly| if values.is_empty() { Ok(f.clone()) } else { Ok(ring.evaluate(f, &values)?.0) };
    let image = matrix.try_map(sample)?;
    let columns = solve::row_reduce(coefficients, &image, image.width())?.pivots;
    if columns.len() == matrix.height().max(matrix.width()) {
        return det(ring, &matrix, None);
    }
    let order = Order::default().then(NamedOrder::DegreeReverseLexicographic, variables);
    let samples = polys.iter().map(sample).collect::<Result<Vec<_>>>()?;
    if basis(coefficients, &samples, variables, &order)? != [ring.one()] || columns.is_empty() {
        return Ok(ring.zero());
    }
    let narrow =
        Matrix::from_fn(columns.len(), image.height(), |j, i| image[i][columns[j]].clone());
    let rows = solve::row_reduce(coefficients, &narrow, narrow.width())?.pivots;
    let entry = |i: usize, j: usize| matrix[rows[i]][columns[j]].clone();
    let minor = det(ring, &Matrix::from_fn(rows.len(), rows.len(), entry), None)?;
    // A common zero lowers the rank only if the column of 1 is independent of the others.
    let width = image.width();
    let turned = Matrix::from_fn(image.height(), width, |i, j| image[i][(j + 1) % width].clone());
    if solve::row_reduce(coefficients, &turned, width)?.pivots.contains(&(width - 1)) {
        return Ok(minor);
    }
    let mut parameters = occurring(polys);
    parameters.retain(|&v| !variables.contains(&v) && !coefficients.is_numeric(v));
    let order = order.then(NamedOrder::DegreeReverseLexicographic, &parameters);
    let least =
        basis(coefficients, polys, &[variables, &parameters[..]].concat(), &order)?.remove(0);
    let [_, _, lacking] = habicht_poly::gcd::cofactors(ring, &minor, &least)?;
    ring.mul(&minor, &lacking)
}

#[cfg(test)]
mod tests {
    use super::*;
    use habicht_poly::chain;
    use habicht_poly::testing::{poly, ring};
    use habicht_rings::{Random, testing::rounds};

    #[test]
    fn macaulay_is_sylvester_for_two_and_multiplicative_for_three() -> Result<()> {
        let (plane, random) = (ring(2, None), &mut Random::new(1));
        for _ in 0..rounds(60) {
            let [f, g] = [0; 2].map(|_| poly(&plane, random, 4, 3, 4));
            assert_eq!(
                macaulay(&plane, &[f.clone(), g.clone()], &[0])?,
                chain::resultant(&plane, &f, &g, 0, None)?
            );
            // So few terms often make the minor vanish.
            let [a, b, c, d] = [0; 4].map(|_| poly(&plane, random, 4, 1, 4));
            let with = |f: &Poly| macaulay(&plane, &[a.clone(), f.clone(), b.clone()], &[0, 1]);
            assert_eq!(with(&plane.mul(&c, &d)?)?, plane.mul(&with(&c)?, &with(&d)?)?);
        }
        Ok(())
    }

    #[test]
    fn dixon_vanishes_at_a_planted_zero() -> Result<()> {
        let (space, random, mut nonzero) = (ring(3, None), &mut Random::new(2), 0);
        for round in 0..rounds(300) {
            // With the parameter at 0, all vanish at one point.
            let (x, terms) = (round as i64 % 3, 2 + round % 6);
            let planted = |f: Poly| {
                Ok(&f
                    - &space.evaluate(&f, &[(0, x.into()), (1, (x * x).into()), (2, 0.into())])?.0)
            };
            let polys = (0..3)
                .map(|_| planted(poly(&space, random, terms as _, 2, 4)))
                .collect::<Result<Vec<_>>>()?;
            let found = dixon(&Coefficients::new(space.clone()), &polys, &[0, 1])?;
            assert!(found.coefficient_of(2, 0).is_zero(), "{polys:?}");
            nonzero += usize::from(!found.is_zero());
        }
        assert!(nonzero > rounds(20));
        Ok(())
    }
}
