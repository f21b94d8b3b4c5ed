//! `habicht._native`: the few primitives on which the Python package is written.

mod integer;
mod kernel;
mod node;
mod quick;

use pyo3::prelude::*;

pyo3::create_exception!(
    habicht,
    HabichtError,
    pyo3::exceptions::PyException,
    "Why Habicht gave no value."
);

fn raised(error: impl ToString) -> PyErr {
    HabichtError::new_err(error.to_string())
}

#[pyfunction]
fn shortened(text: &str) -> Option<String> {
    habicht::shortened(text)
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("HabichtError", module.py().get_type::<HabichtError>())?;
    module.add_function(wrap_pyfunction!(quick::compute, module)?)?;
    module.add_function(wrap_pyfunction!(quick::small_resultant, module)?)?;
    module.add_function(wrap_pyfunction!(quick::small_subresultants, module)?)?;
    module.add_function(wrap_pyfunction!(shortened, module)?)?;
    module.add_class::<node::Node>()?;
    module.add_class::<kernel::Session>()
}
