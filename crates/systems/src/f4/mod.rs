//! Gröbner bases over a prime field (J.-C. Faugère, "A new efficient algorithm for computing
//! Gröbner bases (F4)"). This module sees monomials only; a [`Reducer`] holds the coefficients.

mod pairs;
mod preprocessing;

use crate::matrix::{Goal, Reducer};
use crate::monomials::{self, Id, Monomials, degree, divides, mask, quotient};
use crate::order::Order;
use habicht_poly::Poly;
use habicht_rings::{Integer, Result};
use pairs::Pairs;
use preprocessing::Builder;

/// A polynomial. In a basis it is monic, and its first term leads.
#[derive(Clone)]
pub struct Element {
    /// The place of its first coefficient in the store.
    pub start: u32,
    pub terms: Vec<Id>,
    /// The total degree.
    degree: u64,
}

/// What a store must start with for [`Basis::new`]: a 1, and then the coefficients of the input.
pub fn initial_store<E>(polys: &[Poly], image: impl Fn(&Integer) -> E) -> Vec<E> {
    let coefficients = polys.iter().flat_map(Poly::coefficients);
    [&Integer::ONE].into_iter().chain(coefficients).map(image).collect()
}

pub struct Basis {
    pub monomials: Monomials,
    pub order: Order,
    elements: Vec<Element>,
    /// The elements whose leading monomials no other divides, with the masks of those.
    minimal: Vec<(u64, usize)>,
}

impl Basis {
    fn empty(variables: usize, order: Order) -> Self {
        let monomials = Monomials::new(variables);
        Basis { monomials, order, elements: Vec::new(), minimal: Vec::new() }
    }

    /// The order should be graded, unless the leading monomials are coprime.
    pub fn new(
        variables: usize,
        polys: &[Poly],
        order: Order,
        store: &mut dyn Reducer,
    ) -> Result<Basis> {
        let (mut basis, mut inputs, mut start) = (Basis::empty(variables, order), Vec::new(), 1);
        for poly in polys {
            inputs.push(basis.element(start, monomials::of_terms(poly)?));
            start += poly.len() as u32;
        }
        basis.complete(inputs, store)?;
        Ok(basis)
    }

    fn element(&mut self, start: u32, terms: impl IntoIterator<Item: AsRef<[u32]>>) -> Element {
        let mut element = Element { start, terms: Vec::new(), degree: 0 };
        for term in terms {
            element.degree = element.degree.max(degree(term.as_ref()));
            element.terms.push(self.monomials.insert(term.as_ref()));
        }
        element
    }

    fn head(&self, index: usize) -> &[u32] {
        self.monomials.get(self.elements[index].terms[0])
    }

    /// The minimal leading monomials, ascending.
    pub fn heads(&self) -> Vec<Vec<u32>> {
        let mut heads = Vec::from_iter(self.minimal.iter().map(|own| self.head(own.1).to_vec()));
        heads.sort_by(|a, b| self.order.compare(a, b));
        heads
    }

    /// Whether the ideal holds 1.
    pub fn is_whole(&self) -> bool {
        self.minimal.iter().any(|own| degree(self.head(own.1)) == 0)
    }

    /// An element whose leading monomial divides this one.
    pub fn divisor(&self, monomial: &[u32]) -> Option<usize> {
        let lacking = !mask(monomial);
        let fits =
            |own: &&(u64, usize)| own.0 & lacking == 0 && divides(self.head(own.1), monomial);
        self.minimal.iter().find(fits).map(|own| own.1)
    }

    /// Adds an element whose leading monomial is no multiple of another.
    fn push(&mut self, element: Element) {
        let (elements, monomials) = (&self.elements, &self.monomials);
        let (head, own) = (monomials.get(element.terms[0]), mask(monomials.get(element.terms[0])));
        self.minimal.retain(|&(other, i)| {
            own & !other != 0 || !divides(head, monomials.get(elements[i].terms[0]))
        });
        self.minimal.push((own, elements.len()));
        self.elements.push(element);
    }

    /// Takes the pairs and the inputs degree by degree.
    fn complete(&mut self, mut inputs: Vec<Element>, store: &mut dyn Reducer) -> Result<()> {
        let (mut pairs, one) = (Pairs::default(), vec![0; self.monomials.variables()]);
        while let Some(least) = inputs.iter().map(|f| f.degree).chain(pairs.least_degree()).min()
            && !self.is_whole()
        {
            let mut builder = Builder::new(self, store.budget());
            for (multiple, members) in pairs.take(least, self) {
                for (place, &i) in members.iter().enumerate() {
                    let factor = quotient(self.monomials.get(multiple), self.head(i));
                    match place {
                        0 => builder.add_reducer(&factor, &self.elements[i])?,
                        _ => builder.add_row(&factor, &self.elements[i])?,
                    }
                }
            }
            for input in inputs.extract_if(.., |input| input.degree == least) {
                builder.add_row(&one, &input)?;
            }
            // The greatest come first, so none is a multiple of an earlier one.
            for element in self.solve(builder.finish(Goal::Echelon)?, store)? {
                store.budget().check()?;
                pairs.update(self, element.terms[0]);
                self.push(element);
            }
        }
        Ok(())
    }

    fn solve(
        &mut self,
        (matrix, columns): preprocessing::Built,
        store: &mut dyn Reducer,
    ) -> Result<Vec<Element>> {
        let mut known = vec![None; matrix.width];
        let mut elements = Vec::new();
        for found in store.reduce(matrix)? {
            let mut element =
                Element { start: found.row.start, terms: found.row.columns, degree: 0 };
            for term in &mut element.terms {
                let (id, own) = *known[*term as usize].get_or_insert_with(|| {
                    (self.monomials.insert(columns.get(*term)), degree(columns.get(*term)))
                });
                (*term, element.degree) = (id, element.degree.max(own));
            }
            elements.push(element);
        }
        Ok(elements)
    }

    /// The normal form of each monomial, with its terms descending.
    pub fn normal_forms(
        &mut self,
        monomials: &[Vec<u32>],
        store: &mut dyn Reducer,
    ) -> Result<Vec<Element>> {
        let one = self.element(0, [vec![0; self.monomials.variables()]]);
        let mut builder = Builder::new(self, store.budget());
        monomials.iter().try_for_each(|monomial| builder.add_row(monomial, &one))?;
        self.solve(builder.finish(Goal::NormalForms)?, store)
    }

    /// Whether each element has the same leading monomial in another order, for which it then is a
    /// basis too.
    pub fn keeps_heads(&self, order: &Order) -> bool {
        self.minimal.iter().all(|&(_, i)| {
            let is_lower =
                |&term: &Id| order.compare(self.monomials.get(term), self.head(i)).is_lt();
            self.elements[i].terms[1..].iter().all(is_lower)
        })
    }

    /// The basis for any order, from this one for a graded order. Made homogeneous, the elements
    /// generate the homogenised ideal, where the work goes by degrees whatever the order.
    pub fn converted(&self, order: Order, store: &mut dyn Reducer) -> Result<Basis> {
        let variables = self.monomials.variables();
        let mut wider = Basis::empty(variables + 1, order.graded(variables + 1));
        let homogeneous = |&(_, i): &(u64, usize)| {
            let element = &self.elements[i];
            let terms = element.terms.iter().map(|&term| self.monomials.get(term));
            let padded = |term: &[u32]| [term, &[(element.degree - degree(term)) as u32]].concat();
            wider.element(element.start, terms.map(padded))
        };
        let inputs = self.minimal.iter().map(homogeneous).collect();
        wider.complete(inputs, store)?;
        let mut basis = Basis::empty(variables, order);
        for &(_, i) in wider.minimal.iter().rev() {
            if basis.divisor(&wider.head(i)[..variables]).is_none() {
                let Element { start, terms, .. } = &wider.elements[i];
                let terms = terms.iter().map(|&term| &wider.monomials.get(term)[..variables]);
                let element = basis.element(*start, terms);
                basis.push(element);
            }
        }
        Ok(basis)
    }
}
