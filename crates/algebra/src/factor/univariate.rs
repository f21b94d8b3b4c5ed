//! Factoring square-free polynomials in one variable.

use super::hensel::Tree;
use super::prime_field::{DegreeParts, distinct_degrees, factor_count, split_parts};
use super::recombination::Knapsack;
use crate::families::cyclotomic;
use habicht_poly::{PolyRing, dense, gcd};
use habicht_rings::{
    Budget, FiniteField, Integer, Modulus, Residues, Result, Ring, WordResidues, primes,
    with_residues,
};

type Dense = Vec<Integer>;

/// The irreducible factors of a square-free polynomial that is primitive and positive, or monic.
pub fn irreducibles(ring: &PolyRing, f: &[Integer]) -> Result<Vec<Dense>> {
    fn over<F: FiniteField<Elem: Into<Integer>>>(field: &F, f: &[Integer]) -> Result<Vec<Dense>> {
        let parts = distinct_degrees(field, &field.elements(f))?;
        Ok(split_parts(field, parts)?
            .into_iter()
            .map(|g| g.into_iter().map(Into::into).collect())
            .collect())
    }
    with_residues!(ring.scalars(), |field| over(field, f), over_integers(f, ring.budget()))
}

fn over_integers(f: &[Integer], budget: &Budget) -> Result<Vec<Dense>> {
    let degree = f.len() - 1;
    if degree > 1 && f[0].is_zero() {
        return Ok(
            [over_integers(&f[1..], budget)?, vec![vec![Integer::ZERO, Integer::ONE]]].concat()
        );
    }
    let exponents = (0..f.len()).filter(|&i| !f[i].is_zero());
    let stride = exponents.fold(Integer::ZERO, |stride, i| stride.gcd(&i.into()));
    if stride == degree as i64 && f[0].is_unit() && f[degree].is_one() {
        let period = if f[0].is_one() { 2 * degree } else { degree };
        let orders = (1..=period)
            .filter(|d| period % d == 0 && (period == degree || !degree.is_multiple_of(*d)));
        return orders.map(|d| cyclotomic(d as u64, budget)).collect();
    }
    // A polynomial in x^k is factored in x^k first, which leaves smaller pieces to factor in x.
    let Some(step) =
        primes::factor(&stride, u64::MAX, budget)?.first().and_then(|(p, _)| p.to_usize())
    else {
        return by_lifting(f, budget);
    };
    let mut factors = Vec::new();
    for piece in over_integers(&Vec::from_iter(f.iter().step_by(step).cloned()), budget)? {
        let spread = (0..=(piece.len() - 1) * step)
            .map(|i| if i % step == 0 { piece[i / step].clone() } else { Integer::ZERO });
        factors.extend(by_lifting(&Vec::from_iter(spread), budget)?);
    }
    Ok(factors)
}

fn by_lifting(f: &[Integer], budget: &Budget) -> Result<Vec<Dense>> {
    if f.len() <= 2 {
        return Ok(vec![f.to_vec()]);
    }
    let (count, field, parts) = choose_prime(f, budget)?;
    if count == 1 {
        return Ok(vec![f.to_vec()]);
    }
    let (mut tree, mut knapsack) =
        (Tree::new(&field, split_parts(&field, parts)?)?, Knapsack::new(count));
    let mut ring = Residues { modulus: field.characteristic(), budget: budget.clone() };
    loop {
        budget.check_integer_bits(4.0 * ring.modulus.bits() as f64)?;
        let finer = Residues { modulus: &ring.modulus * &ring.modulus, budget: budget.clone() };
        tree.lift(
            dense::monic(&finer, &Vec::from_iter(f.iter().map(|c| finer.integer(c))))?,
            &ring,
        )?;
        ring = finer;
        if ring.modulus.bits() > 24 + count as u64
            && let Some(factors) = knapsack.solve(&ring, f, &tree.leaves())?
        {
            return Ok(factors);
        }
    }
}

/// A prime that keeps `f` square-free and both its ends nonzero, with the number of factors there.
/// More primes are tried only while many factors make the lattice costly.
fn choose_prime(f: &[Integer], budget: &Budget) -> Result<(usize, WordResidues, DegreeParts<u64>)> {
    const FEW_FACTORS: usize = 24;
    // The eighth power of a prime from here on nearly fills a word.
    let (mut prime, mut tries) = (Integer::small(130), 0);
    let mut best: Option<(usize, WordResidues, DegreeParts<u64>)> = None;
    loop {
        prime = primes::next_prime(&prime, budget)?;
        let field = WordResidues {
            modulus: Modulus::new(prime.to_u64().unwrap_or(2)),
            budget: budget.clone(),
        };
        let image: Vec<u64> = f.iter().map(|c| field.integer(c)).collect();
        if image[0] == 0
            || image[f.len() - 1] == 0
            || gcd::over_field(&field, &image, &dense::derivative(&field, &image)?)?.len() > 1
        {
            continue;
        }
        let parts = distinct_degrees(&field, &dense::monic(&field, &image)?)?;
        let count = factor_count(&parts);
        let chosen = best.take().filter(|best| best.0 <= count).unwrap_or((count, field, parts));
        tries += 1;
        if chosen.0 <= FEW_FACTORS * tries {
            return Ok(chosen);
        }
        best = Some(chosen);
    }
}
