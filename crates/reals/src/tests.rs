//! Each method against the others, on formulas rich in tangencies and vanishing coefficients.

use crate::blocks::{Eliminator, Reach};
use crate::cells::{Judge, sample_points};
use crate::formula::{Formula, Signs, Store};
use crate::interval::Interval;
use crate::number::Real;
use crate::point::Point;
use crate::questions::{Answer, eliminate};
use crate::search::{METHODS, satisfy_by};
use habicht_algebra::coefficients::Coefficients;
use habicht_algebra::roots::Root;
use habicht_poly::testing::{pick, ring};
use habicht_poly::{Poly, PolyRing};
use habicht_rings::testing::rounds;
use habicht_rings::{Budget, Random, Rational, Result, Ring};

fn plain(ring: &PolyRing, random: &mut Random, degree: u64) -> Poly {
    let term = |random: &mut Random| {
        let mut exponents = vec![0; ring.variables()];
        (0..random.below(degree + 1))
            .for_each(|_| exponents[random.below(ring.variables() as u64) as usize] += 1);
        (exponents, pick(random, &[1, 1, -1, -1, 2, -2, 3]).into())
    };
    Poly::from_terms(ring.variables(), (0..2 + random.below(3)).map(|_| term(random)))
}

/// It may touch the one before it, or lose its leading coefficient or all of them somewhere.
fn tricky(ring: &PolyRing, random: &mut Random, before: &Poly) -> Result<Poly> {
    let [a, b, c] = [(); 3].map(|()| plain(ring, random, 1));
    let last = ring.variable(ring.variables() - 1);
    Ok(match random.below(6) {
        0 => before + &ring.mul(&a, &a)?,
        1 => &ring.mul(&a, &a)? - &b,
        2 => &ring.mul(&a, &last)? + &ring.mul(&b, &c)?,
        3 => &ring.mul(&a, &ring.mul(&last, &last)?)? + &b,
        kind => plain(ring, random, kind - 2),
    })
}

fn formula(
    store: &mut Store,
    random: &mut Random,
    atoms: u64,
    before: &mut Poly,
) -> Result<Formula> {
    if atoms == 1 {
        *before = tricky(store.ring(), random, before)?;
        return store.relation(before, pick(random, &Signs::RELATIONS));
    }
    let some = 1 + random.below(atoms - 1);
    let parts =
        [formula(store, random, some, before)?, formula(store, random, atoms - some, before)?];
    Ok(if random.below(4) == 0 { store.or(parts) } else { store.and(parts) })
}

fn question(random: &mut Random, variables: usize, atoms: u64) -> Result<(Store, Formula)> {
    let mut store = Store::new(variables, &Budget::default());
    let mut before = store.ring().zero();
    formula(&mut store, random, atoms, &mut before).map(|found| (store, found))
}

#[test]
fn the_searches_agree() -> Result<()> {
    let (mut random, mut answers) = (Random::new(1), [[0; 2]; METHODS.len()]);
    for round in 0..rounds(150) {
        let (mut store, formula) = question(&mut random, 2 + round % 2, 4 + round as u64 % 6)?;
        let mut verdicts = Vec::new();
        for (k, method) in METHODS.into_iter().enumerate() {
            if let Some(found) =
                store.attempt(8000.0, |store| satisfy_by(store, formula, &[(method.0, 1.0)]))?
            {
                verdicts.push(found.is_some());
                answers[k][usize::from(found.is_some())] += 1;
            }
        }
        assert!(verdicts.windows(2).all(|pair| pair[0] == pair[1]), "round {round}: {verdicts:?}");
    }
    assert!(answers.iter().all(|own| own[0] + own[1] > rounds(10)), "{answers:?}");
    assert!(answers[1].iter().all(|&count| count > rounds(20)), "{answers:?}");
    Ok(())
}

/// The truth at a point, by cells alone.
fn holds_at(store: &mut Store, formula: Formula, point: &[Real]) -> Result<bool> {
    let mut judge = Judge::new(store, 0);
    for (x, value) in point.iter().enumerate() {
        judge.sample.point.push(x, value.as_root(store.budget())?.into(), None)?;
    }
    judge.holds(store, formula)
}

#[test]
fn answers_agree_with_their_questions_on_and_beside_each_boundary() -> Result<()> {
    let (mut random, mut compared) = (Random::new(2), 0);
    for round in 0..rounds(60) {
        let (free, variables) = [(1, 2), (2, 3), (1, 3)][round % 3];
        let (mut store, mut asked) = question(&mut random, variables, 2 + round as u64 % 2)?;
        for x in (free..variables).rev() {
            let exists = random.below(3) > 0;
            asked = store.exists(&[x], asked.being(exists)).being(exists);
        }
        store.attempt(200_000.0, |store| {
            let mut answers = Vec::new();
            for reach in [Reach::Linear, Reach::Quadratic, Reach::Thorough] {
                answers.push(Eliminator::new(reach).reduced(store, asked)?);
            }
            if let Answer::Signs(found) = eliminate(store, asked)? {
                assert!(!store.is_quantified(found));
                answers.push(found);
            }
            for answer in answers {
                let (order, mut points) = (Vec::from_iter(0..free), Vec::new());
                for own in [asked, !asked, answer, !answer] {
                    points.extend(sample_points(store, own, &order, 0)?);
                }
                for point in points {
                    assert_eq!(
                        holds_at(store, answer, &point)?,
                        holds_at(store, asked, &point)?,
                        "round {round}"
                    );
                    compared += 1;
                }
            }
            Ok(())
        })?;
    }
    assert!(compared > rounds(1000), "{compared}");
    Ok(())
}

#[test]
fn roots_above_algebraic_points_are_those_that_the_tower_of_algebra_finds() -> Result<()> {
    let (mut random, mut relative) = (Random::new(3), 0);
    let (ring, budget) = (ring(2, None), Budget::default());
    for _ in 0..rounds(25) {
        let base =
            [-1 - random.below(3) as i64, -1, 0, 0, 1 + random.below(2) as i64].map(Into::into);
        let value = Real::roots(&base, &budget)?.0.remove(0);
        let field =
            Coefficients::new(ring.clone()).with_root(0, &Root::Real(value.as_root(&budget)?));
        // A double root that only the polynomial of the point reveals.
        let (twice, hidden) = (plain(&ring, &mut random, 1), Poly::from_univariate(2, 0, base));
        let square = ring.pow(&(&twice + &ring.variable(1)), 2)?;
        let f = &ring.mul(&square, &plain(&ring, &mut random, 2))? + &ring.mul(&hidden, &twice)?;
        let mut point = Point::new(&ring);
        point.push(0, value, None)?;
        let Some(found) = point.roots_as(&f, 1, true)? else { continue };
        let by_norm = point.roots(&f, 1)?.unwrap_or_default();
        let mut expected = Vec::new();
        if !by_norm.is_empty() || !found.is_empty() {
            let norm = field.norm(&f)?.to_univariate(1, &budget)?;
            for root in Real::roots(&norm, &budget)?.0 {
                let there = field.with_root(1, &Root::Real(root.as_root(&budget)?));
                expected.extend(there.is_zero(&f)?.then_some(root));
            }
        }
        for own in [&found, &by_norm] {
            assert_eq!(own.len(), expected.len(), "{f:?}");
            for (a, b) in own.iter().zip(&expected) {
                assert!(a.compare(b, &budget)?.is_eq(), "{f:?}");
                assert_eq!(a.as_root(&budget)?.polynomial(), b.as_root(&budget)?.polynomial());
            }
        }
        relative += found.iter().filter(|root| matches!(root, Real::Relative(_))).count();
    }
    assert!(relative > rounds(5), "{relative}");
    Ok(())
}

#[test]
fn intervals_hold_the_exact_results() {
    let mut random = Random::new(4);
    let holds = |range: Interval, exact: &Rational| {
        let is_beyond = |end: f64, side| {
            Rational::from_f64(end).is_some_and(|end| exact.cmp(&end) as i32 == side)
        };
        range.low < f64::INFINITY
            && range.high > f64::NEG_INFINITY
            && !is_beyond(range.low, -1)
            && !is_beyond(range.high, 1)
    };
    for _ in 0..rounds(3000) {
        let [a, b] = [(); 2].map(|()| {
            let (bits, shift) = (
                pick(&mut random, &[1, 3, 27, 60]),
                pick(&mut random, &[0, 0, 0, -700, 600, 1100]),
            );
            Rational::new(random.signed_bits(bits), pick(&mut random, &[1, 1, 3]))
                .scale_by_two(shift)
        });
        let (x, y, exponent) = (Interval::around(&a), Interval::around(&b), 1 + random.below(5));
        let power = (0..exponent).fold(Rational::ONE, |so_far, _| so_far * &a);
        assert!(holds(x + y, &(&a + &b)) && holds(x * y, &(&a * &b)), "{a} {b}");
        assert!(holds(x.power(exponent), &power) && holds((x * y).over(y), &a), "{a} {b}");
        let root = x.power(exponent).root_within(exponent, Interval::ALL);
        assert!(root.is_some_and(|root| holds(root, &a)), "{a} {exponent}");
    }
}
