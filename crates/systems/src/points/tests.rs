use super::newton::Equations;
use super::*;
use habicht_poly::testing::{pick, ring, tuned, under};
use habicht_rings::ball::Balls;
use habicht_rings::testing::{drawing_first, rounds};
use habicht_rings::{Integer, Random, Rational};

/// Equations whose zeros are some integer points, each perhaps many times, mixed so that none is
/// simple.
fn planted(ring: &PolyRing, random: &mut Random) -> Result<(Vec<Poly>, Vec<Vec<Rational>>)> {
    let n = ring.variables();
    let mut point = |_| Vec::from_iter((0..n).map(|_| Integer::from(random.below(3) as i64 - 1)));
    let mut points = Vec::from_iter((0..3).map(&mut point));
    let mut ideal = vec![ring.one()];
    for point in &points {
        let exponent = pick(random, &[1, 1, 2]);
        let own =
            (0..n).map(|x| ring.pow(&(&ring.variable(x) - &ring.integer(&point[x])), exponent));
        let own = own.collect::<Result<Vec<_>>>()?;
        ideal =
            ideal.iter().flat_map(|f| own.iter().map(|g| ring.mul(f, g))).collect::<Result<_>>()?;
    }
    for i in 1..ideal.len() {
        ideal[i] = &ideal[i] + &ideal[i - 1].scale(&random.signed_bits(3));
    }
    ideal.retain(|f| !f.is_zero());
    points.sort();
    points.dedup();
    Ok((
        ideal,
        points.into_iter().map(|own| own.into_iter().map(Rational::from).collect()).collect(),
    ))
}

#[test]
fn planted_points_come_back_once_each_also_after_unlucky_primes() -> Result<()> {
    let random = &mut Random::new(1);
    for round in 0..rounds(40) {
        let mut space = tuned(ring(2 + round % 2, None), random);
        if round % 4 < 2 {
            space = under(&space, &drawing_first(vec![3, 5, 7]));
        }
        let (zero, expected) = planted(&space, random)?;
        let (coefficients, unknowns) =
            (&Coefficients::new(space.clone()), &[0, 1, 2][..space.variables()]);
        let found =
            System { coefficients, zero: &zero, nonzero: &[], unknowns }.exact(true)?.unwrap();
        let value =
            |root: &Root| Rational::new(-&root.polynomial()[0], root.polynomial()[1].clone());
        assert!(found.iter().map(|point| Vec::from_iter(point.iter().map(value))).eq(expected));
    }
    Ok(())
}

#[test]
fn solutions_are_zeros_and_subresultants_count_as_images_do() -> Result<()> {
    let (plane, random, mut seen) = (ring(2, None), &mut Random::new(2), 0);
    let coefficients = &Coefficients::new(plane.clone());
    for _ in 0..rounds(80) {
        let zero = crate::testing::system(&plane, random, 2, 3);
        let system = System { coefficients, zero: &zero, nonzero: &[], unknowns: &[0, 1] };
        let (Some(exact), Some(near)) = (system.exact(false)?, system.approximate(false, 60)?)
        else {
            continue;
        };
        let by_images = images::by_images(&plane, &zero)?.unwrap();
        assert_eq!([exact.len(), near.len()], [by_images.degree(); 2], "{zero:?}");
        let balls = Balls { bits: 80, budget: plane.budget() };
        for point in &exact {
            let there = coefficients.with_root(0, &point[0]).with_root(1, &point[1]);
            assert!(
                !there.is_clearly_nonzero(&zero[0], 128)?
                    && !there.is_clearly_nonzero(&zero[1], 128)?
            );
            let own = [point[0].enclose(&balls)?, point[1].enclose(&balls)?];
            let meets = |(a, b): (&Ball, &Ball)| !balls.subtract(a, b).excludes_zero();
            assert_eq!(near.iter().filter(|other| own.iter().zip(*other).all(meets)).count(), 1);
            seen += 1;
        }
    }
    assert!(seen > rounds(80));
    Ok(())
}

#[test]
fn newtons_test_accepts_a_zero_and_refuses_a_point_beside_it() {
    let plane = ring(2, None);
    let term = |exponents: [u64; 2], c: i64| (exponents, Integer::from(c));
    let circle = Poly::from_terms(2, [term([2, 0], 1), term([0, 2], 1), term([0, 0], -25)]);
    let hyperbola = Poly::from_terms(2, [term([1, 1], 1), term([0, 0], -12)]);
    let equations = Equations::new(vec![circle, hyperbola]);
    let moved =
        |bits: u64| Ball::integer((Integer::from(3) << bits) + 1).scale_by_two(-(bits as i64));
    assert!(equations.has_zero_at(&[moved(110), Ball::integer(4)], 100, plane.budget()));
    assert!(!equations.has_zero_at(&[moved(50), Ball::integer(4)], 100, plane.budget()));
}
