//! Measures the constants in `habicht_rings::tuning::Costs`, and how good the plans are.
//!
//! ```text
//! cargo run --release -p habicht-poly --example tune [SECONDS [SEED]]
//! ```
//!
//! It takes about 120 seconds unless told otherwise, on one thread, and needs a quiet machine. In
//! the first half it times every method on random shapes, and fits the constants to those times. In
//! the second it draws fresh shapes, and compares the plans with the fastest forced method, under
//! the constants of the table and under the fitted ones.

mod fit;
mod judge;
mod shapes;
mod timing;

use habicht_rings::tuning::Costs;
use habicht_rings::{Random, Result};
use std::process::ExitCode;
use std::time::{Duration, Instant, UNIX_EPOCH};

fn main() -> ExitCode {
    let numbers: Option<Vec<u32>> =
        std::env::args().skip(1).map(|word| word.parse().ok()).collect();
    let fresh = UNIX_EPOCH.elapsed().map_or(0, |time| time.subsec_micros());
    let (seconds, seed) = match numbers.as_deref() {
        Some([]) => (120, fresh),
        Some(&[seconds @ 1..=u32::MAX]) => (seconds, fresh),
        Some(&[seconds @ 1..=u32::MAX, seed]) => (seconds, seed),
        _ => {
            eprintln!(
                "Usage: tune [SECONDS [SEED]], both whole numbers, with at least one second."
            );
            return ExitCode::FAILURE;
        }
    };
    if cfg!(debug_assertions) {
        eprintln!("This is no release build, so its times mean nothing.");
    }
    println!("Seed {seed}");
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("one thread starts");
    match pool.install(|| tune(Duration::from_secs(seconds.into()), &mut Random::new(seed.into())))
    {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn tune(time: Duration, random: &mut Random) -> Result<()> {
    let (start, mut samples) = (Instant::now(), Vec::new());
    while start.elapsed() < time / 2 {
        samples.extend(fit::samples(&shapes::draw(random)?)?);
    }
    let fitted = fit::fit(&samples);
    println!("\nConstants, from {} times\n", samples.len());
    fitted.print();
    let mut scores = judge::Scores::new([("table", Costs::MEASURED), ("fitted", fitted.costs)]);
    while start.elapsed() < time {
        scores.add(&shapes::draw(random)?)?;
    }
    scores.print();
    Ok(())
}
