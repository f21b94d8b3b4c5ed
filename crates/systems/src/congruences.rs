//! Polynomial equations modulo any number: by bases modulo each prime, Hensel's lemma for its
//! powers, and the remainder theorem.

use crate::basis::rational_basis;
use crate::lift::compacted;
use crate::order::Order;
use habicht_algebra::factor::factor;
use habicht_poly::order::NamedOrder;
use habicht_poly::{Poly, PolyRing};
use habicht_rings::{Base, Error, Integer, Result, Ring, primes};

type Points = Vec<Vec<Integer>>;

/// The zeros modulo the prime of the ring, of polynomials in its first `count` variables.
fn modulo_prime(ring: &PolyRing, polys: &[Poly], count: usize, p: &Integer) -> Result<Points> {
    let order = Order::default().then(NamedOrder::Lexicographic, &Vec::from_iter(0..count));
    let basis = match polys.iter().any(|f| !f.is_constant()) {
        true => rational_basis(ring, polys, &order)?,
        false => polys.iter().filter(|f| !f.is_zero()).cloned().collect(),
    };
    if basis.iter().any(Poly::is_constant) {
        return Ok(Vec::new());
    }
    let Some(x) = count.checked_sub(1) else { return Ok(vec![Vec::new()]) };
    let values = match basis.first().filter(|f| f.occurring().eq([x])) {
        Some(f) => {
            let linear = factor(ring, f)?.factors.into_iter().filter(|own| own.0.degree(x) == 1);
            let root =
                |(f, _): (Poly, i64)| (-f.coefficient_of(x, 0).leading_coefficient()).mod_floor(p);
            Vec::from_iter(linear.map(root))
        }
        None => {
            ring.budget().check_list_length(p.to_f64())?;
            (0..p.to_u64().unwrap_or(0)).map(Integer::from).collect()
        }
    };
    let mut points = Vec::new();
    for value in values {
        let rest = basis.iter().map(|f| ring.substitute(f, x, &ring.integer(&value)));
        for mut point in modulo_prime(ring, &rest.collect::<Result<Vec<_>>>()?, x, p)? {
            point.push(value.clone());
            points.push(point);
        }
        ring.budget().check_list_length(points.len() as f64)?;
    }
    Ok(points)
}

/// Each digit after the first solves a linear system modulo the prime.
fn modulo_power(ring: &PolyRing, polys: &[Poly], p: &Integer, exponent: u64) -> Result<Points> {
    let (field, count) = (ring.with_base(Base::modulo(p.clone())), ring.variables());
    let reduced = Vec::from_iter(polys.iter().map(|f| field.reduce(f.clone())));
    let (mut points, mut power) = (modulo_prime(&field, &reduced, count, p)?, p.clone());
    for _ in 1..exponent {
        for point in std::mem::take(&mut points) {
            let values = Vec::from_iter(point.iter().map(|x| x.clone().into()).enumerate());
            let at = |f: &Poly| Ok::<_, Error>(ring.evaluate(f, &values)?.0.leading_coefficient());
            let linear = |f: &Poly| {
                let slope = |x: usize| Ok(ring.variable(x).scale(&at(&f.derivative(x))?));
                let mut terms = (0..count).map(slope).collect::<Result<Vec<_>>>()?;
                terms.push(ring.integer(&at(f)?.div_exact(&power)));
                Ok(field.reduce(Poly::sum(count, &terms)))
            };
            let system = polys.iter().map(linear).collect::<Result<Vec<_>>>()?;
            for digits in modulo_prime(&field, &system, count, p)? {
                points
                    .push(point.iter().zip(digits).map(|(x, digit)| x + digit * &power).collect());
            }
            ring.budget().check_list_length(points.len() as f64)?;
        }
        power *= p;
    }
    Ok(points)
}

/// All solutions modulo `modulus` in ascending order, for integer polynomials in the unknowns.
pub fn solve(
    ring: &PolyRing,
    polys: &[Poly],
    unknowns: &[usize],
    modulus: &Integer,
) -> Result<Points> {
    let (ring, polys) =
        (ring.over_integers().with_variables(unknowns.len()), compacted(polys, unknowns));
    let (mut points, mut product) = (vec![vec![Integer::ZERO; unknowns.len()]], Integer::ONE);
    for (p, exponent) in primes::factor(modulus, u64::MAX, ring.budget())? {
        let (own, power) = (modulo_power(&ring, &polys, &p, exponent)?, p.pow(exponent));
        ring.budget().check_list_length(points.len() as f64 * own.len() as f64)?;
        let inverse = product.mod_inverse(&power).ok_or(Error::DivisionByZero)?;
        let joined =
            |(a, b): (&Integer, &Integer)| a + ((b - a) * &inverse).mod_floor(&power) * &product;
        for old in std::mem::take(&mut points) {
            ring.budget().check()?;
            points.extend(own.iter().map(|new| Vec::from_iter(old.iter().zip(new).map(joined))));
        }
        product *= power;
    }
    points.sort();
    Ok(points)
}

#[cfg(test)]
mod tests {
    use super::*;
    use habicht_poly::testing::{pick, poly, ring};
    use habicht_rings::{Random, Rational, testing::rounds};

    #[test]
    fn agrees_with_trying_every_point() -> Result<()> {
        let (plane, random) = (ring(2, None), &mut Random::new(1));
        for _ in 0..rounds(120) {
            let n: i64 = pick(random, &[2, 3, 4, 7, 8, 9, 12, 16, 18]);
            let polys =
                Vec::from_iter((0..=random.below(2)).map(|_| poly(&plane, random, 3, 3, 3)));
            let mut expected = Vec::new();
            for point in (0..n * n).map(|k| [k / n, k % n]) {
                let values = Vec::from_iter(point.map(Rational::from).into_iter().enumerate());
                let value = |f| plane.evaluate(f, &values).unwrap().0.leading_coefficient();
                if polys.iter().all(|f| value(f).mod_floor(&n.into()).is_zero()) {
                    expected.push(point.map(Integer::from).to_vec());
                }
            }
            assert_eq!(solve(&plane, &polys, &[0, 1], &n.into())?, expected, "{polys:?} {n}");
        }
        Ok(())
    }
}
