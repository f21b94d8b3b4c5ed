use super::{Newton, System, change_basis};
use crate::chain::{self, Method, Part, Request};
use crate::fraction::Fraction;
use crate::matrix::{self, DetMethod, Matrix};
use crate::testing::{pair, pick, poly, ring};
use crate::{Poly, PolyRing};
use habicht_rings::testing::rounds;
use habicht_rings::{Domain, Random, Result, Ring};

fn in_basis(ring: &PolyRing, poly: &Poly, knots: &[Fraction]) -> Result<Newton<Fraction>> {
    let plain = Newton {
        coefficients: poly.to_dense(0, ring.budget())?.into_iter().map(Fraction::from).collect(),
        knots: Vec::new(),
    };
    if knots.is_empty() {
        return Ok(plain);
    }
    Ok(Newton {
        coefficients: change_basis(ring, &plain, knots)?,
        knots: knots[..poly.degree(0) as usize].to_vec(),
    })
}

/// By Horner's rule; the value must be a polynomial.
fn expanded(ring: &PolyRing, coefficients: &[Fraction], knots: &[Fraction]) -> Result<Poly> {
    let mut sum = Fraction::from(ring.zero());
    for (k, coefficient) in coefficients.iter().enumerate().rev() {
        let minus_knot = knots
            .get(k)
            .map(|knot| Fraction::new(ring.neg(&knot.numerator), knot.denominator.clone()));
        let factor =
            Fraction::sum(ring, minus_knot.into_iter().chain([ring.variable(0).into()]).collect())?;
        sum = Fraction::sum(ring, vec![sum.mul(&factor, ring)?, coefficient.clone()])?;
    }
    ring.div_exact(&sum.numerator, &sum.denominator)
}

#[test]
fn equals_definition_2_in_every_basis() -> Result<()> {
    let random = &mut Random::new(1);
    for _ in 0..rounds(120) {
        let (ring, bits) = (ring(pick(random, &[1, 1, 2]), None), pick(random, &[2, 200]));
        let degree = 1 + random.below(if ring.variables() == 1 { 7 } else { 3 }) as usize;
        let free = |random: &mut Random| poly(&ring, random, 2, 1, 3).coefficient_of(0, 0);
        let leading = ring.add(
            &ring.scale(&ring.variable(ring.variables() - 1).coefficient_of(0, 0), &random.bits(1)),
            &ring.integer(&(random.bits(2) + 1)),
        );
        let roots: Vec<Poly> =
            (0..degree).map(|i| ring.integer(&(random.bits(2) + 4 * i as i64 - 9))).collect();
        let linear: Vec<Poly> =
            roots.iter().map(|root| ring.sub(&ring.variable(0), root)).collect();
        let mut polys = vec![ring.mul(&leading, &ring.product(&linear)?)?];
        for _ in 0..1 + random.below(3) {
            let highest = random.below(degree as u64 + 3);
            polys.push(Poly::from_dense(
                ring.variables(),
                0,
                &(0..=highest)
                    .map(|_| ring.add(&free(random), &ring.integer(&random.signed_bits(bits))))
                    .collect::<Vec<_>>(),
            ));
        }
        let knots: Vec<Fraction> = (0..pick(random, &[0, 10, 10]))
            .map(|_| Fraction::over(free(random), pick(random, &[1, 1, 1, 3]).into()))
            .collect();
        let inputs = polys
            .iter()
            .enumerate()
            .map(|(i, poly)| in_basis(&ring, poly, if i % 2 == 0 { &knots } else { &[] }));
        let system = System::new(&ring, &[], &inputs.collect::<Result<Vec<_>>>()?)?;
        let all = system.principal_coefficients()?;
        assert!(
            all.is_sorted_by(|a, b| (a.0.iter().sum::<usize>(), &a.0) > (b.0.iter().sum(), &b.0))
        );
        for (delta, principal) in (0..5).map(|_| pick(random, &all)) {
            let epsilon = degree - delta.iter().sum::<usize>();
            let at_roots = |poly: &Poly, k: usize| {
                roots
                    .iter()
                    .map(|root| {
                        ring.mul(&ring.pow(root, k as u64)?, &ring.substitute(poly, 0, root)?)
                    })
                    .collect::<Result<Vec<_>>>()
            };
            let mut rows = polys[1..]
                .iter()
                .zip(&delta)
                .flat_map(|(poly, &d)| (0..d).map(move |k| at_roots(poly, k)))
                .collect::<Result<Vec<_>>>()?;
            for k in 0..epsilon {
                rows.push(
                    at_roots(&ring.one(), k)?
                        .iter()
                        .zip(&linear)
                        .map(|(a, b)| ring.mul(a, b))
                        .collect::<Result<_>>()?,
                );
            }
            let det = |rows| matrix::det(&ring, &Matrix::from_rows(rows), Some(DetMethod::Minors));
            let quotient = ring.div_exact(
                &det(rows)?,
                &det((0..degree).map(|k| at_roots(&ring.one(), k)).collect::<Result<_>>()?)?,
            )?;
            let excesses = polys[1..]
                .iter()
                .zip(&delta)
                .filter(|(poly, _)| !poly.is_zero())
                .map(|(poly, &d)| (poly.degree(0) as usize + d) as i64 - degree as i64);
            let exponent = excesses.fold(1 - (degree - epsilon) as i64, i64::max);
            let expected = ring.mul(&quotient, &ring.pow(&leading, exponent.max(0) as u64)?)?;
            assert_eq!(
                expanded(&ring, &system.subresultant(&delta)?, &knots)?,
                expected,
                "{delta:?} {polys:?} {knots:?}"
            );
            assert_eq!(
                expanded(&ring, &[principal], &[])?,
                expected.coefficient_of(0, epsilon as u64),
                "{delta:?} {polys:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn two_polynomials_give_the_classical_subresultant_up_to_sign() -> Result<()> {
    let random = &mut Random::new(2);
    for _ in 0..rounds(100) {
        let ring = ring(
            pick(random, &[1, 2]),
            pick(random, &[None, None, Some(7.into()), Some(12.into())]),
        );
        let (f, g) = pair(&ring, random, 0, 5, 4)?;
        let system =
            System::new(&ring, &[], &[in_basis(&ring, &f, &[])?, in_basis(&ring, &g, &[])?])?;
        let classical = chain::subresultants(
            &ring,
            &f,
            &g,
            0,
            &Request::new(Part::Polynomial, None).by(Method::Determinant),
        )?;
        for (epsilon, expected) in classical[..classical.len() - 1].iter().enumerate() {
            let delta = f.degree(0) as usize - epsilon;
            assert_eq!(
                expanded(&ring, &system.subresultant(&[delta])?, &[])?,
                ring.neg_if(epsilon * delta % 2 == 1, expected.clone())
            );
        }
    }
    Ok(())
}
