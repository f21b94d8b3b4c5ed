//! Loops that use threads when the work pays for them.

use crate::Result;
use rayon::prelude::*;

/// Below this many nanoseconds of work, waking another thread costs more than it saves.
const WORTH_THREADS: f64 = 150_000.0;
/// The same for a thread of the pool, which shares out work without waiting for it.
const WORTH_SHARING: f64 = 25_000.0;

/// Runs work of about `nanoseconds` within the pool if it is long, so that its many short loops
/// can use threads too.
pub fn within_pool<T: Send>(nanoseconds: f64, work: impl FnOnce() -> T + Send) -> T {
    if nanoseconds > 20.0 * WORTH_THREADS { rayon::scope(|_| work()) } else { work() }
}

/// `job(0) … job(count - 1)`, which together take about `nanoseconds`.
pub fn map<T: Send>(
    count: usize,
    nanoseconds: f64,
    job: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    // One instance of rayon's machinery per result type keeps the build quick.
    fn run<T: Send>(count: usize, job: &(dyn Fn(usize) -> Result<T> + Sync)) -> Result<Vec<T>> {
        (0..count).into_par_iter().with_max_len(longest_run(count)).map(job).collect()
    }
    if count > 1 && is_worth_threads(nanoseconds) {
        run(count, &job)
    } else {
        (0..count).map(job).collect()
    }
}

/// `job(first index, piece)` for the pieces of a slice, which together take about `nanoseconds`.
pub fn each_piece<T: Send>(
    items: &mut [T],
    length: usize,
    nanoseconds: f64,
    job: &(dyn Fn(usize, &mut [T]) -> Result<()> + Sync),
) -> Result<()> {
    let job = |(index, piece): (usize, &mut [T])| job(index * length, piece);
    if items.len() > length && is_worth_threads(nanoseconds) {
        let longest_run = longest_run(items.len().div_ceil(length));
        items.par_chunks_mut(length).enumerate().with_max_len(longest_run).try_for_each(job)
    } else {
        items.chunks_mut(length).enumerate().try_for_each(job)
    }
}

/// The results of two jobs, which together take about `nanoseconds`.
pub fn both<A: Send, B: Send>(
    nanoseconds: f64,
    first: impl FnOnce() -> Result<A> + Send,
    second: impl FnOnce() -> Result<B> + Send,
) -> Result<(A, B)> {
    let (first, second) = join(nanoseconds, first, second);
    Ok((first?, second?))
}

/// [`both`], for jobs that cannot fail.
pub fn join<A: Send, B: Send>(
    nanoseconds: f64,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if is_worth_threads(nanoseconds) { rayon::join(first, second) } else { (first(), second()) }
}

/// Jobs differ in length, so no thread may claim many at once.
fn longest_run(count: usize) -> usize {
    count.div_ceil(32 * rayon::current_num_threads())
}

#[inline]
fn is_worth_threads(nanoseconds: f64) -> bool {
    let is_shared = || rayon::current_thread_index().is_some() && rayon::current_num_threads() > 1;
    nanoseconds > WORTH_THREADS || nanoseconds > WORTH_SHARING && is_shared()
}

/// The pieces one after another.
pub fn joined<T>(mut pieces: Vec<Vec<T>>) -> Vec<T> {
    if pieces.len() == 1 {
        return pieces.swap_remove(0);
    }
    let mut all = Vec::with_capacity(pieces.iter().map(Vec::len).sum());
    pieces.into_iter().for_each(|piece| all.extend(piece));
    all
}

/// Drops a value of about `words` words. Freeing gigabytes would delay a stop, so another thread
/// does that.
pub fn discard<T: Send + 'static>(value: T, words: usize) {
    if words > 1 << 22 {
        drop(std::thread::Builder::new().spawn(move || drop(value)));
    }
}
