//! The kernel inside a Python `Kernel`.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, TryLockError};
use std::time::Duration;

use habicht::{Error, Evaluation, InterruptHandle, Kernel, Output};
use pyo3::prelude::*;

use crate::node::Node;
use crate::raised;

/// How long Python may have to wait before it sees Ctrl-C.
const POLL: Duration = Duration::from_millis(20);

#[pyclass(frozen, module = "habicht._native")]
pub struct Session {
    kernel: Mutex<Kernel>,
    interrupt: InterruptHandle,
}

impl Session {
    /// Waits for the kernel without keeping other Python threads from running.
    fn with<T>(&self, py: Python, work: impl FnOnce(&mut Kernel) -> PyResult<T>) -> PyResult<T> {
        loop {
            match self.kernel.try_lock() {
                Ok(mut kernel) => return work(&mut kernel),
                Err(TryLockError::Poisoned(kernel)) => return work(&mut kernel.into_inner()),
                Err(TryLockError::WouldBlock) => py.detach(|| std::thread::sleep(POLL / 20)),
            }
            py.check_signals()?;
        }
    }

    /// Evaluates on another thread, since only this one can run Python's signal handlers.
    pub fn run<T: Send>(
        &self,
        py: Python,
        mut show: impl FnMut(Output) -> PyResult<()>,
        work: impl FnOnce(&mut Kernel) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        self.with(py, |kernel| {
            let (sender, mut output) = mpsc::sync_channel(64);
            kernel.on_output(move |item| drop(sender.send(item)));
            std::thread::scope(|scope| {
                let worker = std::thread::Builder::new().spawn_scoped(scope, || {
                    let result = work(kernel);
                    // Dropping the sender tells the other thread that the work has ended.
                    kernel.on_output(drop);
                    result
                })?;
                let mut outcome = Ok(());
                loop {
                    // A worker that panicked has not dropped the sender.
                    let (receiver, has_ended) = (&mut output, worker.is_finished());
                    match py.detach(move || receiver.recv_timeout(POLL)) {
                        Ok(item) => outcome = outcome.and_then(|()| show(item)),
                        Err(RecvTimeoutError::Timeout) if !has_ended => {}
                        Err(_) => break,
                    }
                    outcome = outcome.and_then(|()| py.check_signals());
                    if outcome.is_err() {
                        self.interrupt.interrupt();
                    }
                }
                let result = worker
                    .join()
                    .map_err(|_| raised("An internal error stopped the evaluation."))?;
                outcome.and(result.map_err(raised))
            })
        })
    }

    fn evaluate(
        &self,
        show: &Bound<PyAny>,
        work: impl FnOnce(&mut Kernel) -> Result<Evaluation, Error> + Send,
    ) -> PyResult<Node> {
        let pass = |item: Output| {
            show.call1((matches!(item, Output::Message(_)), item.to_string())).map(drop)
        };
        Ok(Node(self.run(show.py(), pass, work)?.value))
    }
}

#[pymethods]
impl Session {
    #[new]
    pub fn new(
        time_limit: Option<f64>,
        memory_limit: Option<u64>,
        threads: usize,
        file_access: bool,
    ) -> PyResult<Self> {
        let mut kernel = Kernel::new();
        kernel.set_time_limit(
            time_limit
                .map(Duration::try_from_secs_f64)
                .transpose()
                .map_err(|_| raised("The time limit is negative or not finite."))?,
        );
        kernel.set_memory_limit(memory_limit);
        kernel.set_threads(threads).map_err(raised)?;
        kernel.set_file_access(file_access);
        Ok(Self { interrupt: kernel.interrupt_handle(), kernel: Mutex::new(kernel) })
    }

    fn eval_text(&self, text: &str, show: &Bound<PyAny>) -> PyResult<Node> {
        self.evaluate(show, |kernel| kernel.eval(text))
    }

    fn eval_node(&self, input: &Node, show: &Bound<PyAny>) -> PyResult<Node> {
        self.evaluate(show, |kernel| kernel.eval_expr(&input.0))
    }

    fn eval_aside(&self, input: &Node, show: &Bound<PyAny>) -> PyResult<Node> {
        self.evaluate(show, |kernel| kernel.eval_aside(&input.0))
    }

    fn line_up_tables(&self, py: Python) -> PyResult<()> {
        self.with(py, |kernel| {
            kernel.set_printed_tables(true);
            Ok(())
        })
    }

    fn table(&self, py: Python, value: &Node) -> PyResult<Option<String>> {
        self.run(py, |_| Ok(()), |kernel| kernel.format_table(&value.0))
    }

    fn line(&self, py: Python) -> PyResult<usize> {
        self.with(py, |kernel| Ok(kernel.line()))
    }

    fn parse(&self, py: Python, text: &str) -> PyResult<Vec<Node>> {
        self.with(py, |kernel| {
            Ok(kernel.parse(text).map_err(raised)?.into_iter().map(Node).collect())
        })
    }

    #[staticmethod]
    fn is_unfinished(text: &str) -> bool {
        text.parse::<habicht::Expr>().is_err_and(|error| error.is_unfinished)
    }

    fn set(&self, py: Python, name: &str, value: &Node) -> PyResult<()> {
        self.with(py, |kernel| kernel.set(name, &value.0).map_err(raised))
    }

    fn interrupt(&self) {
        self.interrupt.interrupt();
    }

    fn names(&self, py: Python) -> PyResult<Vec<String>> {
        self.with(py, |kernel| Ok(kernel.names()))
    }

    fn help(&self, py: Python, name: &str) -> PyResult<Option<String>> {
        self.with(py, |kernel| Ok(kernel.help(name)))
    }

    fn hints(&self, py: Python, input: &Node) -> PyResult<Vec<String>> {
        self.with(py, |kernel| Ok(kernel.hints(&input.0)))
    }
}
