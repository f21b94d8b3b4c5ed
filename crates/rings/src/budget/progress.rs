//! Reports of how far the work has come.

use super::Budget;
use crate::Result;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// How far a method has come; `done == total` in the last report of a task.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub method: &'static str,
    pub done: u64,
    pub total: u64,
}

pub type ProgressCallback = Arc<dyn Fn(Progress) + Send + Sync>;

impl Budget {
    /// Starts work of `total` units. Only the outermost task reports its progress.
    pub fn task(&self, method: &'static str, total: u64) -> Task<'_> {
        let reports = self.0.progress.is_some() && !self.0.in_task.swap(true, Relaxed);
        Task { budget: self, method, total, done: AtomicU64::new(0), reports }
    }
}

/// Work of a known size, shared between threads.
pub struct Task<'a> {
    budget: &'a Budget,
    method: &'static str,
    total: u64,
    done: AtomicU64,
    reports: bool,
}

impl Task<'_> {
    /// Records finished units and checks the budget.
    pub fn advance(&self, units: u64) -> Result<()> {
        if self.reports {
            let done = self.done.fetch_add(units, Relaxed).saturating_add(units);
            self.report(done.min(self.total.saturating_sub(1)));
        }
        self.budget.check()
    }

    fn report(&self, done: u64) {
        if let Some(callback) = &self.budget.0.progress {
            callback(Progress { method: self.method, done, total: self.total });
        }
    }
}

impl Drop for Task<'_> {
    fn drop(&mut self) {
        if self.reports {
            self.report(self.total);
            self.budget.0.in_task.store(false, Relaxed);
        }
    }
}
