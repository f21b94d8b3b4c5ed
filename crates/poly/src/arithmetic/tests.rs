use super::multiply::{ProductMethod, sum_of_products};
use crate::testing::{pick, poly, ring, tuned};
use crate::{Poly, PolyRing};
use habicht_rings::testing::{check_axioms, rounds};
use habicht_rings::{Budget, Domain, Error, Integer, Interrupt, Product, Random, Result, Ring};

fn by_definition(ring: &PolyRing, a: &Poly, b: &Poly) -> Poly {
    let terms = a.terms().flat_map(|(e, c)| {
        b.terms()
            .map(move |(f, d)| (e.iter().zip(f).map(|(e, f)| e + f).collect::<Vec<_>>(), c * d))
    });
    ring.reduce(Poly::from_terms(ring.variables(), terms))
}

fn moduli() -> [Option<Integer>; 6] {
    let mersenne = |p: u64| Some((Integer::ONE << p) - 1);
    [None, None, None, Some(2.into()), mersenne(61), mersenne(89)]
}

#[test]
fn polynomial_rings_obey_the_axioms() -> Result<()> {
    let random = &mut Random::new(1);
    for (variables, degree, modulus) in
        [(0, 0, None), (3, 3, None), (40, 1, Some(7.into())), (3, 1 << 40, None)]
    {
        let ring = ring(variables, modulus);
        check_axioms(&ring, || poly(&ring, random, 6, degree, 70))?;
    }
    Ok(())
}

#[test]
fn every_product_method_matches_the_definition() -> Result<()> {
    let random = &mut Random::new(2);
    for _ in 0..rounds(120) {
        let (variables, degree) =
            pick(random, &[(1, 200), (2, 9), (3, 5), (9, 100), (30, 40), (2, 1 << 50)]);
        let ring = tuned(ring(variables, pick(random, &moduli())), random);
        let (terms, bits) =
            (pick(random, &[1, 7, 60, 130]), pick(random, &[3, 28, 31, 60, 63, 120, 250, 300]));
        let [a, b, c] = [0; 3].map(|_| poly(&ring, random, terms, degree, bits));
        let expected = ring.sub(&by_definition(&ring, &a, &b), &by_definition(&ring, &c, &c));
        for method in [
            ProductMethod::Sort,
            ProductMethod::Hash,
            ProductMethod::Array,
            ProductMethod::Convolution,
        ] {
            let products = [Product::plus(&a, &b), Product::minus(&c, &c)];
            assert_eq!(sum_of_products(&ring, &products, Some(method))?, expected, "{method:?}");
        }
    }
    Ok(())
}

#[test]
fn interpolated_products_match_the_definition() -> Result<()> {
    let random = &mut Random::new(9);
    for _ in 0..rounds(150) {
        let (variables, degree) = pick(random, &[(1, 40), (2, 6), (3, 3), (4, 2)]);
        let ring = tuned(ring(variables, pick(random, &moduli())), random);
        let (terms, bits) = (pick(random, &[1, 2, 30]), pick(random, &[1, 24, 48, 97, 300]));
        let [a, b] = [0; 2].map(|_| poly(&ring, random, terms, degree, bits));
        let found =
            sum_of_products(&ring, &[Product::minus(&a, &b)], Some(ProductMethod::Interpolation))?;
        assert_eq!(found, ring.neg(&by_definition(&ring, &a, &b)));
    }
    Ok(())
}

#[test]
fn division_undoes_products_and_refuses_the_rest() -> Result<()> {
    let random = &mut Random::new(3);
    for _ in 0..rounds(200) {
        let (variables, degree) = pick(random, &[(1, 90), (1, 1 << 30), (2, 6), (4, 3), (20, 9)]);
        let ring = tuned(ring(variables, pick(random, &moduli())), random);
        let [a, b] = [0; 2].map(|_| {
            let terms = pick(random, &[1, 3, 50]);
            poly(&ring, random, terms, degree, 66)
        });
        let product = ring.mul(&a, &b)?;
        if !b.is_constant() {
            assert_eq!(ring.div_exact(&product, &b)?, a);
            assert_eq!(ring.divide(&product, &b)?, Some(a));
            assert_eq!(ring.divide(&ring.add(&product, &ring.one()), &b)?, None);
        }
    }
    Ok(())
}

#[test]
fn dense_division_over_z_is_exact_and_refuses_false_quotients() -> Result<()> {
    let random = &mut Random::new(5);
    for (variables, degree) in [(1, 400), (2, 24), (3, 7)] {
        let ring = ring(variables, None);
        for bits in [1, 19, 22, 45, 150] {
            let [a, b] = [0; 2].map(|_| poly(&ring, random, 1500, degree, bits));
            let (b, product) =
                (b.scale(&(-6).into()), by_definition(&ring, &a, &b).scale(&(-6).into()));
            assert_eq!(ring.div_exact(&product, &b)?, a);
            assert_eq!(ring.divide(&product, &b.scale(&(a.content(ring.budget())? * 2)))?, None);
            assert_eq!(ring.divide(&ring.add(&product, &ring.variable(0)), &b)?, None);
        }
    }
    // The coefficients of this quotient are far larger than those of the dividend.
    let (ring, x) = (ring(1, None), Poly::variable(1, 0));
    let [dividend, divisor] = [ring.pow(&x, 200)?, x].map(|power| ring.sub(&power, &ring.one()));
    let dense = poly(&ring, random, 9000, 3000, 2);
    let [a, b] = [dividend, divisor].map(|base| ring.mul(&dense, &ring.pow(&base, 20)?));
    let (a, b) = (a?, b?);
    assert_eq!(ring.mul(&ring.div_exact(&a, &b)?, &b)?, a);
    // These divide after the Kronecker substitution y = x^61, but not before.
    let ring = ring.with_variables(2);
    let dense = poly(&ring, random, 4000, 30, 9);
    let shifted = |x, y| ring.mul(&dense, &Poly::from_terms(2, [([x, y], Integer::ONE)]));
    let b = ring.add(&shifted(30, 0)?, &dense);
    let wrapped =
        ring.mul(&b, &ring.mul(&dense, &ring.variable(1))?)?.map_exponents(2, |old, new| {
            new.copy_from_slice(&[old[0] % 61, old[1] + old[0] / 61]);
        });
    assert_eq!(ring.divide(&wrapped, &b)?, None);
    Ok(())
}

#[test]
fn powers_are_repeated_products() -> Result<()> {
    let random = &mut Random::new(4);
    for _ in 0..rounds(100) {
        let ring = tuned(ring(1 + random.below(3) as usize, pick(random, &moduli())), random);
        let (terms, degree) = (1 + random.below(5), pick(random, &[1, 3, 1 << 33]));
        let (base, exponent) = (poly(&ring, random, terms, degree, 5), random.below(20));
        let expected =
            (0..exponent).fold(ring.one(), |power, _| by_definition(&ring, &power, &base));
        assert_eq!(ring.pow(&base, exponent)?, expected);
    }
    Ok(())
}

#[test]
fn oversized_results_are_refused() {
    let ring = ring(5, None);
    let sum = Poly::sum(5, &(0..5).map(|i| ring.variable(i)).collect::<Vec<_>>());
    assert!(matches!(ring.pow(&sum, 100_000), Err(Error::TooLarge { .. })));
    let high = Poly::variable_power(5, 2, 1 << 62);
    assert!(matches!(ring.mul(&high, &high), Err(Error::TooLarge { .. })));
}

#[test]
fn the_content_of_huge_coefficients_heeds_an_interrupt() {
    let (random, interrupt) = (&mut Random::new(0), Interrupt::default());
    let budget = Budget::default().with_interrupt(interrupt.clone());
    let huge = Poly::from_univariate(1, 0, [(); 2].map(|()| random.signed_bits(1 << 21)));
    interrupt.raise();
    assert!(matches!(huge.content(&budget), Err(Error::Interrupted)));
}

#[test]
fn dense_division_survives_unlucky_twists_and_primes() -> Result<()> {
    use habicht_rings::convolution::integers::{Verdict, quotient};
    let (random, line) = (&mut Random::new(6), ring(1, None));
    let prime = Integer::from(habicht_rings::proth::primes(1, line.budget())?[0]);
    let dense = |poly: &Poly| poly.to_univariate(0, line.budget());
    // A twist of 0 has no inverse, and with 1 or 7 the divisor vanishes at a point.
    for (twists, leading) in [(vec![0], Integer::ONE), (vec![1, 7], Integer::ONE), (vec![], prime)]
    {
        let b = Poly::from_univariate(1, 0, [7.into(), (-8).into(), leading]);
        let q = poly(&line, random, 300, 100, 30);
        let budget = habicht_rings::testing::drawing_first(twists);
        let verdict = quotient(&dense(&line.mul(&q, &b)?)?, &dense(&b)?, &budget)?;
        assert!(matches!(verdict, Verdict::Exact(found) if found == dense(&q)?));
    }
    Ok(())
}

#[test]
fn values_agree_with_horners_rule() -> Result<()> {
    let (ring, random) = (ring(3, None), &mut Random::new(9));
    for _ in 0..rounds(300) {
        let (terms, degree, bits) =
            (pick(random, &[3, 60]), pick(random, &[3, 40]), pick(random, &[3, 63, 90]));
        let f = poly(&ring, random, terms, degree, bits);
        let (above, below) = (random.signed_bits(bits), random.bits(3) + 1);
        let (v, whole) = (random.below(3) as usize, random.signed_bits(4));
        let values = [
            (v, habicht_rings::Rational::new(above.clone(), below.clone())),
            ((v + 1) % 3, whole.clone().into()),
        ];
        let (found, denominator) = ring.evaluate(&f, &values)?;
        let scaled = f.terms().map(|(e, c)| (e.clone(), c * below.pow(degree - e[v])));
        let expected = ring.substitute(&Poly::from_terms(3, scaled), v, &ring.integer(&above))?;
        let expected = ring.substitute(&expected, (v + 1) % 3, &ring.integer(&whole))?;
        assert_eq!(found.scale(&below.pow(degree)), expected.scale(&denominator));
    }
    Ok(())
}
