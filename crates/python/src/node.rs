//! The expression inside a Python `Expr`.

use habicht::{Expr, Format, Kind, PolynomialRing};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use serde::Deserialize;

use crate::integer::Int;
use crate::{quick, raised};

#[pyclass(frozen, eq, hash, module = "habicht._native")]
#[derive(PartialEq, Eq, Hash)]
pub struct Node(pub Expr);

/// The exponents and the coefficient of each term.
type Terms = Vec<(Vec<u64>, Int)>;

#[pymethods]
impl Node {
    #[staticmethod]
    fn integer(value: Int) -> Self {
        Self(value.0.into())
    }

    #[staticmethod]
    fn rational(numerator: Int, denominator: Int) -> PyResult<Self> {
        Expr::rational(numerator.0, denominator.0).map(Self).map_err(raised)
    }

    #[staticmethod]
    fn polynomial(variables: Vec<Py<Self>>, terms: Terms, denominator: Int) -> PyResult<Self> {
        let variables = Vec::from_iter(variables.iter().map(|node| node.get().0.clone()));
        let terms = terms.into_iter().map(|(exponents, c)| (exponents, c.0));
        let numerator = PolynomialRing::integers(variables.len()).polynomial(terms);
        numerator.and_then(|sum| sum.to_expr(&variables, denominator.0)).map(Self).map_err(raised)
    }

    /// The arguments of `polynomial`, for a sum that is kept as a table.
    fn table(&self) -> Option<(Vec<Self>, Terms, Int)> {
        let (numerator, variables, denominator) = self.0.to_table()?;
        let terms = numerator.terms().map(|(exponents, c)| (exponents, Int(c)));
        Some((variables.into_iter().map(Self).collect(), terms.collect(), Int(denominator)))
    }

    #[staticmethod]
    fn complex(re: f64, im: Option<f64>) -> PyResult<Self> {
        let unit = || Ok::<_, habicht::Error>(Expr::from(-1).pow(Expr::rational(1, 2)?));
        Ok(Self(match im {
            Some(im) => Expr::from(re) + unit().map_err(raised)? * im,
            None => re.into(),
        }))
    }

    #[staticmethod]
    fn string(text: &str) -> Self {
        Self(Expr::string(text))
    }

    #[staticmethod]
    fn symbol(name: &str) -> PyResult<Self> {
        Expr::symbol(name).map(Self).map_err(raised)
    }

    #[staticmethod]
    fn from_json(text: &str) -> PyResult<Self> {
        let mut reader = serde_json::Deserializer::from_str(text);
        // Expressions grow the stack as they are read.
        reader.disable_recursion_limit();
        Expr::deserialize(&mut reader).map(Self).map_err(raised)
    }

    fn to_json(&self) -> PyResult<String> {
        serde_json::to_string(&self.0).map_err(raised)
    }

    fn call(&self, args: Vec<Py<Self>>) -> Self {
        Self(self.0.call(args.iter().map(|arg| &arg.get().0)))
    }

    fn head(&self) -> Self {
        Self(self.0.head())
    }

    fn length(&self) -> usize {
        self.0.length()
    }

    fn part(&self, index: usize) -> Option<Self> {
        self.0.part(index).map(Self)
    }

    fn args(&self) -> Vec<Self> {
        (1..=self.0.length()).filter_map(|index| self.0.part(index)).map(Self).collect()
    }

    /// The kind of an atom with its data, or `("call", ())`.
    fn atom(&self, py: Python) -> PyResult<Py<PyAny>> {
        match (self.0.length() == 0).then(|| self.0.kind()) {
            Some(Kind::Integer(n)) => ("integer", (Int(n),)).into_py_any(py),
            Some(Kind::Rational(p, q)) => ("rational", (Int(p), Int(q))).into_py_any(py),
            Some(Kind::Real(x)) => ("real", (x,)).into_py_any(py),
            Some(Kind::Decimal(text)) => ("decimal", (text,)).into_py_any(py),
            Some(Kind::Complex(re, im)) => ("complex", (Self(re), Self(im))).into_py_any(py),
            Some(Kind::Symbol(name)) => ("symbol", (name,)).into_py_any(py),
            Some(Kind::String(text)) => ("string", (text,)).into_py_any(py),
            _ => ("call", ()).into_py_any(py),
        }
    }

    fn svg(&self, py: Python) -> Option<String> {
        py.detach(|| self.0.to_svg())
    }

    fn format(&self, py: Python, style: &str) -> PyResult<String> {
        let format = match style {
            "plain" => Format::Plain,
            "input" => Format::Input,
            "full" => Format::Full,
            "tex" => Format::Tex,
            _ => {
                return Err(raised(format!(
                    "The format {style:?} is not plain, input, full or tex."
                )));
            }
        };
        quick::format(py, &self.0, format)
    }
}
