//! Work that needs no kernel of the user's. It is first tried on the calling thread, since a new
//! kernel and a thread to watch it cost far more than most calls do.

use std::sync::{LazyLock, Mutex};
use std::time::Duration;

use habicht::{BigInt, Error, Expr, Format, Kernel, Output};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList, PyTuple};

use crate::integer::Int;
use crate::kernel::Session;
use crate::node::Node;
use crate::raised;

/// How long Python's other threads and Ctrl-C may be kept waiting.
const PATIENCE: Duration = Duration::from_millis(10);
/// Chains of no more coefficients than this, of no more bits, take well below that time.
const SMALL: (usize, u64) = (32, 256);

/// It is given nothing but formulas, so it stays as good as new.
static SHARED: LazyLock<Mutex<Kernel>> = LazyLock::new(|| {
    let mut kernel = Kernel::new();
    kernel.set_time_limit(Some(PATIENCE));
    Mutex::new(kernel)
});

fn fresh() -> PyResult<Session> {
    Session::new(None, None, 0, false)
}

/// The value of `name[args]` with its messages, as a fresh kernel gives them.
#[pyfunction]
pub fn compute(py: Python, name: &str, args: Vec<Py<Node>>) -> PyResult<(Node, Vec<String>)> {
    let args = args.iter().map(|arg| &arg.get().0);
    let call = Expr::symbol(name).map_err(raised)?.call(args.clone());
    if let Ok(mut kernel) = SHARED.try_lock()
        && args.clone().all(|arg| kernel.is_formula(arg))
        && let Ok(evaluation) = kernel.eval_aside(&call)
    {
        let messages = evaluation.messages().map(ToString::to_string).collect();
        return Ok((Node(evaluation.value), messages));
    }
    let mut messages = vec![];
    let keep = |item: Output| {
        messages.extend(matches!(item, Output::Message(_)).then(|| item.to_string()));
        Ok(())
    };
    let value = fresh()?.run(py, keep, |kernel| kernel.eval_expr(&call))?.value;
    Ok((Node(value), messages))
}

/// The text of `expr`. Ctrl-C stops the writing.
pub fn format(py: Python, expr: &Expr, format: Format) -> PyResult<String> {
    if let Ok(kernel) = SHARED.try_lock()
        && let Ok(text) = kernel.format(expr, format)
    {
        return Ok(text);
    }
    let write = |kernel: &mut Kernel| match kernel.format(expr, format) {
        // What is too large to write is abbreviated.
        Err(Error::Invalid(_)) => Ok(expr.format(format)),
        text => text,
    };
    fresh()?.run(py, |_| Ok(()), write)
}

fn small(coefficients: &Bound<PyAny>) -> Option<Vec<BigInt>> {
    let list = match coefficients.cast::<PyList>() {
        Ok(list) => Some(list.clone()).filter(|list| list.len() <= SMALL.0)?,
        Err(_) => coefficients.cast::<PyTuple>().ok().filter(|own| own.len() <= SMALL.0)?.to_list(),
    };
    let mut integers = Vec::with_capacity(list.len());
    for item in list {
        let Int(n) = item.is_exact_instance_of::<PyInt>().then(|| item.extract().ok())??;
        integers.push(Some(n).filter(|n| n.bits() <= SMALL.1)?);
    }
    Some(integers)
}

/// The resultant of two short lists of integers; `None` for anything else.
#[pyfunction]
pub fn small_resultant(f: &Bound<PyAny>, g: &Bound<PyAny>) -> Option<Int> {
    habicht::resultant(&small(f)?, &small(g)?).ok().map(Int)
}

/// Their principal subresultant coefficients, likewise.
#[pyfunction]
pub fn small_subresultants(f: &Bound<PyAny>, g: &Bound<PyAny>) -> Option<Vec<Int>> {
    Some(habicht::subresultants(&small(f)?, &small(g)?).ok()?.into_iter().map(Int).collect())
}
