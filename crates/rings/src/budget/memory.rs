//! A cap on the memory of the process.

use coarsetime::Instant;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub struct MemoryWatch {
    pub cap: u64,
    start: Instant,
    next_poll: AtomicU64,
}

impl MemoryWatch {
    pub fn new(cap: u64) -> Self {
        MemoryWatch { cap, start: Instant::now(), next_poll: AtomicU64::new(0) }
    }

    /// Asking the system takes microseconds, so it happens at most every few milliseconds.
    pub fn is_exceeded(&self, now: Instant) -> bool {
        const INTERVAL_MILLIS: u64 = 5;
        let millis = now.duration_since(self.start).as_millis();
        if millis < self.next_poll.load(Relaxed) {
            return false;
        }
        let exceeded = resident_bytes() > self.cap;
        if !exceeded {
            self.next_poll.store(millis + INTERVAL_MILLIS, Relaxed);
        }
        exceeded
    }
}

pub fn resident_bytes() -> u64 {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64)
}
