//! Waiting for arithmetic on huge integers, which cannot look at the budget itself.

use crate::{Budget, Result};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// Operands whose sizes in bits multiply to less than this take at most about a tenth of a second.
const QUICK: u128 = 1 << 40;
const PATIENCE: Duration = Duration::from_millis(10);

impl Budget {
    /// `work(a, b)` for operands of these sizes in bits. Long work runs on a thread of its own, and
    /// if the budget ends first, that thread is left to finish unheard.
    #[inline]
    pub fn aside<T: Clone + Send + 'static, R: Send + 'static>(
        &self,
        bits: [u64; 2],
        [a, b]: [&T; 2],
        work: fn(&T, &T) -> R,
    ) -> Result<R> {
        if u128::from(bits[0]) * u128::from(bits[1]) < QUICK {
            return Ok(work(a, b));
        }
        self.check()?;
        let (operands, (sender, receiver)) = ((a.clone(), b.clone()), channel());
        let started = std::thread::Builder::new()
            .spawn(move || drop(sender.send(work(&operands.0, &operands.1))));
        let Ok(thread) = started else { return Ok(work(a, b)) };
        loop {
            match receiver.recv_timeout(PATIENCE) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => self.check()?,
                Err(RecvTimeoutError::Disconnected) => std::panic::resume_unwind(
                    thread.join().expect_err("only a panic sends nothing"),
                ),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Error, Interrupt};
    use std::sync::{Arc, Barrier};

    #[test]
    fn long_work_gives_its_result_or_is_left_behind() {
        let interrupt = Interrupt::default();
        let budget = Budget::default().with_interrupt(interrupt.clone());
        assert!(matches!(budget.aside([1 << 30; 2], [&6, &7], |a, b| a * b), Ok(42)));
        // This work cannot end before the call has returned.
        let shared = (interrupt, Arc::new(Barrier::new(2)));
        let outcome = budget.aside([1 << 30; 2], [&shared, &shared], |(interrupt, barrier), _| {
            interrupt.raise();
            barrier.wait();
        });
        assert!(matches!(outcome, Err(Error::Interrupted)));
        shared.1.wait();
    }
}
