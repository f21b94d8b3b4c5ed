//! Factoring square-free monic polynomials over a finite field.

use super::remainders::{Powers, Remainders};
use habicht_poly::{dense, gcd};
use habicht_rings::{FiniteField, Random, Result};

/// The map `a -> a^p`, for the order `p` of the field, by powering or by substituting `x^p`,
/// whichever is cheaper.
struct Frobenius<'a, F: FiniteField> {
    field: &'a F,
    ring: Remainders<'a, F>,
    table: Option<Powers<F::Elem>>,
}

impl<'a, F: FiniteField> Frobenius<'a, F> {
    fn new(field: &'a F, f: &[F::Elem], uses: usize) -> Result<Self> {
        let (ring, p) = (Remainders::new(field, f)?, field.order());
        let worth = 3 * (p.bits() as usize - 1) * uses > 4 * (f.len() * uses).isqrt();
        let table = worth.then(|| ring.powers(&ring.pow(&[field.zero(), field.one()], &p)?, uses));
        Ok(Frobenius { field, table: table.transpose()?, ring })
    }

    fn apply(&self, a: &[F::Elem]) -> Result<Vec<F::Elem>> {
        match &self.table {
            Some(table) => self.ring.substitute(a, table),
            None => self.ring.pow(a, &self.field.order()),
        }
    }
}

/// Products of all factors of one degree, with that degree.
pub type DegreeParts<E> = Vec<(Vec<E>, usize)>;

pub fn factor_count<E>(parts: &[(Vec<E>, usize)]) -> usize {
    parts.iter().map(|(part, degree)| (part.len() - 1) / degree).sum()
}

/// By baby steps and giant steps (Kaltofen and Shoup): a factor of degree `d` divides
/// `x^(p^i) - x^(p^j)` just if `d` divides `i - j`.
pub fn distinct_degrees<F: FiniteField>(field: &F, f: &[F::Elem]) -> Result<DegreeParts<F::Elem>> {
    if f.len() <= 2 {
        return Ok(vec![(f.to_vec(), 1)]);
    }
    let stride = (f.len() / 2).isqrt();
    let frobenius = Frobenius::new(field, f, stride)?;
    let (mut babies, mut giant) = (Vec::new(), vec![field.zero(), field.one()]);
    for _ in 0..stride {
        let next = frobenius.apply(&giant)?;
        babies.push(std::mem::replace(&mut giant, next));
    }
    let (mut ring, mut leap, mut table) = (frobenius.ring, giant.clone(), None);
    let (mut parts, mut rest, mut reached) = (Vec::new(), f.to_vec(), 0);
    while 2 * (reached + 1) < rest.len() {
        if 4 * rest.len() < 3 * ring.degree() {
            for poly in babies.iter_mut().chain([&mut giant, &mut leap]) {
                *poly = dense::div_rem(field, poly, &rest)?.1;
            }
            (ring, table) = (Remainders::new(field, &rest)?, None);
        }
        if reached > 0 {
            let uses = (rest.len() / 2 - reached) / stride + 1;
            let powers = table.take().map_or_else(|| ring.powers(&leap, uses), Ok)?;
            giant = ring.substitute(&giant, table.insert(powers))?;
        }
        let differences: Vec<_> =
            babies.iter().rev().map(|baby| dense::sub(field, &giant, baby)).collect();
        let product = differences[1..]
            .iter()
            .try_fold(differences[0].clone(), |product, next| ring.mul(&product, next))?;
        let mut block = gcd::over_field(field, &rest, &product)?;
        rest = dense::div_rem(field, &rest, &block)?.0;
        for (degree, difference) in (reached + 1..).zip(&differences) {
            if block.len() <= 2 * degree {
                parts.extend((block.len() > 1).then(|| (block.clone(), block.len() - 1)));
                break;
            }
            let part = gcd::over_field(field, &block, difference)?;
            if part.len() > 1 {
                block = dense::div_rem(field, &block, &part)?.0;
                parts.push((part, degree));
            }
        }
        reached += stride;
    }
    parts.extend((rest.len() > 1).then(|| (rest.clone(), rest.len() - 1)));
    Ok(parts)
}

/// Splits each part by the traces of random elements (Cantor and Zassenhaus).
pub fn split_parts<F: FiniteField>(
    field: &F,
    mut parts: DegreeParts<F::Elem>,
) -> Result<Vec<Vec<F::Elem>>> {
    let (mut factors, random, p) = (Vec::new(), &mut Random::new(1), field.order());
    while let Some((f, degree)) = parts.pop() {
        if f.len() == degree + 1 {
            factors.push(f);
            continue;
        }
        let frobenius = Frobenius::new(field, &f, degree - 1)?;
        loop {
            let element = (1..f.len()).map(|_| field.random(random));
            let element = dense::trimmed(field, element.collect());
            let mut trace = element.clone();
            for _ in 1..degree {
                trace = dense::add(field, &frobenius.apply(&trace)?, &element);
            }
            // Each factor sees one of two values: of the trace to Z/2, or of the quadratic
            // character.
            let mut bit =
                if p.is_odd() { frobenius.ring.pow(&trace, &(&p >> 1))? } else { trace.clone() };
            for _ in (2..p.bits()).filter(|_| p.is_even()) {
                bit = dense::add(field, &frobenius.ring.mul(&bit, &bit)?, &trace);
            }
            let sign = dense::sub(field, &bit, &[field.one()]);
            let part = gcd::over_field(field, &f, &sign)?;
            if part.len() > 1 && part.len() < f.len() {
                parts.extend([(dense::div_rem(field, &f, &part)?.0, degree), (part, degree)]);
                break;
            }
        }
    }
    Ok(factors)
}
