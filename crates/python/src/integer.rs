//! Python's integers. Large ones cross as bytes, since Python limits decimal text.

use habicht::BigInt;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};

pub struct Int(pub BigInt);

impl FromPyObject<'_, '_> for Int {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(word) = value.extract::<i64>() {
            return Ok(Self(word.into()));
        }
        let py = value.py();
        let size = value.call_method0(intern!(py, "__abs__"))?;
        let bits: usize = size.call_method0(intern!(py, "bit_length"))?.extract()?;
        let bytes =
            size.call_method1(intern!(py, "to_bytes"), (bits / 8 + 1, intern!(py, "little")))?;
        let size = BigInt::from_signed_bytes_le(bytes.extract()?);
        Ok(Self(if value.lt(0)? { -size } else { size }))
    }
}

impl<'py> IntoPyObject<'py> for Int {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        if let Ok(word) = i64::try_from(&self.0) {
            return Ok(PyInt::new(py, word).into_any());
        }
        if let Ok(two_words) = i128::try_from(&self.0) {
            return Ok(two_words.into_pyobject(py)?.into_any());
        }
        let arguments =
            (PyBytes::new(py, &self.0.magnitude().to_bytes_le()), intern!(py, "little"));
        let size = py.get_type::<PyInt>().call_method1(intern!(py, "from_bytes"), arguments)?;
        if self.0 < BigInt::ZERO { size.neg() } else { Ok(size) }
    }
}
