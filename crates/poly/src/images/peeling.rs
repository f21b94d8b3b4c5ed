//! How to find the coefficients of known monomials from few values.
//!
//! At the points `(w^(i s_1), w^(i s_2), …)`, for a root of unity `w` of order N, a polynomial is
//! one in `w^i`, and the monomial with exponents `e` falls into its bucket `e·s` modulo N. A
//! coefficient that is alone in its bucket can be read off, and then taken out of its buckets of
//! the other rounds. The luck of the `s` decides only how many rounds it takes.

use crate::Poly;
use habicht_rings::{Budget, Error, Random, Result, proth};

/// About so many points are taken for so many monomials.
pub fn points_for(terms: f64) -> f64 {
    1.7 * terms + 50.0
}

pub struct Round {
    pub size: usize,
    /// For each variable, its `s`.
    strides: Vec<u64>,
}

impl Round {
    pub fn buckets(&self, poly: &Poly) -> Vec<u32> {
        let mut buckets = vec![0u32; poly.len()];
        for (variable, &stride) in self.strides.iter().enumerate() {
            for (bucket, exponent) in buckets.iter_mut().zip(poly.exponents_of(variable)) {
                *bucket = bucket.wrapping_add(exponent.wrapping_mul(stride) as u32)
                    & (self.size as u32 - 1);
            }
        }
        buckets
    }
}

/// The way to the coefficients of one polynomial.
#[derive(Default)]
pub struct Peeling {
    /// For each round that it needs, the bucket of every term.
    pub buckets: Vec<Vec<u32>>,
    /// The terms in the order in which they are found, each with the round that gives it.
    pub order: Vec<(u32, u32)>,
}

/// For each bucket, how many of its terms are unknown, and the sum of their numbers.
type Unknown = Vec<(u32, u32)>;

impl Peeling {
    fn add_round(
        &mut self,
        round: &Round,
        support: &Poly,
        unknown: &mut Vec<Unknown>,
        budget: &Budget,
    ) -> Result<()> {
        let (buckets, mut table) = (round.buckets(support), vec![(0, 0); round.size]);
        let mut is_known = vec![false; support.len()];
        self.order.iter().for_each(|&(term, _)| is_known[term as usize] = true);
        for (term, &bucket) in (0u32..).zip(&buckets).filter(|(term, _)| !is_known[*term as usize])
        {
            let (count, sum): &mut (u32, u32) = &mut table[bucket as usize];
            (*count, *sum) = (*count + 1, sum.wrapping_add(term));
        }
        let lonely = (0..round.size).filter(|&bucket| table[bucket].0 == 1);
        let mut pending = Vec::from_iter(lonely.map(|bucket| (unknown.len(), bucket)));
        unknown.push(table);
        self.buckets.push(buckets);
        while let Some((source, bucket)) = pending.pop() {
            let (1, term) = unknown[source][bucket] else { continue };
            budget.check()?;
            self.order.push((term, source as u32));
            for (index, (table, buckets)) in unknown.iter_mut().zip(&self.buckets).enumerate() {
                let bucket = buckets[term as usize] as usize;
                table[bucket] = (table[bucket].0 - 1, table[bucket].1.wrapping_sub(term));
                pending.extend((table[bucket].0 == 1).then_some((index, bucket)));
            }
        }
        Ok(())
    }
}

/// Rounds that suffice for all the supports, which have fewer than 2^32 terms.
pub fn schedule(supports: &[Poly], budget: &Budget) -> Result<(Vec<Round>, Vec<Peeling>)> {
    const LARGEST: usize = 1 << proth::TWO_ADICITY;
    let mut states = Vec::from_iter(supports.iter().map(|_| (Peeling::default(), Vec::new())));
    let (mut rounds, mut random, mut least, mut before) =
        (Vec::new(), Random::drawing(budget), 4, 0);
    loop {
        let left =
            states.iter().zip(supports).map(|(state, support)| support.len() - state.0.order.len());
        let (most, all) = (left.clone().max().unwrap_or(0), left.sum());
        if all == 0 {
            return Ok((rounds, states.into_iter().map(|state| state.0).collect()));
        }
        // Exponents that differ by a multiple of the size always share a bucket.
        least *= if all == before { 2 } else { 1 };
        if least > LARGEST {
            return Err(Error::TooLarge {
                what: "number of points",
                needed: least.to_string(),
                limit: LARGEST as u64,
            });
        }
        let size = (2 * most / 5).next_power_of_two().clamp(least, LARGEST);
        let round =
            Round { size, strides: (0..supports[0].variables()).map(|_| random.word()).collect() };
        for ((peeling, unknown), support) in states.iter_mut().zip(supports) {
            if peeling.order.len() < support.len() {
                budget.check_bytes(8.0 * size as f64)?;
                peeling.add_round(&round, support, unknown, budget)?;
            }
        }
        rounds.push(round);
        before = all;
    }
}
