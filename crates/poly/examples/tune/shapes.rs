//! Random problems of every family that has a choice of methods.

use habicht_poly::arithmetic::{product_estimates, sum_of_products};
use habicht_poly::chain::{self, Part, Request, Settings};
use habicht_poly::estimate::Estimate;
use habicht_poly::gcd::{self, GcdMethod};
use habicht_poly::matrix::numbers::{self, Wanted};
use habicht_poly::matrix::{Matrix, det, det_estimates};
use habicht_poly::testing::{pick, poly, ring, under};
use habicht_poly::{Poly, PolyRing};
use habicht_rings::convolution::{integers, words};
use habicht_rings::{
    Base, Budget, Integer, Integers, Modulus, Product, Random, Result, Ring, WordResidues,
};
use std::fmt::Debug;
use std::rc::Rc;

type Estimates = Box<dyn Fn(&Budget) -> Result<Vec<Estimate<String>>>>;
type Run = Box<dyn Fn(Option<&str>, &Budget) -> Result<()>>;

pub struct Shape {
    pub family: &'static str,
    pub description: String,
    /// The same methods under every budget, each once; not a number where there is no estimate.
    pub estimates: Estimates,
    /// By the named method, or by the plan.
    pub run: Run,
}

impl Shape {
    fn new<I: 'static, M: Copy + Debug + PartialEq + 'static, T: 'static>(
        family: &'static str,
        description: String,
        input: I,
        estimates: fn(&I, &Budget) -> Result<Vec<Estimate<M>>>,
        run: fn(&I, Option<M>, &Budget) -> Result<T>,
    ) -> Result<Shape> {
        let mut methods =
            Vec::from_iter(estimates(&input, &Budget::default())?.iter().map(|own| own.method));
        methods.dedup();
        let names = Vec::from_iter(methods.iter().map(|&method| (format!("{method:?}"), method)));
        let (input, names) = (Rc::new(input), Rc::new(names));
        let (same_input, same_names) = (input.clone(), names.clone());
        let estimates = move |budget: &Budget| {
            let all = estimates(&input, budget)?;
            let least = |(name, method): &(String, M)| {
                let variants = all.iter().filter(|own| own.method == *method);
                Estimate::new(
                    name.clone(),
                    variants.map(|own| own.nanoseconds).fold(f64::NAN, f64::min),
                )
            };
            Ok(names.iter().map(least).collect())
        };
        let run = move |name: Option<&str>, budget: &Budget| {
            let method = same_names.iter().find(|own| Some(&*own.0) == name).map(|own| own.1);
            run(&same_input, method, budget).map(drop)
        };
        Ok(Shape { family, description, estimates: Box::new(estimates), run: Box::new(run) })
    }
}

pub fn draw(random: &mut Random) -> Result<Shape> {
    match random.below(19) {
        16 | 17 => systems(random),
        18 => matrix_products(random),
        0..8 => chains(random),
        8..10 => products(random),
        10..13 => determinants(random),
        13 => gcds(random),
        14 => word_products(random),
        _ => integer_products(random),
    }
}

/// Uniform in the logarithm.
fn between(random: &mut Random, least: u64, most: u64) -> u64 {
    let share = random.below(1000) as f64 / 1000.0;
    (least as f64 * ((most + 1) as f64 / least as f64).powf(share)) as u64
}

fn some_ring(random: &mut Random, variables: usize) -> PolyRing {
    let modulus = match random.below(12) {
        0 => Some(998_244_353.into()),
        1 => Some((Integer::ONE << pick(random, &[61u64, 127])) - 1),
        _ => None,
    };
    ring(variables, modulus)
}

fn describe(ring: &PolyRing, polys: &[&Poly]) -> String {
    let one = |poly: &&Poly| {
        format!("degrees {:?}, {} terms of {} bits", poly.degrees(), poly.len(), poly.height_bits())
    };
    let modulus = ring.base().modulus().map(|n| format!("modulo {} bits", n.bits()));
    Vec::from_iter(polys.iter().map(one).chain(modulus)).join("; ")
}

fn chains(random: &mut Random) -> Result<Shape> {
    // The most parameters, degree in x, degree in a parameter, terms of a coefficient and bits.
    let (parameters, degree, height, terms, bits) = pick(
        random,
        &[
            (0, 400, 1, 1, 100),
            (0, 40, 1, 1, 20_000),
            (1, 30, 20, 30, 200),
            (3, 8, 4, 30, 60),
            (12, 7, 2, 2, 8),
            (4, 40, 30, 1, 8),
        ],
    );
    let parameters = if parameters == 0 { 0 } else { 1 + random.below(parameters) as usize };
    let (ring, m) = (some_ring(random, 1 + parameters), between(random, 2, degree));
    let n = if random.below(3) == 0 { between(random, 1, m) } else { m - random.below(2) };
    let [height, terms, bits] = [height, terms, bits].map(|most| between(random, 1, most));
    let gaps = if terms == 1 && random.below(3) == 0 { between(random, 1, m) } else { 1 };
    let has_radical = parameters > 0 && ring.base().is_integers() && random.below(8) == 0;
    let relations = Vec::from_iter(
        has_radical
            .then(|| (1, &Poly::variable_power(1 + parameters, 1, 2) - &ring.integer(&3.into()))),
    );
    let mut coefficient = |is_needed: bool| loop {
        if !is_needed && random.below(gaps) > 0 {
            return ring.zero();
        }
        let mut term = |_| {
            let mut exponents = vec![0; 1 + parameters];
            for _ in 0..parameters.min(3 - parameters.min(8) / 4) {
                exponents[1 + random.below(parameters as u64) as usize] = random.below(height + 1);
            }
            exponents.iter_mut().skip(1).take(has_radical.into()).for_each(|e| *e %= 2);
            (exponents, random.signed_bits(bits))
        };
        let found = ring.reduce(Poly::from_terms(1 + parameters, (0..terms).map(&mut term)));
        if !found.is_zero() {
            return found;
        }
    };
    let [f, g] = [m, n].map(|top| {
        let dense = Vec::from_iter((0..=top).map(|i| coefficient(i == 0 || i == top)));
        Poly::from_dense(1 + parameters, 0, &dense)
    });
    // Curves and surfaces are bounded by their total degree.
    let [f, g] = match (1..=3).contains(&parameters) && !has_radical && random.below(5) == 0 {
        true => [m, n].map(|top| {
            let (top, count) = (top.min(40 >> parameters), 1 + parameters as u32);
            let point =
                |k: u64| Vec::from_iter((0..count).map(|v| k / (top + 1).pow(v) % (top + 1)));
            let points =
                (0..(top + 1).pow(count)).map(point).filter(|own| own.iter().sum::<u64>() <= top);
            let terms = points.map(|point| (point, random.signed_bits(bits) * 2 + 1));
            ring.reduce(Poly::from_terms(1 + parameters, terms))
        }),
        false => [f, g],
    };
    let (part, indices) = pick(
        random,
        &[
            (Part::Principal, Some(&[0][..])),
            (Part::Principal, Some(&[0][..])),
            (Part::Principal, None),
            (Part::Polynomial, None),
            (Part::Cofactors, Some(&[0][..])),
        ],
    );
    let radical = if has_radical { " with a radical" } else { "" };
    Shape::new(
        "chains",
        format!("{part:?} {indices:?}{radical} of {}", describe(&ring, &[&f, &g])),
        (ring, f, g, Request::new(part, indices), relations),
        |(ring, f, g, request, relations), budget| {
            let settings = Settings { method: None, relations };
            chain::estimates(&under(ring, budget), f, g, 0, &Request { settings, ..*request })
        },
        |(ring, f, g, request, relations), method, budget| {
            let settings = Settings { method, relations };
            chain::subresultants(&under(ring, budget), f, g, 0, &Request { settings, ..*request })
        },
    )
}

fn products(random: &mut Random) -> Result<Shape> {
    let (variables, degree) = pick(random, &[(1, 3000), (2, 80), (3, 20), (4, 9), (6, 4)]);
    let (ring, degree, bits) =
        (some_ring(random, variables), between(random, 2, degree), between(random, 2, 1000));
    let [a, b] = [(); 2].map(|()| {
        let terms = between(random, 10, 4000);
        poly(&ring, random, terms, degree, bits)
    });
    Shape::new(
        "products",
        format!("product of {}", describe(&ring, &[&a, &b])),
        (ring, a, b),
        |(ring, a, b), budget| product_estimates(&under(ring, budget), &[Product::plus(a, b)]),
        |(ring, a, b), method, budget| {
            sum_of_products(&under(ring, budget), &[Product::plus(a, b)], method)
        },
    )
}

fn determinants(random: &mut Random) -> Result<Shape> {
    let (variables, size, degree, bits) = pick(
        random,
        &[(0, 150, 1, 100), (0, 30, 1, 3000), (1, 25, 20, 100), (2, 10, 4, 30), (6, 7, 1, 8)],
    );
    let (ring, size) = (ring(variables, None), between(random, 3, size) as usize);
    let [degree, bits, terms] =
        [degree, bits, 1 + 4 * variables.min(2) as u64].map(|most| between(random, 1, most));
    let is_pencil = variables == 1 && random.below(3) == 0;
    let matrix = Matrix::from_fn(size, size, |i, j| match is_pencil {
        true => Poly::from_univariate(1, 0, [random.signed_bits(bits), i64::from(i == j).into()]),
        false => poly(&ring, random, terms, degree, bits),
    });
    Shape::new(
        "determinants",
        format!("determinant of size {size}, {}", describe(&ring, &[&matrix[0][0]])),
        (ring, matrix),
        |(ring, matrix), budget| det_estimates(&under(ring, budget), matrix),
        |(ring, matrix), method, budget| det(&under(ring, budget), matrix, method),
    )
}

fn systems(random: &mut Random) -> Result<Shape> {
    let (size, bits) = (between(random, 2, 150) as usize, between(random, 2, 500));
    let width = size + between(random, 1, size as u64) as usize;
    Shape::new(
        "systems",
        format!("system of {size} by {width} entries of {bits} bits"),
        Matrix::from_fn(size, width, |_, _| random.signed_bits(bits)),
        |matrix, budget| {
            Ok(numbers::echelon_estimates(matrix, matrix.height(), Wanted::Ratios, budget)?
                .to_vec())
        },
        |matrix, method, budget| {
            numbers::reduce(
                &Base::INTEGERS,
                matrix,
                matrix.height(),
                Wanted::Ratios,
                method,
                budget,
            )
        },
    )
}

fn matrix_products(random: &mut Random) -> Result<Shape> {
    let ([m, k, n], bits) =
        ([(); 3].map(|()| between(random, 2, 200) as usize), between(random, 2, 2000));
    Shape::new(
        "matrices",
        format!("product of {m} by {k} by {n} entries of {bits} bits"),
        [(m, k), (k, n)]
            .map(|(height, width)| Matrix::from_fn(height, width, |_, _| random.signed_bits(bits))),
        |[a, b], budget| Ok(numbers::product_estimates(a, b, budget).to_vec()),
        |[a, b], method, budget| numbers::product(a, b, method, budget),
    )
}

fn gcds(random: &mut Random) -> Result<Shape> {
    let (variables, degree) = pick(random, &[(2, 30), (3, 10), (4, 6), (6, 4)]);
    let (ring, degree, bits) =
        (some_ring(random, variables), between(random, 2, degree), between(random, 2, 100));
    let [a, b, common] = [(); 3].map(|()| {
        let terms = between(random, 3, 60);
        poly(&ring, random, terms, degree, bits)
    });
    let (f, g) = (ring.mul(&a, &common)?, ring.mul(&b, &common)?);
    Shape::new(
        "gcds",
        format!("gcd of {}", describe(&ring, &[&f, &g])),
        (ring, f, g),
        |_, _| {
            Ok(Vec::from(
                [GcdMethod::Sparse, GcdMethod::Dense].map(|method| Estimate::new(method, f64::NAN)),
            ))
        },
        |(ring, f, g), method, budget| gcd::with_method(&under(ring, budget), f, g, method),
    )
}

fn word_products(random: &mut Random) -> Result<Shape> {
    let modulus = Modulus::new(pick(random, &[65537, 998_244_353, (1 << 40) + 15, (1 << 61) - 1]));
    let long = between(random, 30, 30_000);
    let operands = [between(random, (long / 8).max(8), long), long]
        .map(|length| Vec::from_iter((0..length).map(|_| random.below(modulus.value()))));
    Shape::new(
        "words",
        format!("product of {long} words"),
        (modulus, operands),
        |(modulus, [a, b]), budget| {
            Ok(vec![Estimate::new((), words::cost(budget.costs(), *modulus, a.len(), b.len()))])
        },
        |(modulus, [a, b]), _, budget| {
            WordResidues { modulus: *modulus, budget: budget.clone() }.convolve(a, b)
        },
    )
}

fn integer_products(random: &mut Random) -> Result<Shape> {
    let (length, bits) = (between(random, 10, 5000), between(random, 4, 2000));
    let operands = [(); 2].map(|()| Vec::from_iter((0..length).map(|_| random.signed_bits(bits))));
    Shape::new(
        "integers",
        format!("product of {length} integers of {bits} bits"),
        (operands, (2 * bits + u64::from(length.ilog2()) + 2) as f64),
        |([a, _], bits), budget| {
            Ok(vec![Estimate::new(
                (),
                integers::product_cost(budget.costs(), 2.0 * a.len() as f64, *bits),
            )])
        },
        |([a, b], _), _, budget| Integers(budget.clone()).convolve(a, b),
    )
}
