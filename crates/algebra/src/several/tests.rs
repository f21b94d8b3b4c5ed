use super::*;
use crate::coefficients::Coefficients;
use habicht_poly::testing::{pick, ring};
use habicht_poly::{Poly, gcd};
use habicht_rings::testing::rounds;
use habicht_rings::{Integer, Random, Result, Ring};

#[test]
fn exactly_one_parametric_case_holds_and_gives_the_gcd() -> Result<()> {
    let random = &mut Random::new(3);
    for _ in 0..rounds(40) {
        let ring = ring(3, pick(random, &[None, None, Some(3.into())]));
        let coefficients = Coefficients::new(ring.clone());
        // Small values of the parameters make roots meet and leading coefficients vanish.
        let factor = |random: &mut Random| {
            let small = [
                ring.variable(1),
                ring.variable(2),
                ring.one(),
                ring.one(),
                ring.integer(&2.into()),
            ];
            Poly::from_dense(3, 0, &[pick(random, &small), pick(random, &small)])
        };
        let product = |random: &mut Random| {
            ring.product(&(0..1 + random.below(3)).map(|_| factor(random)).collect::<Vec<_>>())
        };
        let polys: Vec<Poly> =
            (0..1 + random.below(3)).map(|_| product(random)).collect::<Result<_>>()?;
        let count = random.below(3);
        let (cases, conditions) = (
            parametric_gcd(&coefficients, &polys, 0)?,
            common_root_conditions(&coefficients, &polys, 0, count as usize)?,
        );
        for (a, b) in
            (-1..3).flat_map(|a| (-1..3).map(move |b| (Integer::small(a), Integer::small(b))))
        {
            let at = |poly: &Poly| {
                ring.substitute(
                    &ring.substitute(poly, 1, &ring.integer(&a)).unwrap(),
                    2,
                    &ring.integer(&b),
                )
                .unwrap()
            };
            let holds = |case: &super::Case| {
                case.zero.iter().all(|p| at(p).is_zero())
                    && case.nonzero.iter().all(|p| !at(p).is_zero())
            };
            let values: Vec<Poly> = polys.iter().map(at).collect();
            let monic = |poly: Poly| ring.normalize(poly.primitive(ring.budget())?.1);
            let expected = monic(gcd::of_all(&ring, &values)?)?;
            let found: Vec<Poly> = cases
                .iter()
                .filter(|(case, _)| holds(case))
                .map(|(_, gcd)| monic(at(gcd)))
                .collect::<Result<_>>()?;
            assert_eq!(found, std::slice::from_ref(&expected));
            assert_eq!(
                conditions.iter().any(holds),
                expected.is_zero() || expected.degree(0) >= count
            );
            if !values[0].is_zero() {
                assert_eq!(
                    incremental_cofactor_degrees(&coefficients, &values, 0)?.iter().sum::<u64>(),
                    values[0].degree(0) - expected.degree(0)
                );
            }
        }
    }
    Ok(())
}
