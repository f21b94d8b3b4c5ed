use super::{LinearPower, applies, bernstein_coefficients, subresultants};
use crate::chain::{self, Method, Part, Request};
use crate::quotient::Quotient;
use crate::testing::{pick, ring};
use crate::{Poly, PolyRing};
use habicht_rings::{Integer, Random, Result, Ring};

fn compare(ring: &PolyRing, f: &LinearPower, g: &LinearPower) -> Result<()> {
    let quotient = Quotient { ring, relations: &[] };
    let (expanded_f, expanded_g) = (f.expand(&quotient, 0)?, g.expand(&quotient, 0)?);
    for part in [Part::Principal, Part::Polynomial, Part::Cofactors] {
        let request = Request::new(part, None);
        let expected = chain::subresultants(
            ring,
            &expanded_f,
            &expanded_g,
            0,
            &request.by(Method::Determinant),
        )?;
        assert_eq!(
            subresultants(ring, f, g, 0, &request)?,
            expected,
            "{part:?} {f:?} {g:?} {:?}",
            ring.base().modulus()
        );
        for (j, expected) in expected.chunks(part.arity()).enumerate() {
            assert_eq!(subresultants(ring, f, g, 0, &Request::new(part, Some(&[j])))?, expected);
        }
        let is_prime_power =
            [f, g].iter().any(|p| ring.base().modulus() == Some(&p.exponent.into()));
        if ring.variables() == 1 || !is_prime_power {
            let plan = chain::plan(ring, &expanded_f, &expanded_g, 0, &request)?;
            assert_eq!(plan.method(), Some(Method::Jacobi));
        }
        assert_eq!(chain::subresultants(ring, &expanded_f, &expanded_g, 0, &request)?, expected);
    }
    Ok(())
}

fn sample(ring: &PolyRing, random: &mut Random, exponent: u64) -> LinearPower {
    let mut entry = |may_vanish: bool| loop {
        let parameter = Poly::variable_power(
            ring.variables(),
            ring.variables() - 1,
            random.below(2).min(ring.variables() as u64 - 1),
        );
        let entry = ring.add(
            &ring.scale(&parameter, &random.signed_bits(1)),
            &ring.integer(&random.signed_bits(1)),
        );
        if may_vanish || !entry.is_zero() {
            return entry;
        }
    };
    LinearPower { factor: entry(false), slope: entry(false), constant: entry(true), exponent }
}

#[test]
fn matches_the_determinant_in_every_characteristic() -> Result<()> {
    let random = &mut Random::new(1);
    for modulus in [None, Some(2), Some(3), Some(5), Some(7), Some(11), Some(101)] {
        for (m, n) in (1..=7).flat_map(|m| (1..=7).map(move |n| (m, n))) {
            let variables = if m + n < 8 { pick(random, &[1, 2]) } else { 1 };
            let ring = ring(variables, modulus.map(Integer::small));
            if applies(&ring, m, n)? {
                compare(&ring, &sample(&ring, random, m), &sample(&ring, random, n))?;
            }
        }
    }
    let z = ring(1, None);
    compare(&z, &sample(&z, random, 30), &sample(&z, random, 2))?;
    let large = ring(1, Some((Integer::ONE << 89) - 1));
    compare(&large, &sample(&large, random, 5), &sample(&large, random, 6))
}

#[test]
fn principal_coefficients_have_the_sizes_of_table_2() -> Result<()> {
    let ring = ring(1, None);
    let rows = [
        (10, 11, 121, 92, 32, 3297),
        (13, 17, 196, 169, 84, 28_739),
        (12, 19, 227, 245, 87, 79_253),
        (12, 14, 483, 295, 203, 57_633),
    ];
    for (alpha, beta, m, n, d, bits) in rows {
        let power = |root: i64, exponent| LinearPower {
            factor: ring.one(),
            slope: ring.one(),
            constant: ring.integer(&(-root).into()),
            exponent,
        };
        let all = subresultants(
            &ring,
            &power(alpha, m),
            &power(beta, n),
            0,
            &Request::new(Part::Principal, None),
        )?;
        assert_eq!(all[d].height_bits(), bits);
    }
    Ok(())
}

#[test]
fn the_bernstein_form_adds_up_to_the_subresultant() -> Result<()> {
    let ring = ring(1, None);
    let (first, second) = (ring.variable(0), ring.add(&ring.variable(0), &ring.one()));
    for (m, n) in [(1, 1), (4, 6), (6, 4), (5, 5), (40, 3)] {
        let request = Request::new(Part::Polynomial, None).by(Method::Prs);
        let expected = chain::subresultants(
            &ring,
            &ring.pow(&first, m)?,
            &ring.pow(&second, n)?,
            0,
            &request,
        )?;
        for d in 0..m.min(n) {
            let coefficients =
                bernstein_coefficients(m as usize, n as usize, d as usize, ring.budget())?;
            let term = |(j, c): (u64, &Integer)| {
                Ok(ring.mul(&ring.pow(&first, j)?, &ring.pow(&second, d - j)?)?.scale(c))
            };
            let terms: Vec<Poly> = (0..).zip(&coefficients).map(term).collect::<Result<_>>()?;
            assert_eq!(Poly::sum(1, &terms), expected[d as usize]);
        }
    }
    Ok(())
}
