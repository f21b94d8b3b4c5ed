//! What a computation has to tell the user besides its answer.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// The tag of a message, and its text.
pub type Note = (&'static str, String);

#[derive(Default)]
pub struct Notes {
    has_any: AtomicBool,
    waiting: Mutex<Vec<Note>>,
}

impl Notes {
    /// Keeps a note, unless it is waiting already, or very many are.
    pub fn add(&self, tag: &'static str, text: String) {
        const MOST: usize = 16;
        let mut waiting = self.waiting.lock().unwrap_or_else(PoisonError::into_inner);
        if waiting.len() < MOST && waiting.iter().all(|note| note.1 != text) {
            waiting.push((tag, text));
            self.has_any.store(true, Relaxed);
        }
    }

    /// One atomic load, if there are none.
    #[inline]
    pub fn take(&self) -> Vec<Note> {
        if !self.has_any.load(Relaxed) {
            return Vec::new();
        }
        self.has_any.store(false, Relaxed);
        std::mem::take(&mut self.waiting.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
