//! Loops that use threads when the work pays for them.

use crate::Result;
use rayon::prelude::*;

/// Below this many nanoseconds of work, waking another thread costs more than it saves.
const WORTH_THREADS: f64 = 150_000.0;

/// `job(0) … job(count - 1)`, which together take about `nanoseconds`.
pub fn map<T: Send>(
    count: usize,
    nanoseconds: f64,
    job: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    // One instance of rayon's machinery per result type keeps the build quick.
    fn run<T: Send>(count: usize, job: &(dyn Fn(usize) -> Result<T> + Sync)) -> Result<Vec<T>> {
        let longest_run = count.div_ceil(32 * rayon::current_num_threads());
        (0..count).into_par_iter().with_max_len(longest_run).map(job).collect()
    }
    if count > 1 && nanoseconds > WORTH_THREADS {
        run(count, &job)
    } else {
        (0..count).map(job).collect()
    }
}
