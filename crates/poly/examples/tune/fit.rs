//! Fits the constants to measured times.
//!
//! Near the present constants, the logarithm of an estimate is linear in their logarithms. So this
//! is a linear regression, which outliers count little in, and which holds a constant near its
//! present value unless the times speak against that. A choice rests on the ratio of two methods'
//! times, so the ratios are fitted too.

use crate::shapes::Shape;
use crate::timing::{LONGEST, budget, time};
use habicht_rings::Result;
use habicht_rings::tuning::Costs;

/// How firmly a constant is held, as the weight of so many times that depend on it alone.
const INERTIA: f64 = 0.3;

pub struct Sample {
    /// The logarithm of the time over the estimate.
    error: f64,
    /// For each constant, the derivative of the estimate's logarithm by its own.
    shares: Vec<f64>,
    is_ratio: bool,
}

pub struct Fitted {
    pub costs: Costs,
    /// For each constant, the sum of the squares of its shares.
    evidence: Vec<f64>,
}

/// One for each method that is expected to end soon, and does, and for each pair of them.
pub fn samples(shape: &Shape) -> Result<Vec<Sample>> {
    const STEP: f64 = 0.02;
    let estimates = (shape.estimates)(&budget(&Costs::MEASURED))?;
    let mut timed = Vec::new();
    for (place, estimate) in estimates.iter().enumerate() {
        if estimate.nanoseconds < LONGEST / 4.0
            && let Some(taken) = time(shape, Some(&estimate.method), &Costs::MEASURED, LONGEST)?
        {
            let error = (taken / estimate.nanoseconds).ln();
            timed.push((place, Sample { error, shares: Vec::new(), is_ratio: false }));
        }
    }
    for constant in Costs::TABLE {
        if timed.is_empty() {
            break;
        }
        let mut costs = Costs::MEASURED;
        *(constant.value)(&mut costs) *= STEP.exp();
        let moved = (shape.estimates)(&budget(&costs))?;
        for (place, sample) in &mut timed {
            let share = (moved[*place].nanoseconds / estimates[*place].nanoseconds).ln() / STEP;
            sample.shares.push(if share.is_finite() { share } else { 0.0 });
        }
    }
    let mut samples = Vec::from_iter(timed.into_iter().map(|own| own.1));
    for (i, j) in (0..samples.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let (a, b) = (&samples[i], &samples[j]);
        let shares = a.shares.iter().zip(&b.shares).map(|(a, b)| a - b).collect();
        samples.push(Sample { error: a.error - b.error, shares, is_ratio: true });
    }
    Ok(samples)
}

pub fn fit(samples: &[Sample]) -> Fitted {
    // A machine that is slower throughout moves all the times together.
    let mut errors =
        Vec::from_iter(samples.iter().filter(|own| !own.is_ratio).map(|own| own.error));
    errors.sort_by(f64::total_cmp);
    let speed = errors.get(errors.len() / 2).copied().unwrap_or(0.0);
    let rest = Vec::from_iter(
        Costs::TABLE
            .iter()
            .map(|constant| if constant.unit.starts_with("ns") { speed } else { 0.0 }),
    );
    let mut moves = rest.clone();
    let left = |sample: &Sample| {
        sample.error - sample.shares.iter().zip(&moves).map(|(a, b)| a * b).sum::<f64>()
    };
    let mut residuals = Vec::from_iter(samples.iter().map(left));
    for k in (0..moves.len()).cycle().take(200 * moves.len()) {
        let (mut pull, mut stiffness) = (INERTIA * (rest[k] - moves[k]), INERTIA);
        for (sample, residual) in samples.iter().zip(&residuals) {
            let weighted = sample.shares[k] / (1.0 + 4.0 * residual * residual);
            (pull, stiffness) =
                (pull + weighted * residual, stiffness + weighted * sample.shares[k]);
        }
        let step = pull / stiffness;
        moves[k] += step;
        residuals.iter_mut().zip(samples).for_each(|(own, sample)| *own -= step * sample.shares[k]);
    }
    let mut costs = Costs::MEASURED;
    Costs::TABLE
        .iter()
        .zip(&moves)
        .for_each(|(constant, log)| *(constant.value)(&mut costs) *= log.exp());
    let evidence = |k: usize| samples.iter().map(|sample| sample.shares[k].powi(2)).sum();
    Fitted { costs, evidence: (0..moves.len()).map(evidence).collect() }
}

impl Fitted {
    pub fn print(&self) {
        println!("{:22} {:>10} {:>10} {:>8}  unit", "name", "table", "fitted", "evidence");
        let (mut table, mut fitted) = (Costs::MEASURED, self.costs.clone());
        for (constant, &evidence) in Costs::TABLE.iter().zip(&self.evidence) {
            let [old, new] = [&mut table, &mut fitted].map(|costs| *(constant.value)(costs));
            let digits = (2.0 - new.log10().floor()).max(0.0) as usize;
            let mark = if evidence < INERTIA { '?' } else { ' ' };
            println!(
                "{:22} {old:10} {new:10.digits$} {evidence:7.1}{mark}  {}",
                constant.name, constant.unit
            );
        }
        println!(
            "\nThe times say little of a constant marked ?, which mostly follows the machine's speed."
        );
    }
}
