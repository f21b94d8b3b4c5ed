//! The degrees and lengths of the remainders, as far as an estimate needs them.

use crate::Poly;
use crate::chain::OrderedPair;
use crate::euclid::Euclid;
use habicht_rings::proth::WordPrimes;
use habicht_rings::{Modulus, Random, Result, Ring, WordResidues};

/// The degree and the number of terms of a remainder.
pub type Remainder = (usize, usize);

/// Sparse input often has an abnormal sequence, which one image shows; else it is taken as normal.
pub fn remainders(pair: &OrderedPair) -> Result<Vec<Remainder>> {
    const MOST_WORK: usize = 3_000_000;
    let mut found = vec![(pair.n, pair.g.len().min(pair.n + 1))];
    if pair.density() < 0.5 {
        let (modulus, [f, g]) = images(pair)?;
        let field = WordResidues { modulus, budget: pair.ring.budget().clone() };
        let (mut euclid, mut work) = (Euclid::new(&field, f, g).without_leaps(), 0);
        // After two remainders without gaps, the rest are taken as normal too.
        let is_full = |last: &[Remainder; 2]| last.iter().all(|(degree, terms)| terms > degree);
        while euclid.b.len() > pair.indices[0] + 1
            && work < MOST_WORK
            && !found.last_chunk().is_some_and(is_full)
        {
            work += euclid.b.len();
            euclid.run_below(euclid.b.len() - 1)?;
            found.push((
                euclid.b.len().saturating_sub(1),
                euclid.b.iter().filter(|&&c| c != 0).count(),
            ));
        }
    }
    let last = found[found.len() - 1].0;
    found.extend((pair.indices[0]..last).rev().map(|degree| (degree, degree + 1)));
    Ok(found)
}

/// A prime, and the inputs modulo it at a point at which both keep their degrees.
fn images(pair: &OrderedPair) -> Result<(Modulus, [Vec<u64>; 2])> {
    let (x, budget) = (pair.x, pair.ring.budget());
    let (mut primes, mut random) = (WordPrimes::new(budget), Random::drawing(budget));
    loop {
        let p = primes.draw()?;
        let point = Vec::from_iter(
            (0..pair.ring.variables()).map(|v| if v == x { 1 } else { random.below(p.value()) }),
        );
        let image = |poly: &Poly, degree: usize| {
            let mut dense = vec![0; degree + 1];
            for (exponents, c) in poly.terms() {
                let powers = exponents.iter().zip(&point).map(|(&e, &base)| p.pow(base, e));
                let sum = &mut dense[exponents[x] as usize];
                *sum = p.add(*sum, powers.fold(p.residue(c), |value, power| p.mul(value, power)));
            }
            dense
        };
        let images = [image(pair.f, pair.m), image(pair.g, pair.n)];
        if images.iter().all(|image| image.last() != Some(&0)) {
            return Ok((p, images));
        }
    }
}

/// The share of the steps of the first division that have a term to remove, if nothing cancels.
pub fn busy_steps(pair: &OrderedPair) -> f64 {
    const MOST_STEPS: usize = 1000;
    if pair.g.len() > pair.n.min(8) {
        return 1.0;
    }
    // By the distance from the top.
    let mut has_term = vec![false; MOST_STEPS.min(pair.m - pair.n + 1)];
    let mark = |has_term: &mut [bool], poly: &Poly, top: usize| {
        for exponent in poly.exponents_of(pair.x) {
            has_term.get_mut(top - exponent as usize).into_iter().for_each(|own| *own = true);
        }
    };
    mark(&mut has_term, pair.f, pair.m);
    for step in 0..has_term.len() {
        if has_term[step] {
            mark(&mut has_term, pair.g, pair.n + step);
        }
    }
    has_term.iter().filter(|&&own| own).count() as f64 / has_term.len() as f64
}
