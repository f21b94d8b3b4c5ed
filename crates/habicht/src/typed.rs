//! The main functions on plain integers, with no kernel. Coefficients run from the constant term
//! up.

use habicht_poly::chain::{self, Part, Request};
use habicht_poly::matrix::{self, Matrix};
use habicht_poly::{Poly, PolyRing};
use habicht_rings::{Budget, Integer};
use num_bigint::BigInt;

use crate::{Error, threads};

fn ring(variables: usize) -> PolyRing {
    // A new one for each call would be a twentieth of the smallest.
    thread_local!(static BUDGET: Budget = Budget::default());
    PolyRing::new(variables, None, BUDGET.with(Budget::clone))
}

fn integer<T: Clone + Into<BigInt>>(value: &T) -> Integer {
    Integer::from(value.clone().into())
}

fn polynomial<T: Clone + Into<BigInt>>(coefficients: &[T]) -> Poly {
    Poly::from_univariate(1, 0, coefficients.iter().map(integer))
}

fn coefficients(poly: &Poly) -> Result<Vec<BigInt>, Error> {
    let dense = poly.to_univariate(0, &Budget::default()).map_err(Error::from_inner)?;
    Ok(dense.into_iter().map(Integer::into_bigint).collect())
}

fn constant(poly: &Poly) -> BigInt {
    poly.leading_coefficient().into_bigint()
}

fn chain<T: Clone + Into<BigInt>>(
    f: &[T],
    g: &[T],
    part: Part,
    indices: Option<&[usize]>,
) -> Result<Vec<Poly>, Error> {
    let (f, g) = (polynomial(f), polynomial(g));
    threads::run(|| chain::subresultants(&ring(1), &f, &g, 0, &Request::new(part, indices)))
}

/// The resultant of two polynomials, given by their coefficients from the constant term up.
/// It is 0 if one of them is.
///
/// ```
/// assert_eq!(habicht::resultant(&[-1, 0, 1], &[-4, 0, 1])?, 9.into());
/// # Ok::<(), habicht::Error>(())
/// ```
pub fn resultant<T: Clone + Into<BigInt>>(f: &[T], g: &[T]) -> Result<BigInt, Error> {
    let (f, g) = (polynomial(f), polynomial(g));
    Ok(constant(&threads::run(|| chain::resultant(&ring(1), &f, &g, 0, None))?))
}

/// The principal subresultant coefficients, from the resultant up to the index of the lower degree.
/// A zero polynomial is an error.
///
/// ```
/// assert_eq!(habicht::subresultants(&[-1, 0, 1], &[-4, 0, 1])?, [9, 0, 1].map(Into::into));
/// # Ok::<(), habicht::Error>(())
/// ```
pub fn subresultants<T: Clone + Into<BigInt>>(f: &[T], g: &[T]) -> Result<Vec<BigInt>, Error> {
    Ok(chain(f, g, Part::Principal, None)?.iter().map(constant).collect())
}

/// The subresultant polynomials for the same indices as [`subresultants`]; a zero one has no
/// coefficients. For equal degrees the last is `g` itself, where the language divides `g` by its
/// leading coefficient.
///
/// ```
/// let chain = habicht::subresultant_polynomials(&[-1, 0, 1], &[-4, 0, 1])?;
/// assert_eq!(chain[1], [(-3).into()]);
/// # Ok::<(), habicht::Error>(())
/// ```
pub fn subresultant_polynomials<T: Clone + Into<BigInt>>(
    f: &[T],
    g: &[T],
) -> Result<Vec<Vec<BigInt>>, Error> {
    chain(f, g, Part::Polynomial, None)?.iter().map(coefficients).collect()
}

/// The polynomials `(u, v)` of least degree for which `u f + v g` is the subresultant polynomial of
/// this index, which must be below both degrees.
///
/// ```
/// let (u, v) = habicht::cofactors(&[-1, 0, 1], &[-4, 0, 1], 0)?;
/// assert_eq!((u, v), (vec![3.into()], vec![(-3).into()]));
/// # Ok::<(), habicht::Error>(())
/// ```
pub fn cofactors<T: Clone + Into<BigInt>>(
    f: &[T],
    g: &[T],
    index: usize,
) -> Result<(Vec<BigInt>, Vec<BigInt>), Error> {
    let pair = chain(f, g, Part::Cofactors, Some(&[index]))?;
    Ok((coefficients(&pair[0])?, coefficients(&pair[1])?))
}

/// The determinant of a square matrix, given by its rows.
///
/// ```
/// assert_eq!(habicht::det(&[[1, 2], [3, 4]])?, (-2).into());
/// assert!(habicht::det(&[[1, 2]]).is_err());
/// # Ok::<(), habicht::Error>(())
/// ```
pub fn det<T: Clone + Into<BigInt>>(rows: &[impl AsRef<[T]>]) -> Result<BigInt, Error> {
    if rows.iter().any(|row| row.as_ref().len() != rows.len()) {
        return Err(Error::Invalid("The matrix is not square.".to_owned()));
    }
    let entries = Matrix::from_fn(rows.len(), rows.len(), |i, j| {
        Poly::constant(0, integer(&rows[i].as_ref()[j]))
    });
    Ok(constant(&threads::run(|| matrix::det(&ring(0), &entries, None))?))
}
