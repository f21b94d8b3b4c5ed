//! Structure that makes a question smaller before a method is chosen: how to find each kind, and
//! how to get the answer from those to the smaller questions.

use super::{OrderedPair, Part};
use crate::quotient::Quotient;
use crate::sparse::Deflation;
use crate::{Poly, gcd};
use habicht_rings::{Domain, Result, Ring};

pub enum Structure {
    /// Parameters that occur only as powers.
    ParameterPowers(Deflation),
    /// `x` divides both, so the resultant is zero.
    RootAtZero,
    /// The resultant is multiplicative, and Res(x, g) = g(0), which is `factor`.
    PowerOfX { factor: Poly, exponent: usize },
    /// For f = F(x^k) and g = G(x^k) the matrices fall into k blocks, so that S_(kj) is
    /// s_j^(k-1) S_j(x^k) and S_(kj-1) is ±s_j^(k-1) S_(j-1)(x^k), in terms of F and G. The rest
    /// vanish. The S_j are asked for at the `lower` indices, and the s_j at the `upper` ones.
    Deflated { k: usize, lower: Vec<usize>, upper: Vec<usize> },
    /// A high principal coefficient does not depend on the lowest coefficients of the inputs.
    TopCoefficients,
    /// An `f` of few terms and a high degree is reduced modulo `g` term by term, and never laid
    /// out. Its remainder plus `x g` has the same chain, but for a power of lc(g).
    FewTerms,
    /// Each row of a determinant gives up its content.
    Contents([Poly; 2]),
    /// With a gcd D of degree d, S_j is lc(D)^(m+n-2j-1) D S_(j-d)(f/D, g/D), and zero for j < d.
    CommonFactor(Poly),
}

/// The operands, the part and the ascending indices of a smaller question.
type Smaller = ([Poly; 2], Part, Vec<usize>);
type Found = Option<(Structure, Vec<Smaller>)>;
pub type Search = fn(&OrderedPair) -> Result<Found>;

pub const CHEAP: [Search; 5] =
    [parameter_powers, power_of_x, deflated, top_coefficients, few_terms];
pub const BY_GCDS: [Search; 2] = [contents, common_factor];

/// A structure that leaves the same question about other operands.
fn same_question(pair: &OrderedPair, structure: Structure, operands: [Poly; 2]) -> Found {
    Some((structure, vec![(operands, pair.part, pair.indices.to_vec())]))
}

/// The polynomial without its `count` lowest coefficients in `x`, shifted down.
fn shifted_down(poly: &Poly, x: usize, count: u64) -> Poly {
    let upper = poly.filter_terms(|term| poly.exponent(term, x) >= count);
    upper.map_exponents(poly.variables(), |old, new| {
        new.copy_from_slice(old);
        new[x] -= count;
    })
}

fn parameter_powers(pair: &OrderedPair) -> Result<Found> {
    if !pair.has_parameters || !pair.relations.is_empty() {
        return Ok(None);
    }
    let deflation = Deflation::of(pair.ring.variables(), [pair.f, pair.g], Some(pair.x));
    if deflation.is_trivial() {
        return Ok(None);
    }
    let operands = [pair.f, pair.g].map(|poly| deflation.apply(poly).into_owned());
    Ok(same_question(pair, Structure::ParameterPowers(deflation), operands))
}

fn power_of_x(pair: &OrderedPair) -> Result<Found> {
    let OrderedPair { ring, x, f, g, .. } = *pair;
    if pair.part != Part::Principal || pair.indices != [0] {
        return Ok(None);
    }
    let [of_f, of_g] = [f, g].map(|poly| poly.exponents_of(x).min().unwrap_or(0));
    let factor = match (of_f, of_g) {
        (0, 0) => return Ok(None),
        (0, _) => ring.neg_if(pair.m % 2 == 1, f.coefficient_of(x, 0)),
        (_, 0) => g.coefficient_of(x, 0),
        _ => return Ok(Some((Structure::RootAtZero, Vec::new()))),
    };
    let structure = Structure::PowerOfX { factor, exponent: (of_f + of_g) as usize };
    Ok(same_question(pair, structure, [shifted_down(f, x, of_f), shifted_down(g, x, of_g)]))
}

/// Whether index `j` of a chain of polynomials in `x^k` can be nonzero.
fn survives(part: Part, j: usize, k: usize) -> bool {
    j.is_multiple_of(k) || (part != Part::Principal && j % k == k - 1)
}

fn deflated(pair: &OrderedPair) -> Result<Found> {
    let OrderedPair { ring, x, part, .. } = *pair;
    let mut exponents = pair.f.exponents_of(x).chain(pair.g.exponents_of(x));
    let Some(k) =
        exponents.try_fold(0, |k, e| Some(num_integer::gcd(k, e as usize)).filter(|&k| k != 1))
    else {
        return Ok(None);
    };
    let deflation = Deflation::single(ring.variables(), x, k as u64);
    let operands = [pair.f, pair.g].map(|poly| deflation.apply(poly).into_owned());
    let [lower, upper] = [|j, k| j / k, usize::div_ceil].map(|index: fn(usize, usize) -> usize| {
        let alive = pair.indices.iter().filter(|&&j| survives(part, j, k));
        super::order::ascending(alive.map(|&j| index(j, k)).collect())
    });
    let principals =
        (part != Part::Principal).then(|| (operands.clone(), Part::Principal, upper.clone()));
    let smaller = [(operands, part, lower.clone())].into_iter().chain(principals).collect();
    Ok(Some((Structure::Deflated { k, lower, upper }, smaller)))
}

fn top_coefficients(pair: &OrderedPair) -> Result<Found> {
    let unused = (2 * pair.indices[0] + 1).saturating_sub(pair.m);
    if unused == 0 || pair.part != Part::Principal {
        return Ok(None);
    }
    let operands = [pair.f, pair.g].map(|poly| shifted_down(poly, pair.x, unused as u64));
    let indices = pair.indices.iter().map(|j| j - unused).collect();
    Ok(Some((Structure::TopCoefficients, vec![(operands, pair.part, indices)])))
}

fn few_terms(pair: &OrderedPair) -> Result<Found> {
    let OrderedPair { ring, x, m, n, .. } = *pair;
    let cutoffs = ring.budget().cutoffs();
    // Over Z the remainder is large, and the methods bound their results better from `f` itself.
    let is_costly = || match ring.base().is_modular() {
        true => {
            m as f64 > cutoffs.powering_ratio * pair.f.len() as f64 * (m as f64).log2() * n as f64
        }
        false => m > cutoffs.powering_degree,
    };
    if !pair.is_lopsided() || m <= n + 1 || !is_costly() {
        return Ok(None);
    }
    let Some(inverse) = ring.divide(&ring.one(), &pair.g.leading_coefficient_in(x))? else {
        return Ok(None);
    };
    let relations = [pair.relations, &[(x, ring.mul(pair.g, &inverse)?)]].concat();
    let (quotient, mut sum) =
        (Quotient { ring, relations: &relations }, ring.mul(&ring.variable(x), pair.g)?);
    for (exponent, coefficient) in pair.f.collect(x) {
        let power = quotient.pow(&ring.variable(x), exponent)?;
        sum = ring.add(&sum, &quotient.mul(&coefficient, &power)?);
    }
    Ok(same_question(pair, Structure::FewTerms, [sum, pair.g.clone()]))
}

fn contents(pair: &OrderedPair) -> Result<Found> {
    let ring = pair.ring;
    let content = |poly: &Poly| match pair.has_parameters {
        true => gcd::content_in(ring, poly, pair.x),
        false => Ok(ring.integer(&poly.content(ring.budget())?)),
    };
    let (of_f, of_g) = (content(pair.f)?, content(pair.g)?);
    if of_f.is_one() && of_g.is_one() {
        return Ok(None);
    }
    let operands = [ring.div_exact(pair.f, &of_f)?, ring.div_exact(pair.g, &of_g)?];
    Ok(same_question(pair, Structure::Contents([of_f, of_g]), operands))
}

fn common_factor(pair: &OrderedPair) -> Result<Found> {
    let [common, f, g] = gcd::cofactors(pair.ring, pair.f, pair.g)?;
    let degree = common.degree(pair.x) as usize;
    // The cofactors of index d - 1 are not zero, though S_(d-1) is.
    if degree == 0 || (pair.part == Part::Cofactors && pair.indices.contains(&(degree - 1))) {
        return Ok(None);
    }
    let indices = pair.indices.iter().filter_map(|j| j.checked_sub(degree)).collect();
    Ok(Some((Structure::CommonFactor(common), vec![([f, g], pair.part, indices)])))
}

/// `poly` times powers, which are not formed if it is zero.
fn times(pair: &OrderedPair, poly: Poly, powers: &[(&Poly, usize)]) -> Result<Poly> {
    let needed =
        powers.iter().filter(|(base, exponent)| !poly.is_zero() && *exponent > 0 && !base.is_one());
    let factors: Vec<Poly> = needed
        .map(|(base, exponent)| pair.quotient().pow(base, *exponent as u64))
        .collect::<Result<_>>()?;
    if factors.is_empty() { Ok(poly) } else { pair.ring.mul(&poly, &pair.ring.product(&factors)?) }
}

impl Structure {
    pub fn name(&self) -> &'static str {
        match self {
            Structure::ParameterPowers(_) => "powers of parameters",
            Structure::RootAtZero => "root at zero",
            Structure::PowerOfX { .. } => "power of x",
            Structure::Deflated { .. } => "polynomials in a power of x",
            Structure::TopCoefficients => "top coefficients",
            Structure::FewTerms => "few terms",
            Structure::Contents(_) => "contents",
            Structure::CommonFactor(_) => "common factor",
        }
    }

    /// The answer, from those to the smaller questions.
    pub fn restore(self, pair: &OrderedPair, answers: Vec<Vec<Poly>>) -> Result<Vec<Poly>> {
        let OrderedPair { ring, x, m, n, part, indices, .. } = *pair;
        let mut answers = answers.into_iter();
        let (found, arity) = (answers.next().unwrap_or_default(), part.arity());
        // The answers are those for the last indices; the others are zero.
        let each = |found: Vec<Poly>, change: &dyn Fn(Poly, usize, usize) -> Result<Poly>| {
            let mut all = pair.zeros();
            for (position, poly) in (all.len() - found.len()..).zip(found) {
                all[position] = change(poly, indices[position / arity], position % arity)?;
            }
            Ok(all)
        };
        match self {
            Structure::TopCoefficients => Ok(found),
            Structure::RootAtZero => Ok(pair.zeros()),
            Structure::ParameterPowers(deflation) => {
                each(found, &|poly, _, _| deflation.undo(poly))
            }
            Structure::PowerOfX { factor, exponent } => {
                each(found, &|poly, _, _| times(pair, poly, &[(&factor, exponent)]))
            }
            Structure::Deflated { k, lower, upper } => {
                let principals = answers.next();
                inflated(pair, k, (&lower, &found), (&upper, principals.as_ref().unwrap_or(&found)))
            }
            Structure::FewTerms => {
                let (leading, steps) = (pair.g.leading_coefficient_in(x), m - n - 1);
                each(found, &|poly, j, _| {
                    times(pair, ring.neg_if(steps & (n - j) & 1 == 1, poly), &[(&leading, steps)])
                })
            }
            Structure::Contents([of_f, of_g]) => each(found, &|poly, j, side| {
                let missing = |own| usize::from(part == Part::Cofactors && side == own);
                times(pair, poly, &[(&of_f, n - j - missing(0)), (&of_g, m - j - missing(1))])
            }),
            Structure::CommonFactor(common) => {
                let leading = common.leading_coefficient_in(x);
                let last = match part {
                    Part::Principal => (&leading, 1),
                    Part::Polynomial => (&common, 1),
                    Part::Cofactors => (&common, 0),
                };
                each(found, &|poly, j, _| times(pair, poly, &[(&leading, m + n - 2 * j - 1), last]))
            }
        }
    }
}

/// The answer for [`Structure::Deflated`].
fn inflated(
    pair: &OrderedPair,
    k: usize,
    (lower, members): (&[usize], &[Poly]),
    (upper, principals): (&[usize], &[Poly]),
) -> Result<Vec<Poly>> {
    let (ring, part, mut found) = (pair.ring, pair.part, pair.zeros());
    let deflation = Deflation::single(ring.variables(), pair.x, k as u64);
    let all = pair.indices.iter().zip(found.chunks_mut(part.arity()));
    for (j, slots) in all.filter(|(j, _)| survives(part, **j, k)) {
        let principal = &principals[upper.partition_point(|&i| i < j.div_ceil(k))];
        let members = &members[lower.partition_point(|&i| i < j / k) * part.arity()..];
        let negate = j % k != 0 && (k - 1) & (pair.m / k - j.div_ceil(k)) & 1 == 1;
        for (slot, member) in slots.iter_mut().zip(members) {
            *slot = match part {
                Part::Principal => pair.quotient().pow(principal, k as u64)?,
                _ => ring.neg_if(
                    negate,
                    times(pair, deflation.undo(member.clone())?, &[(principal, k - 1)])?,
                ),
            };
        }
    }
    Ok(found)
}
