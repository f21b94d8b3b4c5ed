//! Tells in constant time that a call is still a value.
//!
//! A call that evaluates to itself is stamped with the time, and the time advances with each change
//! of a definition. The stamp holds until a symbol in one of the call's groups changes. Every
//! kernel counts in a range of its own, so that a stamp from another kernel means nothing.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use habicht_expr::{Expr, Symbol};

const RANGE: u64 = 1 << 28;
static NEXT_RANGE: AtomicU64 = AtomicU64::new(RANGE);

pub(crate) struct Clock {
    start: u64,
    now: u64,
    changed_at: [u64; Symbol::GROUPS],
    /// The groups of symbols with conditional rules or held bounds, which may depend on anything.
    conditional: u64,
}

impl Clock {
    pub fn new() -> Self {
        let start = NEXT_RANGE.fetch_add(RANGE, Relaxed);
        Self { start, now: start, changed_at: [0; Symbol::GROUPS], conditional: 0 }
    }

    pub fn now(&self) -> u64 {
        self.now
    }

    pub fn note_change(&mut self, symbol: Symbol) {
        self.advance();
        self.changed_at[symbol.group()] = self.now;
    }

    pub fn note_change_of_all(&mut self) {
        self.advance();
        self.changed_at.fill(self.now);
    }

    pub fn note_condition(&mut self, symbol: Symbol) {
        self.conditional |= 1 << symbol.group();
    }

    fn advance(&mut self) {
        self.now += 1;
        if self.now - self.start == RANGE {
            *self = Self { conditional: self.conditional, ..Self::new() };
        }
    }

    #[inline]
    pub fn is_value(&self, expr: &Expr) -> bool {
        let Expr::Call(call) = expr else { return expr.as_symbol().is_none() };
        let (stamp, mut groups) = (call.stamp(), expr.groups());
        if !(self.start..self.now).contains(&stamp) || groups & self.conditional != 0 {
            return stamp == self.now;
        }
        while groups != 0 && self.changed_at[groups.trailing_zeros() as usize] <= stamp {
            groups &= groups - 1;
        }
        groups == 0
    }
}
