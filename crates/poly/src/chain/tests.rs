use super::plan::{Algorithm, Points, Route};
use super::{
    LazyChain, Method, Part, Request, Settings, bezout_matrix, bound, discriminant, plan,
    resultant, resultant_of_products, subresultants,
};
use crate::matrix::{DetMethod, determinantal_minors};
use crate::quotient::Quotient;
use crate::testing::{pair, pick, ring, under};
use crate::{Poly, PolyRing};
use habicht_rings::testing::rounds;
use habicht_rings::testing::{budgets, drawing_first};
use habicht_rings::{Budget, Domain, Error, Integer, Random, Result, Ring};
use std::sync::{Arc, Mutex};

const PARTS: [Part; 3] = [Part::Principal, Part::Polynomial, Part::Cofactors];

fn modulus(random: &mut Random) -> Option<Integer> {
    let choices = [0, 0, 0, 0, 0, 2, 3, 12, 101, 998_244_353, u64::MAX - 58, 1];
    match pick(random, &choices) {
        0 => None,
        1 => Some((Integer::ONE << 89) - 1),
        n => Some(n.into()),
    }
}

/// Runs the modular method at these points, whatever they cost.
fn at_points(
    ring: &PolyRing,
    [f, g]: [&Poly; 2],
    request: Request,
    points: Points,
) -> Result<Vec<Poly>> {
    let mut plan = plan(ring, f, g, 0, &request.by(Method::Prs))?;
    plan.route = Route::Direct(Algorithm::Modular(points), None);
    plan.run()
}

fn compare_methods(
    ring: &PolyRing,
    random: &mut Random,
    degree: u64,
    reference: Method,
) -> Result<()> {
    let (x, bits) = (random.below(ring.variables() as u64) as usize, pick(random, &[1, 1, 4, 70]));
    let (f, g) = pair(ring, random, x, degree, bits)?;
    let (part, lower) = (pick(random, &PARTS), f.degree(x).min(g.degree(x)));
    let some: Vec<usize> =
        (0..random.below(3).min(lower)).map(|_| random.below(lower) as usize).collect();
    let request = Request::new(part, (!some.is_empty()).then_some(&some));
    let expected = subresultants(ring, &f, &g, x, &request.by(reference))?;
    if ring.variables() > 1 && x == 0 && lower > 0 && some.is_empty() {
        assert_eq!(at_points(ring, [&f, &g], request, Points::Supports)?, expected);
    }
    let budgets = budgets();
    let tuned = [under(ring, &budgets[0]), under(ring, &pick(random, &budgets[1..]))];
    let methods = Method::NAMES.map(|named| Some(named.1)).into_iter().chain([None]);
    let is_slow = |method: Option<Method>| {
        degree > 12 && matches!(method, Some(Method::Determinant | Method::Minors))
    };
    for method in methods.filter(|&method| method != Some(reference) && !is_slow(method)) {
        for ring in &tuned {
            match subresultants(ring, &f, &g, x, &Request { settings: method.into(), ..request }) {
                Err(Error::Method { .. }) if method == Some(Method::Ducos) => {
                    assert_eq!(part, Part::Cofactors)
                }
                Err(Error::Method { .. }) if method == Some(Method::HalfGcd) => {
                    assert!(ring.variables() > 1 || ring.base().is_integers() || !ring.is_domain()?)
                }
                Err(Error::Method { .. }) if method == Some(Method::Jacobi) => {
                    assert!(f.degree(x).max(g.degree(x)) > 1)
                }
                found => assert_eq!(
                    found?,
                    expected,
                    "{method:?} {request:?} {:?} {:?} {x} {f:?} {g:?}",
                    ring.budget().cutoffs(),
                    ring.base().modulus()
                ),
            }
        }
    }
    Ok(())
}

#[test]
fn every_method_matches_the_determinant_on_numbers() -> Result<()> {
    let random = &mut Random::new(1);
    (0..rounds(700)).try_for_each(|_| {
        compare_methods(&ring(1, modulus(random)), random, 8, Method::Determinant)
    })
}

#[test]
fn every_method_matches_the_determinant_with_parameters() -> Result<()> {
    let random = &mut Random::new(2);
    for (variables, degree, usual) in [(2, 5, 250), (3, 3, 150), (4, 2, 60)] {
        (0..rounds(usual)).try_for_each(|_| {
            compare_methods(&ring(variables, modulus(random)), random, degree, Method::Determinant)
        })?;
    }
    Ok(())
}

#[test]
fn fast_methods_match_the_remainder_sequence_at_higher_degrees() -> Result<()> {
    let random = &mut Random::new(3);
    (0..rounds(40))
        .try_for_each(|_| compare_methods(&ring(1, modulus(random)), random, 45, Method::Prs))
}

#[test]
fn sparse_interpolation_matches_the_determinant_on_high_exponents() -> Result<()> {
    let random = &mut Random::new(8);

    for _ in 0..rounds(60) {
        // Strides of zero put all monomials in one bucket.
        let unlucky = drawing_first(vec![0; pick(random, &[0, 4, 12])]);
        let ring = under(&ring(4, modulus(random)), &unlucky);
        // Exponents that agree modulo a power of two share their buckets in the small rounds.
        let (stride, bits) = (pick(random, &[1, 1, 64]), pick(random, &[2, 70]));
        let [f, g] = [(); 2].map(|()| {
            let mut term = |power: u64| {
                let mut exponents = [(); 4].map(|()| random.below(40) * stride + random.below(2));
                exponents[0] = if power < 2 { power * 5 } else { random.below(5) };
                (exponents, random.signed_bits(bits))
            };
            ring.reduce(Poly::from_terms(4, (0..4).map(&mut term)))
        });
        if f.degree(0).min(g.degree(0)) > 0 {
            let request = Request::new(pick(random, &PARTS), None);
            assert_eq!(
                at_points(&ring, [&f, &g], request, Points::Supports)?,
                subresultants(&ring, &f, &g, 0, &request.by(Method::Determinant))?
            );
        }
    }
    Ok(())
}

#[test]
fn cofactors_combine_to_the_subresultant_within_the_bound() -> Result<()> {
    let (random, ring) = (&mut Random::new(4), ring(2, None));
    for _ in 0..rounds(60) {
        let (f, g) = pair(&ring, random, 0, 5, 4)?;
        let [polys, cofactors] = [Part::Polynomial, Part::Cofactors]
            .map(|part| subresultants(&ring, &f, &g, 0, &Request::new(part, None)));
        let limit = bound(&ring, &f, &g, 0)?;
        for (poly, both) in polys?.iter().zip(cofactors?.chunks(2)) {
            assert_eq!(ring.add(&ring.mul(&both[0], &f)?, &ring.mul(&both[1], &g)?), *poly);
            assert!(
                [poly, &both[0], &both[1]]
                    .iter()
                    .flat_map(|p| p.coefficients())
                    .all(|c| c.abs() <= limit)
            );
        }
    }
    Ok(())
}

#[test]
fn discriminants_and_factored_resultants_follow_their_definitions() -> Result<()> {
    let random = &mut Random::new(5);
    for _ in 0..rounds(200) {
        let ring = ring(pick(random, &[1, 2]), modulus(random));
        let (z, by_definition) = (ring.over_integers(), Some(Method::Determinant));
        let ((f, g), (h, _)) = (pair(&ring, random, 0, 4, 3)?, pair(&ring, random, 0, 2, 3)?);
        let m = f.degree(0);
        if m > 0 {
            let expected = z.div_exact(
                &resultant(&z, &f, &f.derivative(0), 0, by_definition)?,
                &f.leading_coefficient_in(0),
            )?;
            assert_eq!(
                discriminant(&ring, &f, 0, None)?,
                ring.reduce(z.neg_if(m * (m - 1) / 2 % 2 == 1, expected))
            );
        }
        if ring.is_domain()? && m > 0 {
            let expected = discriminant(&ring, &ring.mul(&f, &h)?, 0, Some(Method::Prs))?;
            assert_eq!(
                super::discriminant_of_product(
                    &ring,
                    &[(f.clone(), 1), (h.clone(), 1)],
                    0,
                    Settings::default()
                )?,
                expected
            );
            let expected =
                resultant(&ring, &ring.mul(&f, &ring.pow(&h, 2)?)?, &g, 0, Some(Method::Prs))?;
            assert_eq!(
                resultant_of_products(&ring, &[(f, 1), (h, 2)], &[(g, 1)], 0, Settings::default())?,
                expected
            );
        }
    }
    Ok(())
}

#[test]
fn the_bezout_matrix_holds_the_bezoutian() -> Result<()> {
    let (random, line, plane) = (&mut Random::new(6), ring(1, None), ring(2, None));
    for _ in 0..rounds(30) {
        let (f, g) = pair(&line, random, 0, 5, 4)?;
        let [dense_f, dense_g] = [&f, &g].map(|p| p.to_univariate(0, line.budget()));
        let matrix = bezout_matrix(&line.integers(), &dense_f?, &dense_g?)?;
        let terms = (0..)
            .zip(matrix.rows())
            .flat_map(|(i, row)| (0..).zip(row).map(move |(j, c)| ([i, j], c.clone())));
        let crossed = |a: usize, b: usize| plane.mul(&f.rename(2, &[a]), &g.rename(2, &[b]));
        let difference = &plane.variable(0) - &plane.variable(1);
        assert_eq!(
            plane.mul(&Poly::from_terms(2, terms), &difference)?,
            &crossed(0, 1)? - &crossed(1, 0)?
        );
    }
    Ok(())
}

#[test]
fn relations_change_no_result_but_by_a_multiple_of_them() -> Result<()> {
    let (random, ring) = (&mut Random::new(7), under(&ring(4, None), &budgets()[2]));
    for _ in 0..rounds(60) {
        let radical = |random: &mut Random, v: usize| {
            let power = Poly::variable_power(4, v, pick(random, &[2, 2, 3]));
            (v, &power - &ring.integer(&pick(random, &[-1, 2, 5, 4, 1000]).into()))
        };
        let relations = &[radical(random, 1), radical(random, 3)][..1 + random.below(2) as usize];
        let (quotient, (f, g)) =
            (Quotient { ring: &ring, relations }, pair(&ring, random, 0, 3, 3)?);
        let (f, g) = (quotient.reduce(f)?, quotient.reduce(g)?);
        if f.degree(0).min(g.degree(0)) == 0 {
            continue;
        }
        let reduced = |all: Vec<Poly>| {
            all.into_iter().map(|poly| quotient.reduce(poly)).collect::<Result<Vec<_>>>()
        };
        let request = Request::new(pick(random, &PARTS), None);
        let expected = reduced(subresultants(&ring, &f, &g, 0, &request.by(Method::Determinant))?)?;
        let expected_discriminant =
            quotient.reduce(discriminant(&ring, &f, 0, Some(Method::Prs))?)?;
        for points in [Points::Grid, Points::Conjugates, Points::Supports] {
            let request = Request { settings: Settings { method: None, relations }, ..request };
            assert_eq!(reduced(at_points(&ring, [&f, &g], request, points)?)?, expected);
        }
        for method in [None, Some(Method::Modular), Some(Method::Minors)] {
            let settings = Settings { method, relations };
            assert_eq!(
                reduced(subresultants(&ring, &f, &g, 0, &Request { settings, ..request })?)?,
                expected
            );
            assert_eq!(
                quotient.reduce(discriminant(&ring, &f, 0, settings)?)?,
                expected_discriminant
            );
        }
        let [dense_f, dense_g] = [&f, &g].map(|p| p.to_dense(0, ring.budget()));
        let matrix = super::sylvester_matrix(&ring, &dense_f?, &dense_g?, 0)?;
        let minors = determinantal_minors(&ring, relations, &matrix, Some(DetMethod::Modular))?;
        assert_eq!(reduced(minors)?, reduced(vec![resultant(&ring, &f, &g, 0, None)?])?);
    }
    Ok(())
}

#[test]
fn the_plan_names_the_method_that_reports_progress() -> Result<()> {
    let (random, reported) = (&mut Random::new(9), Arc::new(Mutex::new(Vec::new())));
    let log = reported.clone();
    let budget = Budget::default()
        .with_progress(Arc::new(move |progress| log.lock().unwrap().push(progress.method)));
    let mut seen = Vec::new();
    for _ in 0..rounds(300) {
        let (variables, degree) = pick(random, &[(1, 4), (1, 30), (2, 5), (4, 3)]);
        let ring = PolyRing::new(variables, modulus(random), budget.clone());
        let (f, g) = pair(&ring, random, 0, degree, 20)?;
        // Where the formulas do not apply, the general methods take over.
        let forced = (!ring.is_domain()? && random.below(2) == 0).then_some(Method::Jacobi);
        let request = Request { settings: forced.into(), ..Request::new(Part::Principal, None) };
        let plan = plan(&ring, &f, &g, 0, &request)?;
        let named = plan.method().map(Method::name);
        reported.lock().unwrap().clear();
        plan.run()?;
        for name in reported
            .lock()
            .unwrap()
            .drain(..)
            .filter(|name| Method::NAMES.iter().any(|own| own.0 == *name))
        {
            assert_eq!(Some(name), named, "{:?} {f:?} {g:?}", ring.base());
            seen.push(name);
        }
    }
    assert!(["PRS", "Modular", "HalfGCD"].iter().all(|name| seen.contains(name)));
    Ok(())
}

#[test]
fn a_composite_modulus_takes_half_gcds_just_if_they_meet_only_units() -> Result<()> {
    let ring = ring(1, Some(35.into()));
    let poly = |dense: &[i64]| Poly::from_scalars(1, 0, dense.to_vec());
    // x^3 + c x + 1 leaves c x + 2 modulo x^2 + x + 1, and that leaves 3 for c = 1.
    for (c, is_unit) in [(1, true), (5, false)] {
        let (f, g) = (poly(&[1, c, 0, 1]), poly(&[1, 1, 1]));
        let request = Request::new(Part::Principal, None);
        let plan = plan(&ring, &f, &g, 0, &request)?;
        assert_eq!(plan.method() == Some(Method::HalfGcd), is_unit);
        assert_eq!(subresultants(&ring, &f, &g, 0, &request.by(Method::HalfGcd)).is_ok(), is_unit);
        assert_eq!(plan.run()?, subresultants(&ring, &f, &g, 0, &request.by(Method::Determinant))?);
    }
    Ok(())
}

#[test]
fn an_unlucky_first_image_does_not_change_the_plan() -> Result<()> {
    let ring = ring(2, None);
    let prime = Integer::from(habicht_rings::proth::primes(1, ring.budget())?[0]);
    let sparse = |top: u64, leading: &Integer| {
        Poly::from_terms(2, [([top, 1], leading.clone()), ([7, 0], 3.into()), ([0, 0], 5.into())])
    };
    let request = Request::new(Part::Principal, Some(&[0]));
    let estimate = |ring: &PolyRing, leading: &Integer| {
        plan(ring, &sparse(60, leading), &sparse(41, leading), 0, &request)
            .map(|plan| plan.nanoseconds().unwrap())
    };
    let usual = estimate(&ring, &(&prime + 2))?;
    for unlucky in
        [estimate(&ring, &prime)?, estimate(&under(&ring, &drawing_first(vec![0])), &(&prime + 2))?]
    {
        assert!((unlucky / usual - 1.0).abs() < 0.01);
    }
    Ok(())
}

#[test]
fn the_first_nonzero_subresultant_is_the_gcd_at_a_point() -> Result<()> {
    let (random, ring) = (&mut Random::new(10), ring(2, None));
    let at = |poly: &Poly| ring.substitute(poly, 1, &ring.integer(&3.into()));
    let hidden_zero = &ring.variable(1) - &ring.integer(&3.into());
    for _ in 0..rounds(100) {
        let mut monic = |most: u64| {
            let degree = random.below(most);
            let lower = crate::testing::poly(&ring, random, 2 * degree, degree.max(1) - 1, 3);
            &Poly::variable_power(2, 0, degree) + &lower
        };
        let (common, a, b) = (monic(8), monic(3), monic(3));
        let (f, g) = (ring.mul(&common, &a)?, ring.mul(&common, &b)?);
        let f = if f.degree(0) > 0 { &f + &hidden_zero } else { f };
        let expected = crate::gcd::cofactors(&ring, &at(&f)?, &at(&g)?)?;
        let (mut chain, mut tests) = (LazyChain::new(&ring, [f, g], 0, Settings::default()), 0);
        let found = chain.first_nonzero(0, |s| {
            tests += 1;
            Ok(at(s)?.is_zero())
        })?;
        assert_eq!(at(found)?.primitive(ring.budget())?.1, expected[0]);
        assert!(tests <= expected[0].degree(0) + 1);
    }
    Ok(())
}

#[test]
fn short_words_match_the_determinant_at_the_edges() -> Result<()> {
    let (random, line) = (&mut Random::new(11), ring(1, None));
    let primes = habicht_rings::proth::primes(5, line.budget())?;
    let edges = [0, 1, -1, 1 << 46, i64::MIN, i64::MAX, primes[0] as i64, -3 * primes[4] as i64];
    for _ in 0..rounds(300) {
        let ring = under(&line, &pick(random, &budgets()[..2]));
        let [f, g] = [(); 2].map(|()| {
            let lower = Vec::from_iter((0..1 + random.below(7)).map(|_| pick(random, &edges)));
            Poly::from_scalars(1, 0, [lower, vec![pick(random, &edges[1..])]].concat())
        });
        let request = Request::new(pick(random, &PARTS), None);
        let plan = plan(&ring, &f, &g, 0, &request.by(Method::Modular))?;
        assert!(matches!(plan.route, Route::Direct(Algorithm::Small(_), _)));
        assert_eq!(plan.run()?, subresultants(&ring, &f, &g, 0, &request.by(Method::Determinant))?);
    }
    Ok(())
}
