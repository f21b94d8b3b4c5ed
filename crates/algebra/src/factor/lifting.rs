//! Lifts a splitting of one univariate image to all variables, by total degree.

use habicht_poly::{Poly, PolyBuilder, PolyRing, dense, gcd};
use habicht_rings::{Domain, Error, Integer, Product, Result, Ring, with_residues};

/// A polynomial with the evaluation point moved to the origin, in a ring with a modulus.
pub struct Lifting<'a> {
    ring: PolyRing,
    x: usize,
    point: &'a [Integer],
    /// The polynomial times its leading coefficient, by total degree in the other variables.
    target: Vec<Poly>,
    leading: Vec<Poly>,
}

/// The polynomial at `x + sign point`.
fn shifted(ring: &PolyRing, f: &Poly, point: &[Integer], sign: i64) -> Result<Poly> {
    let mut moved = point.iter().enumerate().filter(|(_, value)| !value.is_zero());
    moved.try_fold(f.clone(), |f, (v, value)| {
        with_residues!(
            ring.scalars(),
            |field| shifted_in(field, &f, v, &(value * sign)),
            Err(Error::DivisionByZero)
        )
    })
}

/// Shifts one variable, as a dense polynomial for each monomial in the others.
fn shifted_in<R: Ring<Elem: Into<Integer>>>(
    ring: &R,
    f: &Poly,
    variable: usize,
    by: &Integer,
) -> Result<Poly> {
    let (by, mut places) = (ring.integer(by), Vec::from_iter(0..f.variables()));
    ring.budget().check_degree(f.degree(variable) as f64)?;
    places.swap(0, variable);
    let mut written = 0;
    let (f, mut result, mut row) =
        (f.rename(places.len(), &places), PolyBuilder::new(places.len()), Vec::new());
    for (term, coefficient) in f.coefficients().iter().enumerate() {
        row.resize(f.exponent(term, 0) as usize, ring.zero());
        row.push(ring.integer(coefficient));
        if term + 1 < f.len() && f.exponents(term).skip(1).eq(f.exponents(term + 1).skip(1)) {
            continue;
        }
        for start in (0..row.len() - 1).rev() {
            ring.budget().check()?;
            for i in start..row.len() - 1 {
                row[i] = ring.add(&row[i], &ring.mul(&by, &row[i + 1])?);
            }
        }
        let others = Vec::from_iter(places.iter().copied().zip(f.exponents(term)).skip(1));
        (0..).zip(row.drain(..)).for_each(|(e, c)| {
            result.push(others.iter().copied().chain([(variable, e)]), c.into())
        });
        written += f.exponent(term, 0) + 1;
        ring.budget().check_terms(written as f64)?;
    }
    Ok(result.finish())
}

impl<'a> Lifting<'a> {
    pub fn new(ring: PolyRing, f: &Poly, x: usize, point: &'a [Integer]) -> Result<Self> {
        let f = shifted(&ring, &ring.reduce(f.clone()), point, 1)?;
        let leading = f.leading_coefficient_in(x);
        let graded = |f: &Poly| f.graded(|v| v != x, ring.budget());
        Ok(Lifting {
            target: graded(&ring.mul(&f, &leading)?)?,
            leading: graded(&leading)?,
            ring,
            x,
            point,
        })
    }

    /// The factor whose image is a multiple of `image`, scaled to have the whole polynomial's
    /// leading coefficient; `None` if there is no such factor. Giving that coefficient to the
    /// factor and to its cofactor makes each step's solution unique.
    pub fn factor(&self, image: &[Integer]) -> Result<Option<Poly>> {
        let (ring, x, budget) = (&self.ring, self.x, self.ring.budget());
        let field = ring.base().residues(budget).ok_or(Error::DivisionByZero)?;
        let sparse = |f: &[Integer]| Poly::from_univariate(ring.variables(), x, f.to_vec());
        let g = dense::monic(&field, &field.elements(image))?;
        let g = dense::scale(&field, &g, &self.leading[0].leading_coefficient())?;
        let h = dense::div_rem(&field, &self.target[0].to_univariate(x, budget)?, &g)?.0;
        // Row i solves a h + b g = x^i; multiplying by x and reducing gives the next row.
        let [_, mut b, mut a] = gcd::extended_over_field(&field, &g, &h)?;
        let mut solutions = Vec::new();
        budget.check_terms(((g.len() + h.len()) as f64).powi(2))?;
        for _ in 2..g.len() + h.len() {
            solutions.push([sparse(&a), sparse(&b)]);
            [a, b] = [a, b].map(|f| dense::trimmed(&field, [vec![Integer::ZERO], f].concat()));
            let overflow;
            (overflow, a) = dense::div_rem(&field, &a, &g)?;
            b = dense::add(&field, &b, &dense::mul(&field, &overflow, &h)?);
        }
        let tops = [&g, &h].map(|f| Poly::variable_power(ring.variables(), x, f.len() as u64 - 1));
        let (mut pair, mut degrees) = ([vec![sparse(&g)], vec![sparse(&h)]], [0, 0]);
        for k in 1..self.target.len() {
            for (parts, top) in pair.iter_mut().zip(&tops) {
                parts
                    .push(self.leading.get(k).map_or(Ok(ring.zero()), |part| ring.mul(part, top))?);
            }
            let products =
                Vec::from_iter((0..=k).map(|i| Product::plus(&pair[0][i], &pair[1][k - i])));
            let error = ring.sub(&self.target[k], &ring.sum_of_products(&products)?).collect(x);
            for side in 0..2 {
                let products = Vec::from_iter(
                    error.iter().map(|(i, c)| Product::plus(c, &solutions[*i as usize][side])),
                );
                pair[side][k] = ring.add(&pair[side][k], &ring.sum_of_products(&products)?);
                degrees[side] = if pair[side][k].is_zero() { degrees[side] } else { k };
            }
            if degrees[0] + degrees[1] >= self.target.len() {
                return Ok(None);
            }
        }
        Ok(Some(ring.lift(&shifted(ring, &Poly::sum(ring.variables(), &pair[0]), self.point, -1)?)))
    }
}

/// The primitive part in `x`, positive or monic.
pub fn primitive_in(ring: &PolyRing, f: &Poly, x: usize) -> Result<Poly> {
    ring.normalize(ring.div_exact(f, &gcd::content_in(ring, f, x)?)?)
}
