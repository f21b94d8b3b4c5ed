//! What a computation may spend, and how it is stopped.

mod aside;
mod memory;
mod notes;
mod progress;

pub use progress::{Progress, ProgressCallback, Task};

use crate::tuning::{Costs, Cutoffs, Tuning};
use crate::{Error, Result};
use coarsetime::Instant;
use memory::{MemoryWatch, resident_bytes};
use notes::Notes;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

/// Sizes that are refused from an estimate, before anything is allocated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub integer_bits: u64,
    pub list_length: u64,
    /// Applies where a polynomial is laid out densely; sparse exponents go up to 2^63 - 1.
    pub degree: u64,
    pub terms: u64,
    /// The estimated size of a single result.
    pub result_bytes: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            integer_bits: 1 << 30,
            list_length: 50_000_000,
            degree: 10_000_000,
            terms: 50_000_000,
            result_bytes: 1 << 33,
        }
    }
}

/// A flag that any thread can raise to stop the work.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn raise(&self) {
        self.0.store(true, Relaxed);
    }

    pub fn clear(&self) {
        self.0.store(false, Relaxed);
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// Every long loop calls [`Budget::check`]. Clones are cheap and share one state.
#[derive(Clone, Default)]
pub struct Budget(Arc<Settings>);

#[derive(Clone, Default)]
struct Settings {
    interrupt: Interrupt,
    deadline: Option<Instant>,
    memory: Option<Arc<MemoryWatch>>,
    limits: Limits,
    progress: Option<ProgressCallback>,
    in_task: Arc<AtomicBool>,
    tuning: Option<Arc<Tuning>>,
    notes: Arc<Notes>,
}

impl Budget {
    fn with(&self, change: impl FnOnce(&mut Settings)) -> Self {
        let mut settings = Settings::clone(&self.0);
        change(&mut settings);
        Budget(Arc::new(settings))
    }

    pub fn with_interrupt(&self, interrupt: Interrupt) -> Self {
        self.with(|s| s.interrupt = interrupt)
    }

    pub fn with_limits(&self, limits: Limits) -> Self {
        self.with(|s| s.limits = limits)
    }

    pub fn with_tuning(&self, tuning: Tuning) -> Self {
        self.with(|s| s.tuning = Some(Arc::new(tuning)))
    }

    pub fn with_progress(&self, callback: ProgressCallback) -> Self {
        self.with(|s| s.progress = Some(callback))
    }

    /// Ends after `duration` from now, or at the present deadline if that is earlier.
    pub fn with_time_limit(&self, duration: Duration) -> Self {
        const LONGEST: Duration = Duration::from_secs(1 << 30);
        let deadline = Instant::now().checked_add(duration.min(LONGEST).into());
        self.with(|s| s.deadline = deadline.into_iter().chain(s.deadline).min())
    }

    /// Ends when the process has grown by `bytes` from now, or at the present cap if that is lower.
    pub fn with_memory_limit(&self, bytes: u64) -> Self {
        let outer = self.0.memory.as_ref().map_or(u64::MAX, |watch| watch.cap);
        // The smallest allocation can make the process grow by a whole huge page.
        const HUGE_PAGE: u64 = 2 << 20;
        let cap = (resident_bytes() + HUGE_PAGE).saturating_add(bytes).min(outer);
        self.with(|s| s.memory = Some(Arc::new(MemoryWatch::new(cap))))
    }

    /// Where work leaves what the user must know about its answer.
    pub fn notes(&self) -> &Notes {
        &self.0.notes
    }

    pub fn limits(&self) -> &Limits {
        &self.0.limits
    }

    #[inline]
    pub fn tuning(&self) -> &Tuning {
        static MEASURED: Tuning = Tuning::MEASURED;
        self.0.tuning.as_deref().unwrap_or(&MEASURED)
    }

    #[inline]
    pub fn costs(&self) -> &Costs {
        &self.tuning().costs
    }

    #[inline]
    pub fn cutoffs(&self) -> &Cutoffs {
        &self.tuning().cutoffs
    }

    /// One atomic load, and a reading of the coarse clock if a time or memory limit is set.
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.0.interrupt.is_raised() {
            return Err(Error::Interrupted);
        }
        if self.0.deadline.is_none() && self.0.memory.is_none() {
            return Ok(());
        }
        self.check_clock()
    }

    fn check_clock(&self) -> Result<()> {
        let now = Instant::now();
        if self.0.deadline.is_some_and(|deadline| now >= deadline) {
            return Err(Error::TimeLimit);
        }
        match &self.0.memory {
            Some(watch) if watch.is_exceeded(now) => Err(Error::MemoryLimit),
            _ => Ok(()),
        }
    }

    pub fn check_integer_bits(&self, bits: f64) -> Result<()> {
        within("number of bits", bits, self.0.limits.integer_bits)?;
        self.check_bytes(bits / 8.0)
    }

    pub fn check_list_length(&self, length: f64) -> Result<()> {
        within("list length", length, self.0.limits.list_length)?;
        self.check_bytes(length * 16.0)
    }

    pub fn check_degree(&self, degree: f64) -> Result<()> {
        within("degree", degree, self.0.limits.degree)?;
        self.check_bytes(degree * 16.0)
    }

    pub fn check_terms(&self, terms: f64) -> Result<()> {
        within("number of terms", terms, self.0.limits.terms)?;
        self.check_bytes(terms * 24.0)
    }

    /// Asks whether about `bytes` more may be allocated.
    pub fn check_bytes(&self, bytes: f64) -> Result<()> {
        const WORTH_A_POLL: f64 = 4e6;
        within("number of bytes", bytes, self.0.limits.result_bytes)?;
        if let Some(watch) = &self.0.memory
            && bytes > WORTH_A_POLL
            && resident_bytes() as f64 + bytes > watch.cap as f64
        {
            return Err(Error::MemoryLimit);
        }
        self.check()
    }
}

fn within(what: &'static str, needed: f64, limit: u64) -> Result<()> {
    if needed <= limit as f64 {
        return Ok(());
    }
    let needed = match needed {
        _ if needed < 1e15 => format!("{needed:.0}"),
        _ if needed.is_finite() => format!("10^{:.0}", needed.log10()),
        _ => "10^308 or more".to_owned(),
    };
    Err(Error::TooLarge { what, needed, limit })
}
