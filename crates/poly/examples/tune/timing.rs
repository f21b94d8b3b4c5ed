//! Times of single runs.

use crate::shapes::Shape;
use habicht_rings::tuning::{Costs, Tuning};
use habicht_rings::{Budget, Error, Result};
use std::time::{Duration, Instant};

/// No run may take more nanoseconds.
pub const LONGEST: f64 = 1e8;

pub fn budget(costs: &Costs) -> Budget {
    Budget::default().with_tuning(Tuning { costs: costs.clone(), ..Tuning::MEASURED })
}

/// The least nanoseconds of a few runs; `None` if one takes more than about `limit`, or is refused.
pub fn time(shape: &Shape, method: Option<&str>, costs: &Costs, limit: f64) -> Result<Option<f64>> {
    /// The budget's clock ticks only every few milliseconds.
    const TICK: f64 = 5e6;
    /// Short runs are repeated until the caches are warm.
    const ENOUGH: [f64; 2] = [3e5, 1e7];
    let (mut least, mut total) = (f64::INFINITY, 0.0);
    for round in 0.. {
        // A run under a deadline reads the clock, so only the first has one.
        let budget = match round {
            0 => budget(costs).with_time_limit(Duration::from_nanos((limit + TICK) as u64)),
            2.. if total > ENOUGH[usize::from(round < 4)] => break,
            _ => budget(costs),
        };
        let start = Instant::now();
        match (shape.run)(method, &budget) {
            Err(Error::TimeLimit | Error::Method { .. } | Error::TooLarge { .. }) => {
                return Ok(None);
            }
            outcome => outcome?,
        }
        let taken = start.elapsed().as_nanos() as f64;
        (least, total) = (least.min(taken), total + taken);
    }
    Ok(Some(least))
}
