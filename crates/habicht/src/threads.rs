//! Pools of threads that survive `fork`, which leaves a child with the pools but not their threads.

use std::process;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Error;

pub(crate) struct Pool {
    process: u32,
    count: usize,
    threads: Arc<ThreadPool>,
}

impl Pool {
    /// With one thread for each core if `count` is 0.
    pub fn new(count: usize) -> Result<Self, Error> {
        let threads = ThreadPoolBuilder::new().num_threads(count).build().map_err(|error| {
            Error::Invalid(format!("The threads could not be started: {error}."))
        })?;
        Ok(Self { process: process::id(), count, threads: Arc::new(threads) })
    }

    fn living(&mut self) -> Result<Arc<ThreadPool>, Error> {
        if self.process != process::id() {
            *self = Self::new(self.count)?;
        }
        Ok(Arc::clone(&self.threads))
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        if self.process != process::id() {
            // Ending the parent's threads would take locks that they may have held.
            std::mem::forget(Arc::clone(&self.threads));
        }
    }
}

/// Runs `work` in `pool`, or else in the current one. Rayon's global pool cannot be started again,
/// so a child has another in its place.
pub(crate) fn within<T: Send>(
    pool: Option<&mut Pool>,
    work: impl FnOnce() -> T + Send,
) -> Result<T, Error> {
    static FIRST_PROCESS: OnceLock<u32> = OnceLock::new();
    static OF_CHILD: Mutex<Option<Pool>> = Mutex::new(None);
    let is_first = *FIRST_PROCESS.get_or_init(process::id) == process::id();
    let threads = match pool {
        Some(pool) => pool.living()?,
        None if is_first || rayon::current_thread_index().is_some() => return Ok(work()),
        None => match &mut *OF_CHILD.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(pool) => pool.living()?,
            none => none.insert(Pool::new(0)?).living()?,
        },
    };
    Ok(threads.install(work))
}

/// Runs mathematics in the current pool.
pub(crate) fn run<T: Send>(
    work: impl FnOnce() -> habicht_rings::Result<T> + Send,
) -> Result<T, Error> {
    within(None, work)?.map_err(Error::from_inner)
}
