//! What is asked of a chain, and how it is to be computed.

use crate::Relation;

use habicht_rings::{Budget, Error, Result};

/// What is wanted for each index j.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// s_j, for j up to min(m, n).
    Principal,
    /// S_j, for j up to min(m, n). For j = m = n this gives g, which is lc(g) S_j.
    Polynomial,
    /// U and then V, with U f + V g = S_j, for j below min(m, n).
    Cofactors,
}

impl Part {
    /// How many polynomials each index gives.
    pub fn arity(self) -> usize {
        if self == Part::Cofactors { 2 } else { 1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Determinant,
    Prs,
    Ducos,
    Modular,
    HalfGcd,
    Minors,
    Jacobi,
}

impl Method {
    pub const NAMES: [(&'static str, Method); 7] = [
        ("Determinant", Method::Determinant),
        ("PRS", Method::Prs),
        ("Ducos", Method::Ducos),
        ("Modular", Method::Modular),
        ("HalfGCD", Method::HalfGcd),
        ("Minors", Method::Minors),
        ("Jacobi", Method::Jacobi),
    ];

    pub fn name(self) -> &'static str {
        Method::NAMES[self as usize].0
    }

    pub(super) fn refusal(self, reason: &str) -> Error {
        Error::method(self.name(), reason)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    pub part: Part,
    /// In any order; `None` means all, from 0 up.
    pub indices: Option<&'a [usize]>,
    pub settings: Settings<'a>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings<'a> {
    /// `None` uses cheap structure first and then the method of least estimated cost.
    pub method: Option<Method>,
    /// The results are only needed modulo these; the leading coefficients must not vanish there.
    pub relations: &'a [Relation],
}

impl From<Option<Method>> for Settings<'_> {
    fn from(method: Option<Method>) -> Self {
        Settings { method, ..Settings::default() }
    }
}

impl<'a> Request<'a> {
    pub fn new(part: Part, indices: Option<&'a [usize]>) -> Self {
        Request { part, indices, settings: Settings::default() }
    }

    pub fn by(self, method: Method) -> Self {
        Request { settings: Settings { method: Some(method), ..self.settings }, ..self }
    }

    /// The indices that this asks for, if the lower of the two degrees is `degree`.
    pub fn resolve(&self, budget: &Budget, degree: u64) -> Result<Vec<usize>> {
        let count = degree + u64::from(self.part != Part::Cofactors);
        let Some(indices) = self.indices else {
            budget.check_degree(degree as f64)?;
            return Ok((0..count as usize).collect());
        };
        match indices.iter().find(|&&j| j as u64 >= count) {
            None => Ok(indices.to_vec()),
            Some(_) if count == 0 => {
                Err(Error::invalid("index", "There is no index, since one polynomial is constant."))
            }
            Some(j) => Err(Error::invalid(
                "index",
                format!("The index {j} is not between 0 and {}.", count - 1),
            )),
        }
    }
}
