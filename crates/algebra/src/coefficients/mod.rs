//! Where coefficients live, and the decisions about them.
//!
//! Subresultants commute with ring maps that keep the degrees, so arithmetic treats each generator
//! as a variable and reduces by its own polynomial. Only a degree, a pivot or a sign needs the
//! truth.

mod enclosure;
mod minimal;
mod surds;
mod symmetric;
#[cfg(test)]
pub(crate) mod tests;
mod tower;
mod zero;

pub use enclosure::evaluate;
pub use tower::{Naming, Tower};
pub use zero::{Goal, Identities, Verdict};

use crate::roots::Root;
use enclosure::Knowledge;
use habicht_poly::{Fraction, Poly, PolyRing, Quotient, Relation};
use habicht_rings::{Base, Error, Integer, Result, Ring};
use std::sync::{Arc, Mutex};

/// The highest monomial in the chosen variables, of which the first weighs most, with its
/// coefficient.
pub(crate) fn leading_term(f: &Poly, chosen: impl Fn(usize) -> bool) -> Option<(Poly, Poly)> {
    f.collect_all(chosen).into_iter().max_by_key(|term| Vec::from_iter(term.0.exponents(0)))
}

/// What an algebraic generator stands for.
#[derive(Clone, Debug)]
pub enum Definition {
    /// The principal value of `radicand^(1/index)`.
    Radical {
        radicand: Fraction,
        index: u64,
    },
    Root(Root),
    /// A name for a quotient of other algebraic numbers, as the golden ratio or a cosine is.
    Name {
        value: Fraction,
        is_real: bool,
    },
}

impl Definition {
    /// The polynomials in earlier generators that it uses.
    fn parts(&self) -> Vec<&Poly> {
        match self {
            Definition::Radical { radicand: value, .. } | Definition::Name { value, .. } => {
                vec![&value.numerator, &value.denominator]
            }
            Definition::Root(_) => Vec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// Independent of all other variables.
    Free,
    /// An algebraic number.
    Number,
    /// Perhaps related to others, as `t` and `Sin[t]` are.
    Entangled,
}

struct Generator {
    variable: usize,
    definition: Definition,
    /// A bound on the logarithmic height of a number, in bits.
    height: f64,
    knowledge: Mutex<Knowledge>,
}

/// A base, the generators over it with what is known of them, and the accuracy of the input.
#[derive(Clone)]
pub struct Coefficients {
    ring: PolyRing,
    kinds: Vec<Kind>,
    /// Each definition uses only earlier ones, and variables that have none.
    generators: Vec<Arc<Generator>>,
    /// The polynomial of each radical and root, over Z.
    written: Vec<Relation>,
    /// Those of them that are monic, over the base.
    monic: Vec<Relation>,
    identities: Option<Arc<dyn Identities>>,
    accuracy: Option<u64>,
}

impl Coefficients {
    /// With all variables independent.
    pub fn new(ring: PolyRing) -> Self {
        Coefficients {
            kinds: vec![Kind::Free; ring.variables()],
            ring,
            generators: Vec::new(),
            written: Vec::new(),
            monic: Vec::new(),
            identities: None,
            accuracy: None,
        }
    }

    pub fn ring(&self) -> &PolyRing {
        &self.ring
    }

    /// The same generators over another base.
    pub fn over(&self, base: Base) -> Self {
        let mut other = Coefficients { ring: self.ring.with_base(base), ..self.clone() };
        other.monic = self.written.iter().filter_map(|own| other.if_monic(own)).collect();
        other
    }

    fn if_monic(&self, (variable, relation): &Relation) -> Option<Relation> {
        let is_monic = relation.leading_coefficient_in(*variable).is_one();
        is_monic.then(|| (*variable, self.ring.reduce(relation.clone())))
    }

    /// Defines a variable that no earlier definition uses.
    pub fn define(&mut self, variable: usize, definition: Definition) {
        let variables = self.ring.variables();
        let relation = match &definition {
            Definition::Radical { radicand, index } => {
                let parts = [(0, &-&radicand.numerator), (*index, &radicand.denominator)];
                Some(Poly::from_collected(variables, variable, parts))
            }
            Definition::Root(root) => {
                Some(Poly::from_univariate(variables, variable, root.polynomial().to_vec()))
            }
            Definition::Name { .. } => None,
        };
        if let Some(relation) = relation.map(|relation| (variable, relation)) {
            self.monic.extend(self.if_monic(&relation));
            self.written.push(relation);
        }
        if definition.parts().iter().all(|part| self.is_number(part)) {
            self.kinds[variable] = Kind::Number;
        } else {
            let inner = definition.parts().into_iter().flat_map(Poly::occurring);
            self.entangle(Vec::from_iter(inner.chain([variable])));
        }
        let height = self.height_of(&definition);
        let generator = Generator { variable, definition, height, knowledge: Mutex::default() };
        self.generators.push(Arc::new(generator));
    }

    /// These coefficients, with a root as the value of a free variable.
    pub fn with_root(&self, variable: usize, root: &Root) -> Self {
        let mut coefficients = self.clone();
        coefficients.define(variable, Definition::Root(root.clone()));
        coefficients
    }

    /// Marks variables that may be related in ways that only [`Identities`] know.
    pub fn entangle(&mut self, variables: impl IntoIterator<Item = usize>) {
        for variable in variables {
            if self.kinds[variable] == Kind::Free {
                self.kinds[variable] = Kind::Entangled;
            }
        }
    }

    /// Undoes [`Self::entangle`] for those of the variables that have no definition.
    pub fn disentangle(&mut self, variables: &[usize]) {
        for &variable in variables {
            if self.generators.iter().all(|own| own.variable != variable) {
                self.kinds[variable] = Kind::Free;
            }
        }
    }

    pub fn set_identities(&mut self, identities: Arc<dyn Identities>) {
        self.identities = Some(identities);
    }

    /// Says that the numbers of the input were rounded to so many bits.
    pub fn set_accuracy(&mut self, bits: u64) {
        self.accuracy = Some(bits);
    }

    pub fn accuracy(&self) -> Option<u64> {
        self.accuracy
    }

    /// Whether a variable stands for an algebraic number.
    pub fn is_numeric(&self, variable: usize) -> bool {
        self.kinds[variable] == Kind::Number
    }

    /// Whether a variable is known to be related to no other.
    pub fn is_independent(&self, variable: usize) -> bool {
        self.kinds[variable] == Kind::Free
    }

    /// Whether only variables that stand for algebraic numbers occur.
    pub fn is_number(&self, poly: &Poly) -> bool {
        poly.occurring().all(|v| self.is_numeric(v))
    }

    /// Each radical and root with its own polynomial, innermost first.
    pub fn written(&self) -> &[Relation] {
        &self.written
    }

    /// `(r, d)` with `poly = r/d` and `d > 0`, where `r` has a lower degree in each radical and
    /// root than its polynomial, if the leading coefficient of that is an integer.
    pub fn reduce(&self, poly: Poly) -> Result<(Poly, Integer)> {
        Quotient { ring: &self.ring, relations: &self.written }.reduce_scaled(poly)
    }

    /// Reduces both sides of a fraction.
    pub fn reduce_fraction(&self, fraction: Fraction) -> Result<Fraction> {
        if self.written.is_empty() {
            return Ok(fraction);
        }
        let ((above, a), (below, b)) =
            (self.reduce(fraction.numerator)?, self.reduce(fraction.denominator)?);
        if below.is_zero() {
            return Err(Error::DivisionByZero);
        }
        Ok(Fraction::new(self.ring.scale(&above, &b), self.ring.scale(&below, &a)))
    }

    fn generator(&self, variable: usize) -> Option<&Generator> {
        self.generators.iter().map(|generator| &**generator).find(|g| g.variable == variable)
    }

    /// The generators on which some polynomials depend, innermost first.
    fn needed(&self, polys: &[&Poly]) -> Vec<&Generator> {
        let mut used = vec![false; self.ring.variables()];
        polys.iter().flat_map(|poly| poly.occurring()).for_each(|v| used[v] = true);
        for generator in self.generators.iter().rev() {
            if used[generator.variable] {
                let parts = generator.definition.parts();
                parts.into_iter().flat_map(Poly::occurring).for_each(|v| used[v] = true);
            }
        }
        self.generators.iter().map(|generator| &**generator).filter(|g| used[g.variable]).collect()
    }

    fn budget(&self) -> &habicht_rings::Budget {
        self.ring.budget()
    }
}
