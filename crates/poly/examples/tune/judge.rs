//! Compares the plans with the fastest forced method.

use crate::shapes::Shape;
use crate::timing::{LONGEST, budget, time};
use habicht_rings::Result;
use habicht_rings::tuning::Costs;

const BARS: [f64; 3] = [1.25, 2.0, 5.0];

/// A plan's time, with its planning, over that of the fastest forced method.
struct Score {
    family: &'static str,
    ratio: f64,
    story: String,
}

/// For each named table of constants.
pub struct Scores(Vec<(&'static str, Costs, Vec<Score>)>);

impl Scores {
    pub fn new(tables: impl IntoIterator<Item = (&'static str, Costs)>) -> Scores {
        Scores(tables.into_iter().map(|(name, costs)| (name, costs, Vec::new())).collect())
    }

    pub fn add(&mut self, shape: &Shape) -> Result<()> {
        let mut estimates = (shape.estimates)(&budget(&Costs::MEASURED))?;
        estimates.sort_by(|a, b| a.nanoseconds.total_cmp(&b.nanoseconds));
        if estimates.len() < 2 || estimates[0].nanoseconds > LONGEST / 4.0 {
            return Ok(());
        }
        let (mut best, mut winner) = (LONGEST, None);
        for estimate in &estimates {
            let taken = time(shape, Some(&estimate.method), &Costs::MEASURED, best)?;
            if let Some(taken) = taken.filter(|&taken| taken < best) {
                (best, winner) = (taken, Some(&estimate.method));
            }
        }
        let Some(winner) = winner else { return Ok(()) };
        for (_, costs, scores) in &mut self.0 {
            let own = |best: f64| {
                Result::Ok(
                    time(shape, None, costs, 10.0 * best)?.map_or(f64::INFINITY, |own| own / best),
                )
            };
            let mut ratio = own(best)?;
            // A bad score may be a disturbance, so the median of three more pairs of runs decides.
            if ratio > BARS[0] {
                let mut ratios = Vec::new();
                for _ in 0..3 {
                    let again = time(shape, Some(winner), &Costs::MEASURED, LONGEST)?;
                    ratios.push(own(again.unwrap_or(best))?);
                }
                ratios.sort_by(f64::total_cmp);
                ratio = ratios[1];
            }
            let estimates = (shape.estimates)(&budget(costs))?;
            let least = estimates.iter().min_by(|a, b| a.nanoseconds.total_cmp(&b.nanoseconds));
            let expected = least.map_or("", |estimate| &estimate.method);
            let story = format!(
                "{winner} takes {:.0} µs, least estimate {expected}: {}",
                best / 1e3,
                shape.description
            );
            scores.push(Score { family: shape.family, ratio, story });
        }
        Ok(())
    }

    pub fn print(&mut self) {
        for (name, _, scores) in &mut self.0 {
            println!(
                "\nPlans that are slower than the fastest method, with the {name} constants\n"
            );
            println!("{:14} {:>7} {:>7} {:>7} {:>7}", "family", "shapes", ">1.25×", ">2×", ">5×");
            scores.sort_by_key(|score| score.family);
            for family in scores.chunk_by(|a, b| a.family == b.family) {
                let [a, b, c] = BARS.map(|bar| family.iter().filter(|own| own.ratio > bar).count());
                println!("{:14} {:7} {a:7} {b:7} {c:7}", family[0].family, family.len());
            }
            println!();
            scores.sort_by(|a, b| b.ratio.total_cmp(&a.ratio));
            for score in scores.iter().take(8).filter(|score| score.ratio > BARS[1]) {
                println!("{:5.1}× {}", score.ratio, score.story);
            }
        }
    }
}
