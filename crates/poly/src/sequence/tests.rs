use super::{Kind, sequence};
use crate::chain::{Method, Part, Request, subresultants};
use crate::testing::{pair, pick, ring};
use habicht_rings::testing::rounds;
use habicht_rings::{Domain, GcdDomain, Integer, Random, Result, Ring};

#[test]
fn members_are_the_right_multiples_of_determinants() -> Result<()> {
    let random = &mut Random::new(1);
    for _ in 0..rounds(150) {
        let ring = ring(pick(random, &[1, 1, 2]), pick(random, &[None, None, Some(5.into())]));
        let (mut f, mut g) = pair(&ring, random, 0, 4, 3)?;
        if f.degree(0) < g.degree(0) {
            (f, g) = (g, f);
        }
        let of_kind = |kind| sequence(&ring, &f, &g, 0, kind);
        let brown = of_kind(Kind::Subresultant)?;
        let mut degrees = vec![g.degree(0)];
        degrees.extend(brown.iter().map(|member| member.numerator.degree(0)));
        let indices: Vec<usize> = degrees[..brown.len()].iter().map(|&d| d as usize - 1).collect();
        let request = Request::new(Part::Polynomial, Some(&indices)).by(Method::Determinant);
        let expected = subresultants(&ring, &f, &g, 0, &request)?;
        let common = ring.gcd(&f.leading_coefficient_in(0), &g.leading_coefficient_in(0))?;
        for (_, kind) in Kind::NAMES {
            let members = of_kind(kind)?;
            assert_eq!(members.len(), expected.len());
            for (member, expected) in members.iter().map(|member| &member.numerator).zip(&expected)
            {
                let [a, b] = [member, expected].map(|p| p.leading_coefficient_in(0));
                assert_eq!(ring.mul(member, &b)?, ring.mul(expected, &a)?);
                match kind {
                    Kind::Subresultant => assert_eq!(member, expected),
                    Kind::Improved => assert_eq!(ring.mul(member, &common)?, *expected),
                    Kind::Hearn => {
                        assert!(ring.divide(expected, &ring.mul(member, &common)?)?.is_some())
                    }
                    Kind::Primitive => assert!(crate::gcd::content_in(&ring, member, 0)?.is_one()),
                    _ => {}
                }
            }
        }
        for kind in [Kind::Subresultant, Kind::Euclidean, Kind::Pseudo, Kind::Reduced] {
            let scaled =
                sequence(&ring, &ring.scale(&f, &2.into()), &ring.scale(&g, &3.into()), 0, kind)?;
            for (plain, scaled) in of_kind(kind)?.iter().zip(&scaled) {
                let factor = Integer::small(2).pow(plain.weights[0])
                    * Integer::small(3).pow(plain.weights[1]);
                let expected =
                    ring.scale(&ring.mul(&plain.numerator, &scaled.denominator)?, &factor);
                assert_eq!(ring.mul(&scaled.numerator, &plain.denominator)?, expected);
            }
        }
    }
    Ok(())
}
