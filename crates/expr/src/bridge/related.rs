//! Related generators are one generator: `9^k` beside `3^k`, `E^(t + u)` beside `E^t` and `E^u`,
//! `Log[6]` beside `Log[2]`, and `Sqrt[9 p + 18]` beside `Sqrt[p + 2]`.
//!
//! A generator without relatives keeps its spelling.

use habicht_poly::Poly;
use habicht_poly::matrix::{Matrix, solve};
use habicht_rings::{Budget, Integer, Rational, Result, number_theory};
use hashbrown::{HashMap, HashSet};

use super::algebraic::unless_refused;
use super::pieces::{Family, is_compound};
use super::{Bridge, expand};
use crate::{Expr, sym};

/// Families that are products of powers of others.
pub type Related = HashMap<Family, Vec<(Family, Rational)>>;

/// For families in canonical order, each with whether it occurs under a radical.
pub fn related(families: &[(Family, bool)], budget: &Budget) -> Result<Related> {
    let mut found = Related::new();
    if families.len() < 2 {
        return Ok(found);
    }
    logarithms(families, &mut found, budget)?;
    radicands(families, &mut found, budget)?;
    exponentials(families, &mut found, budget)?;
    found.retain(|family, parts| !matches!(&parts[..], [(own, e)] if own == family && e.is_one()));
    Ok(found)
}

type Powers = Vec<(Integer, i64)>;

/// The powers of coprime integers in each number, if any two of the numbers share a factor.
fn over_coprime_base(numbers: &[Rational], budget: &Budget) -> Result<Vec<Option<Powers>>> {
    let support = |q: &Rational| q.numerator() * q.denominator();
    let sides = numbers.iter().flat_map(|q| [q.numerator().abs(), q.denominator().clone()]);
    let base = number_theory::coprime_base(sides.collect(), budget)?;
    let powers = |q: &Rational| {
        let count = |n: &Integer, part: &Integer| n.remove_factor(part).0 as i64;
        let all = base
            .iter()
            .map(|part| (part.clone(), count(q.numerator(), part) - count(q.denominator(), part)));
        let shares = |other: &Rational| other != q && !support(other).gcd(&support(q)).is_one();
        budget.check()?;
        Ok(numbers.iter().any(shares).then(|| all.filter(|power| power.1 != 0).collect()))
    };
    numbers.iter().map(powers).collect()
}

fn logarithms(families: &[(Family, bool)], found: &mut Related, budget: &Budget) -> Result<()> {
    let argument = |((base, unit), _): &(Family, bool)| match (base.args_of(sym::Log)?, unit) {
        ([number], None) => Some((base.clone(), number.as_rational().filter(|q| q.signum() > 0)?)),
        _ => None,
    };
    let (logarithms, numbers): (Vec<Expr>, Vec<Rational>) =
        families.iter().filter_map(argument).unzip();
    for (logarithm, powers) in logarithms.into_iter().zip(over_coprime_base(&numbers, budget)?) {
        let term = |(part, e): (Integer, i64)| Expr::call(sym::Log, [part.into()]) * e.into();
        let sum = powers.map(|powers| Expr::plus(powers.into_iter().map(term)));
        found.extend(sum.map(|sum| ((logarithm, None), vec![((sum, None), Rational::ONE)])));
    }
    Ok(())
}

/// An expression as a positive rational number times an expanded rest.
pub fn without_content(expr: &Expr, budget: &Budget) -> Result<(Rational, Expr)> {
    let (expanded, mut coefficients) = (expand(expr, budget)?, Vec::new());
    for term in expanded.operands(sym::Plus) {
        match term.operands(sym::Times)[0].as_number().map(|number| number.parts()) {
            Some((re, im)) => coefficients.extend([re, im].iter().filter_map(|c| c.as_rational())),
            None => coefficients.push(Rational::ONE),
        }
    }
    let (below, above) = Rational::clear_denominators(&coefficients);
    let above = above.iter().fold(Integer::ZERO, |common, c| common.gcd(c));
    if above.is_zero() {
        return Ok((Rational::ONE, expanded));
    }
    let scale = Expr::from(Rational::new(below.clone(), above.clone()));
    let terms = expanded.operands(sym::Plus).iter().map(|term| term.clone() * scale.clone());
    Ok((Rational::new(above, below), Expr::try_plus(&Vec::from_iter(terms), budget)?))
}

fn radicands(families: &[(Family, bool)], found: &mut Related, budget: &Budget) -> Result<()> {
    let is_radical = |((base, unit), is_radical): &&(Family, bool)| {
        *is_radical && unit.is_none() && is_compound(base) && base.as_rational().is_none()
    };
    let radicals = Vec::from_iter(families.iter().filter(is_radical).map(|(family, _)| family));
    let mut groups = HashMap::<Expr, Vec<(&Family, Rational)>>::new();
    for family in radicals.iter().filter(|_| radicals.len() > 1) {
        if let Some((content, rest)) = unless_refused(without_content(&family.0, budget))? {
            groups.entry(rest).or_default().push((family, content));
        }
    }
    for members in groups.into_values() {
        // The simplest spelling stays, and the others are multiples of it.
        let simplest =
            members.iter().min_by_key(|(family, content)| (family.0.size(), !content.is_one()));
        let Some((kept, unit)) = simplest else { continue };
        for (family, content) in members.iter().filter(|member| member.0 != *kept) {
            let parts = [((content / unit).into(), None), (*kept).clone()];
            found.insert((*family).clone(), parts.map(|part| (part, Rational::ONE)).into());
        }
    }
    Ok(())
}

fn exponentials(families: &[(Family, bool)], found: &mut Related, budget: &Budget) -> Result<()> {
    let powers = families.iter().filter_map(|((base, unit), _)| Some((base, unit.as_ref()?)));
    let powers = Vec::from_iter(powers.filter(|(_, unit)| !unit.is_one()));
    let numbers = Vec::from_iter(powers.iter().filter_map(|(base, _)| base.as_rational()));
    let numbers = Vec::from_iter(numbers.into_iter().filter(|q| !q.is_zero()));
    let splits: HashMap<_, _> = numbers.iter().zip(over_coprime_base(&numbers, budget)?).collect();
    let parts = |base: &Expr| match base
        .as_rational()
        .and_then(|q| Some((splits.get(&q)?.clone()?, q)))
    {
        Some((powers, q)) => {
            let sign = q.is_negative().then(|| (Integer::small(-1), 1));
            Vec::from_iter(powers.into_iter().chain(sign).map(|(part, e)| (Expr::from(part), e)))
        }
        None => vec![(base.clone(), 1)],
    };
    let mut exponents = HashMap::<Expr, Vec<Expr>>::new();
    for (base, unit) in &powers {
        for (part, _) in parts(base) {
            let units = exponents.entry(part).or_insert_with(|| vec![1.into()]);
            units.extend((!units.contains(unit)).then(|| (*unit).clone()));
        }
    }
    let mut combinations = HashMap::new();
    for (base, mut units) in exponents {
        units.sort_by_key(Expr::size);
        let found = unless_refused(over_independent(&units, budget))?.flatten().unwrap_or_default();
        combinations
            .extend(units.into_iter().zip(found).map(|(unit, sum)| ((base.clone(), unit), sum)));
    }
    for (base, unit) in powers {
        let mut product = Vec::new();
        for (part, e) in parts(base) {
            let own = vec![(unit.clone(), Rational::ONE)];
            for (unit, multiple) in combinations.get(&(part.clone(), unit.clone())).unwrap_or(&own)
            {
                let family = (part.clone(), Some(unit.clone()).filter(|unit| !unit.is_one()));
                product.push((family, multiple * Rational::from(e)));
            }
        }
        found.insert((base.clone(), Some(unit.clone())), product);
    }
    Ok(())
}

type Combination = Vec<(Expr, Rational)>;

/// Each expression as a rational combination of the first independent ones; `None` if they are
/// evidently all independent.
fn over_independent(units: &[Expr], budget: &Budget) -> Result<Option<Vec<Combination>>> {
    if units.iter().all(|unit| unit.is_one() || unit.as_symbol().is_some()) {
        return Ok(None);
    }
    let bridge = Bridge::formal(units, budget)?;
    let fractions = units.iter().map(|unit| bridge.fraction(unit)).collect::<Result<Vec<_>>>()?;
    let polys = habicht_poly::Fraction::clear_denominators(bridge.ring(), &fractions)?.1;
    let terms = Vec::from_iter(polys.iter().map(|f| f.terms().collect::<HashMap<_, _>>()));
    let monomials: HashSet<_> = terms.iter().flat_map(HashMap::keys).collect();
    let row = |monomial: &Vec<u64>| {
        let entry =
            |f: &HashMap<_, &Integer>| f.get(monomial).map_or(Integer::ZERO, |c| (*c).clone());
        Vec::from_iter(terms.iter().map(|f| Poly::constant(0, entry(f))))
    };
    let matrix = Matrix::from_rows(monomials.into_iter().map(row).collect());
    let found = solve::row_reduce(&bridge.ring().with_variables(0), &matrix, units.len())?;
    let combination = |j: usize| {
        let rows = found.pivots.iter().enumerate().filter(|(i, _)| !found.matrix[*i][j].is_zero());
        let weight = |i: usize| {
            Rational::new(
                found.matrix[i][j].leading_coefficient(),
                found.scale.leading_coefficient(),
            )
        };
        rows.map(|(i, &pivot)| (units[pivot].clone(), weight(i))).collect()
    };
    Ok(Some((0..units.len()).map(combination).collect()))
}
