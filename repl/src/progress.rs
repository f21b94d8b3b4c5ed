//! The bar that shows how far a long method has come.

use std::io::IsTerminal;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use habicht::{Kernel, Progress};
use indicatif::ProgressStyle;

/// Work shorter than this shows no bar.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct ProgressBar(Arc<Mutex<State>>);

struct State {
    input_started: Instant,
    method_started: Option<Instant>,
    bar: Option<indicatif::ProgressBar>,
}

impl ProgressBar {
    /// Draws on standard error, if that is a terminal.
    pub fn attach(kernel: &mut Kernel) -> Self {
        let state = Arc::new(Mutex::new(State {
            input_started: Instant::now(),
            method_started: None,
            bar: None,
        }));
        if std::io::stderr().is_terminal() {
            let shared = Arc::clone(&state);
            kernel.on_progress(move |progress| {
                // Workers do not wait for one another, but the last report must clear the bar.
                let state = if progress.done < progress.total {
                    shared.try_lock().ok()
                } else {
                    shared.lock().ok()
                };
                state.into_iter().for_each(|mut state| state.update(progress));
            });
        }
        Self(state)
    }

    pub fn begin_input(&self) {
        if let Ok(mut state) = self.0.lock() {
            state.input_started = Instant::now();
        }
    }
}

impl State {
    fn update(&mut self, Progress { method, done, total, .. }: Progress) {
        if done == total {
            self.bar.take().inspect(|bar| bar.finish_and_clear());
            self.method_started = None;
            return;
        }
        // A loop of many brief methods would only flicker.
        let spent = self.method_started.get_or_insert_with(Instant::now).elapsed();
        if self.input_started.elapsed() < PATIENCE || spent < PATIENCE / 4 {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{prefix} [{bar:30}] {percent}%, {msg}")
                .expect("the template is valid");
            indicatif::ProgressBar::new(total)
                .with_style(style.progress_chars("=> "))
                .with_prefix(method)
        });
        bar.set_position(done);
        bar.set_message(format!(
            "{:.0} s left",
            (spent.as_secs_f64() * (total - done) as f64 / done.max(1) as f64).ceil()
        ));
    }
}
