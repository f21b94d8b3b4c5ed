//! Lifts the factors of the image at the origin to all variables, by total degree. Nothing here is
//! dense but the main variable, so it suits few terms of high degree.

use super::univariate;
use habicht_poly::{Poly, PolyRing, dense, gcd, subsets};
use habicht_rings::{Domain, Error, GcdDomain, Integer, Product, Result, Ring, primes};

/// The irreducible factors, if the image at the origin keeps the degree, is square-free, and does
/// not split much further than `f`.
pub fn at_origin(ring: &PolyRing, f: &Poly, x: usize) -> Result<Option<Vec<Poly>>> {
    /// Each subset costs a lifting, and `x^120 + y^120 - 1` has 2^15 of them.
    const MOST_IMAGES: usize = 10;
    let image = f.occurring().filter(|&v| v != x).fold(f.clone(), |f, v| f.coefficient_of(v, 0));
    if image.degree(x) < f.degree(x)
        || !ring.gcd(&image, &ring.reduce(image.derivative(x)))?.is_constant()
    {
        return Ok(None);
    }
    let images = univariate::irreducibles(
        ring,
        &primitive_in(ring, &image, x)?.to_univariate(x, ring.budget())?,
    )?;
    let mut images =
        Vec::from_iter(images.into_iter().map(|g| Poly::from_univariate(ring.variables(), x, g)));
    let (mut f, mut found, mut size, mut lifting) = (f.clone(), Vec::new(), 1, None);
    let mut words = (f.height_bits() / 2 + f.leading_coefficient_in(x).height_bits()) / 61 + 1;
    // Small subsets come first, so each find is irreducible.
    'search: while 2 * size <= images.len() {
        if size > 1 && images.len() > MOST_IMAGES {
            return Ok(None);
        }
        for subset in subsets(images.len(), size) {
            ring.budget().check()?;
            let image = ring.product(&Vec::from_iter(subset.iter().map(|&i| images[i].clone())))?;
            loop {
                let start = || match ring.base().is_integers() {
                    true => Lifting::new(
                        ring.with_base(Some(lifting_prime(ring, &f, &images)?.pow(words))),
                        &f,
                        x,
                    ),
                    false => Lifting::new(ring.clone(), &f, x),
                };
                let current = lifting.take().map_or_else(start, Ok)?;
                let Some(multiple) =
                    lifting.insert(current).factor(&image.to_univariate(x, ring.budget())?)?
                else {
                    break;
                };
                let factor = primitive_in(ring, &ring.reduce(multiple), x)?;
                if let Some(quotient) = ring.divide(&f, &factor)? {
                    subset.iter().rev().for_each(|&i| drop(images.remove(i)));
                    found.push(factor);
                    (f, lifting) = (quotient, None);
                    continue 'search;
                }
                // A splitting modulo the prime power that fails over Z may need more digits.
                let enough = 2.0 * (f.log2_norm() + f.degrees().iter().sum::<u64>() as f64 + 1.0);
                if ring.base().is_modular() || 60.0 * words as f64 > enough {
                    break;
                }
                (words, lifting) = (2 * words, None);
            }
        }
        size += 1;
    }
    found.push(f);
    Ok(Some(found))
}

/// The search for a lifting prime starts here, so that each has more than 60 bits.
pub(super) const LIFTING_PRIMES_FROM: i64 = 1 << 61;

/// A prime at which no term of `f` vanishes, so that the degrees of its factors still add up, and
/// at which the factors of its image keep their degrees and stay coprime.
fn lifting_prime(ring: &PolyRing, f: &Poly, factors: &[Poly]) -> Result<Integer> {
    let (mut prime, image) = (Integer::small(LIFTING_PRIMES_FROM), ring.product(factors)?);
    let x = image.main_variable().unwrap_or(0);
    loop {
        prime = primes::next_prime(&prime, ring.budget())?;
        let field = ring.with_base(Some(prime.clone()));
        let reduced = field.reduce(image.clone());
        if field.reduce(f.clone()).len() == f.len()
            && reduced.degree(x) == image.degree(x)
            && field.gcd(&reduced, &field.reduce(reduced.derivative(x)))?.is_constant()
        {
            return Ok(prime);
        }
    }
}

/// A polynomial in a ring with a modulus.
struct Lifting {
    ring: PolyRing,
    x: usize,
    /// The polynomial times its leading coefficient, by total degree in the other variables.
    target: Vec<Poly>,
    leading: Vec<Poly>,
}

impl Lifting {
    fn new(ring: PolyRing, f: &Poly, x: usize) -> Result<Self> {
        let f = ring.reduce(f.clone());
        let leading = f.leading_coefficient_in(x);
        let graded = |f: &Poly| f.graded(|v| v != x, ring.budget());
        Ok(Lifting {
            target: graded(&ring.mul(&f, &leading)?)?,
            leading: graded(&leading)?,
            ring,
            x,
        })
    }

    /// The factor whose image is a multiple of `image`, scaled to have the whole polynomial's
    /// leading coefficient; `None` if there is no such factor. Giving that coefficient to the
    /// factor and to its cofactor makes each step's solution unique.
    fn factor(&self, image: &[Integer]) -> Result<Option<Poly>> {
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
        Ok(Some(ring.lift(&Poly::sum(ring.variables(), &pair[0]))))
    }
}

/// The primitive part in `x`, positive or monic.
pub fn primitive_in(ring: &PolyRing, f: &Poly, x: usize) -> Result<Poly> {
    ring.normalize(ring.div_exact(f, &gcd::content_in(ring, f, x)?)?)
}
