//! `habicht._native`: the few primitives on which the Python package is written.

mod kernel;
mod node;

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

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("HabichtError", module.py().get_type::<HabichtError>())?;
    module.add_class::<node::Node>()?;
    module.add_class::<kernel::Session>()
}
