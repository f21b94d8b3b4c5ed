//! Cutting a cell by one polynomial.

use habicht_algebra::coefficients::Coefficients;
use habicht_algebra::factor::factor;
use habicht_poly::chain::{self, Part, Request};
use habicht_poly::{Poly, PolyRing, pseudo};
use habicht_rings::{Result, Ring};
use hashbrown::HashMap;
use std::cell::RefCell;

/// The condition on one variable, by polynomials in it and the lower ones.
#[derive(Clone, Debug, PartialEq)]
pub enum Level {
    Root(Poly),
    Avoiding(Vec<Poly>),
}

/// A set of points, never empty.
#[derive(Clone, Debug)]
pub struct Cell {
    /// From the lowest variable up.
    pub levels: Vec<Level>,
    /// More polynomials that are known to vanish nowhere on it.
    units: Vec<Poly>,
}

impl Cell {
    pub(super) fn whole(variables: usize) -> Cell {
        Cell { levels: vec![Level::Avoiding(Vec::new()); variables], units: Vec::new() }
    }

    pub fn equations(&self) -> impl Iterator<Item = &Poly> {
        self.levels.iter().filter_map(|own| if let Level::Root(f) = own { Some(f) } else { None })
    }
}

pub struct Space<'a> {
    coefficients: &'a Coefficients,
    ring: &'a PolyRing,
    pub variables: &'a [usize],
    factors: RefCell<HashMap<Poly, Vec<Poly>>>,
    subresultants: RefCell<HashMap<(Poly, Poly, usize), Poly>>,
}

impl<'a> Space<'a> {
    pub fn new(coefficients: &'a Coefficients, variables: &'a [usize]) -> Self {
        let (factors, subresultants) = Default::default();
        Space { coefficients, ring: coefficients.ring(), variables, factors, subresultants }
    }

    /// The level of the greatest variable in a polynomial, its degree there, and its length.
    pub fn rank(&self, poly: &Poly) -> Option<(usize, u64, usize)> {
        let degrees = poly.degrees();
        let level = self.variables.iter().rposition(|&x| degrees[x] > 0)?;
        Some((level, degrees[self.variables[level]], poly.len()))
    }

    fn dense(&self, poly: &Poly, level: usize) -> Result<Vec<Poly>> {
        poly.to_dense(self.variables[level], self.ring.budget())
    }

    fn sparse(&self, dense: &[Poly], level: usize) -> Poly {
        Poly::from_dense(self.ring.variables(), self.variables[level], dense)
    }

    /// A polynomial with the same zeros on the cell, and lower degrees than its equations.
    pub fn reduced(&self, cell: &Cell, poly: &Poly) -> Result<Poly> {
        self.reduced_below(cell, poly.clone(), cell.levels.len())
    }

    fn reduced_below(&self, cell: &Cell, mut poly: Poly, top: usize) -> Result<Poly> {
        self.ring.budget().check()?;
        for (level, &x) in self.variables.iter().enumerate().take(top).rev() {
            if let Level::Root(equation) = &cell.levels[level]
                && poly.degree(x) >= equation.degree(x)
            {
                let (a, b) = (self.dense(&poly, level)?, self.dense(equation, level)?);
                poly = self.sparse(&pseudo::modified(self.ring, &a, &b, false)?.remainder, level);
            }
        }
        let poly = self.coefficients.without_zeros(self.coefficients.reduce(poly)?.0, true)?;
        match self.ring.base().is_integers() && !poly.is_zero() {
            true => Ok(poly.primitive(self.ring.budget())?.1),
            false => self.ring.normalize(poly),
        }
    }

    /// The irreducible factors that hold a variable, lowest first.
    fn factors(&self, poly: &Poly) -> Result<Vec<Poly>> {
        if self.rank(poly).is_none() {
            return Ok(Vec::new());
        } else if let Some(known) = self.factors.borrow().get(poly) {
            return Ok(known.clone());
        }
        let mut found =
            Vec::from_iter(factor(self.ring, poly)?.factors.into_iter().map(|own| own.0));
        found.retain(|f| self.rank(f).is_some());
        found.sort_by_cached_key(|f| self.rank(f));
        let mut known = self.factors.borrow_mut();
        known.extend(found.iter().map(|f| (f.clone(), vec![f.clone()])));
        known.insert(poly.clone(), found.clone());
        Ok(found)
    }

    fn subresultant(&self, f: &Poly, g: &Poly, level: usize, index: usize) -> Result<Poly> {
        let key = (f.clone(), g.clone(), index);
        if let Some(known) = self.subresultants.borrow().get(&key) {
            return Ok(known.clone());
        }
        let indices = [index];
        let request = Request::new(Part::Polynomial, Some(&indices));
        let found =
            chain::subresultants(self.ring, f, g, self.variables[level], &request)?.remove(0);
        self.subresultants.borrow_mut().insert(key, found.clone());
        Ok(found)
    }

    /// Cells that cover the zeros of a polynomial in a cell.
    pub fn zero(&self, cell: &Cell, poly: &Poly) -> Result<Vec<Cell>> {
        let poly = self.reduced(cell, poly)?;
        if poly.is_zero() {
            return Ok(vec![cell.clone()]);
        }
        let mut cells = Vec::new();
        for f in self.factors(&poly)? {
            cells.extend(self.cut(cell, &f, true)?);
        }
        Ok(cells)
    }

    /// Cells that cover the rest.
    pub fn nonzero(&self, cell: &Cell, poly: &Poly) -> Result<Vec<Cell>> {
        let poly = self.reduced(cell, poly)?;
        let mut cells = Vec::from_iter((!poly.is_zero()).then(|| cell.clone()));
        for f in self.factors(&poly)? {
            for own in std::mem::take(&mut cells) {
                let is_reduced = self.reduced(&own, &f)? == f;
                cells.extend(if is_reduced {
                    self.cut(&own, &f, false)?
                } else {
                    self.nonzero(&own, &f)?
                });
            }
        }
        Ok(cells)
    }

    /// Both; a cell without zeros stays whole.
    fn both(&self, cell: &Cell, poly: &Poly) -> Result<[Vec<Cell>; 2]> {
        let zeros = self.zero(cell, poly)?;
        if !zeros.is_empty() {
            return Ok([zeros, self.nonzero(cell, poly)?]);
        }
        let mut whole = cell.clone();
        for f in self.factors(&self.reduced(cell, poly)?)? {
            whole.units.extend((!cell.units.contains(&f)).then_some(f));
        }
        Ok([zeros, vec![whole]])
    }

    /// Where a reduced irreducible polynomial `vanishes`, or where it does not.
    fn cut(&self, cell: &Cell, f: &Poly, vanishes: bool) -> Result<Vec<Cell>> {
        let Some((level, degree, _)) = self.rank(f) else { return Ok(Vec::new()) };
        let (x, mut cells) = (self.variables[level], Vec::new());
        let is_plain = |f: &Poly| {
            let is_general =
                |v| !self.variables.contains(&v) && self.coefficients.is_independent(v);
            f.occurring().all(|v| v == x || is_general(v))
        };
        let is_unit = match &cell.levels[level] {
            // Both are irreducible over the field of the coefficients.
            Level::Root(equation) => is_plain(equation) && is_plain(f),
            Level::Avoiding(polys) => polys.contains(f),
        };
        if is_unit || cell.units.contains(f) {
            return Ok(Vec::from_iter((!vanishes).then(|| cell.clone())));
        }
        let side = |cell: &Cell, f: &Poly| {
            if vanishes { self.zero(cell, f) } else { self.nonzero(cell, f) }
        };
        match &cell.levels[level] {
            Level::Root(equation) => cells = self.cut_roots(cell, equation, f, level, vanishes)?,
            Level::Avoiding(avoided) => {
                let [lower, full] = self.both(cell, &f.leading_coefficient_in(x))?;
                for mut own in full {
                    if !vanishes {
                        own.levels[level] =
                            Level::Avoiding([&avoided[..], std::slice::from_ref(f)].concat());
                        cells.push(own);
                        continue;
                    }
                    // The units of this level rest on what it avoids, which must be cut out anew.
                    own.units.retain(|unit| self.rank(unit).is_some_and(|rank| rank.0 != level));
                    let mut parts = self.with_roots(own, f.clone(), level)?;
                    for poly in avoided {
                        for part in std::mem::take(&mut parts) {
                            parts.extend(self.nonzero(&part, poly)?);
                        }
                    }
                    cells.extend(parts);
                }
                let tail = f.filter_terms(|term| f.exponent(term, x) < degree);
                for own in lower {
                    cells.extend(side(&own, &tail)?);
                }
            }
        }
        Ok(cells)
    }

    /// [`Self::cut`] on the level of an equation. Where the first principal coefficient that does
    /// not vanish is s_j, the gcd of the two is S_j; where all vanish, `f` does so identically.
    fn cut_roots(
        &self,
        cell: &Cell,
        equation: &Poly,
        f: &Poly,
        level: usize,
        vanishes: bool,
    ) -> Result<Vec<Cell>> {
        let (x, mut cells) = (self.variables[level], Vec::new());
        let resultant = self.subresultant(equation, f, level, 0)?;
        let mut open = match vanishes {
            true => self.zero(cell, &resultant)?,
            false => {
                let open;
                [open, cells] = self.both(cell, &resultant)?;
                open
            }
        };
        for j in 1..=f.degree(x) {
            for own in std::mem::take(&mut open) {
                let common = if j == f.degree(x) {
                    f.clone()
                } else {
                    self.subresultant(equation, f, level, j as usize)?
                };
                let [higher, exact] = self.both(&own, &common.coefficient_of(x, j))?;
                open.extend(higher);
                for part in exact {
                    if vanishes {
                        cells.extend(self.with_roots(part, common.clone(), level)?);
                        continue;
                    }
                    let (a, b) = (self.dense(equation, level)?, self.dense(&common, level)?);
                    let rest =
                        self.sparse(&pseudo::modified(self.ring, &a, &b, true)?.quotient, level);
                    for other in self.with_roots(part, rest, level)? {
                        cells.extend(self.nonzero(&other, f)?);
                    }
                }
            }
        }
        cells.extend(open.into_iter().filter(|_| vanishes));
        Ok(cells)
    }

    /// The cell with the roots of `poly` on one level, by its factors. Its leading coefficient must
    /// vanish nowhere.
    fn with_roots(&self, cell: Cell, poly: Poly, level: usize) -> Result<Vec<Cell>> {
        let factors = self.factors(&self.reduced_below(&cell, poly, level)?)?.into_iter();
        let with = |f: Poly| {
            let mut own = cell.clone();
            own.levels[level] = Level::Root(f);
            own
        };
        Ok(factors.filter(|f| f.degree(self.variables[level]) > 0).map(with).collect())
    }

    /// An equation with the same roots and a number for its leading coefficient, if that
    /// coefficient lies in a simple number field and the equation stays short.
    fn made_monic(&self, cell: &Cell, equation: Poly, level: usize) -> Result<Poly> {
        let equation = self.reduced_below(cell, equation, level)?;
        let leading = equation.leading_coefficient_in(self.variables[level]);
        let Some((lower, ..)) = self.rank(&leading) else { return Ok(equation) };
        let (y, Level::Root(minimal)) = (self.variables[lower], &cell.levels[lower]) else {
            return Ok(equation);
        };
        if !leading.occurring().eq([y]) || !minimal.occurring().eq([y]) {
            return Ok(equation);
        }
        let [_, _, inverse] = chain::extended_gcd(self.ring, minimal, &leading, y)?;
        let monic = self.reduced_below(cell, self.ring.mul(&equation, &inverse)?, level)?;
        Ok(if monic.height_bits() <= 2 * equation.height_bits() + 64 { monic } else { equation })
    }

    /// The same points, with each level reduced by the lower ones and factored.
    pub fn tidied(&self, cell: Cell) -> Result<Vec<Cell>> {
        let mut cells = vec![cell];
        for (level, &x) in self.variables.iter().enumerate() {
            for mut cell in std::mem::take(&mut cells) {
                match cell.levels[level].clone() {
                    Level::Root(equation) => {
                        let equation = self.made_monic(&cell, equation, level)?;
                        cells.extend(self.with_roots(cell, equation, level)?)
                    }
                    Level::Avoiding(polys) => {
                        let mut kept = Vec::new();
                        for poly in polys {
                            for f in self.factors(&self.reduced_below(&cell, poly, level)?)? {
                                kept.extend((f.degree(x) > 0 && !kept.contains(&f)).then_some(f));
                            }
                        }
                        cell.levels[level] = Level::Avoiding(kept);
                        cells.push(cell);
                    }
                }
            }
        }
        Ok(cells)
    }
}
