//! Points with real algebraic coordinates: the signs and the roots of polynomials there.

use crate::interval::Interval;
use crate::number::{Level, Real, Tower};
use habicht_poly::{Poly, PolyRing};
use habicht_rings::{Budget, Result, Ring};
use std::rc::Rc;

#[derive(Clone)]
pub struct Coordinate {
    pub variable: usize,
    pub value: Real,
    pub interval: Interval,
    pub root_of: Option<Rc<Poly>>,
    /// Larger than that of any coordinate that was given before, so it names the whole prefix.
    pub stamp: u64,
}

/// Values for some variables of a ring, which are given and taken back like a stack.
#[derive(Clone)]
pub struct Point {
    ring: PolyRing,
    coordinates: Vec<Coordinate>,
    places: Vec<Option<usize>>,
    tower: Tower,
    stamps: u64,
}

impl Point {
    pub fn new(ring: &PolyRing) -> Self {
        let (places, tower) =
            (vec![None; ring.variables()], Tower { ring: ring.clone(), levels: Vec::new() });
        Point { ring: ring.clone(), coordinates: Vec::new(), places, tower, stamps: 0 }
    }

    pub fn budget(&self) -> &Budget {
        self.ring.budget()
    }

    pub fn coordinates(&self) -> &[Coordinate] {
        &self.coordinates
    }

    pub fn get(&self, variable: usize) -> Option<&Coordinate> {
        self.places[variable].map(|place| &self.coordinates[place])
    }

    /// Zero for a variable without a value.
    pub fn value(&self, variable: usize) -> Real {
        self.get(variable).map_or(Real::ZERO, |own| own.value.clone())
    }

    /// Gives a value to a variable that has none. If [`Self::roots`] gave that very value at this
    /// point, its polynomial may be given too, which keeps the degree of the point low.
    pub fn push(&mut self, variable: usize, value: Real, root_of: Option<&Rc<Poly>>) -> Result<()> {
        let interval = value.interval(24, self.budget())?;
        if value.as_rational().is_none() {
            let over = root_of.map(|f| self.specialised(f, None)).transpose()?;
            self.tower.push(variable, value.clone(), over);
        }
        self.stamps += 1;
        self.places[variable] = Some(self.coordinates.len());
        let (root_of, stamp) = (root_of.cloned(), self.stamps);
        self.coordinates.push(Coordinate { variable, value, interval, root_of, stamp });
        Ok(())
    }

    /// Keeps the first `count` coordinates.
    pub fn truncate(&mut self, count: usize) {
        for coordinate in self.coordinates.drain(count..) {
            self.places[coordinate.variable] = None;
            if coordinate.value.as_rational().is_none() {
                self.tower.levels.pop();
            }
        }
    }

    pub fn pop(&mut self) {
        self.truncate(self.coordinates.len() - 1);
    }

    /// A bound on the degree of the field of the coordinates.
    pub fn degree(&self) -> f64 {
        Level::degree_of(&self.tower.levels)
    }

    /// A positive multiple of `f` with the rational coordinates put in, but for one.
    fn specialised(&self, f: &Poly, except: Option<usize>) -> Result<Poly> {
        let rational = |v: usize| {
            Some((v, self.get(v).filter(|_| except != Some(v))?.value.as_rational()?.clone()))
        };
        let values = Vec::from_iter(f.occurring().filter_map(rational));
        Ok(if values.is_empty() { f.clone() } else { self.ring.evaluate(f, &values)?.0 })
    }

    /// The sign of a polynomial whose variables all have values.
    pub fn sign(&mut self, f: &Poly) -> Result<i32> {
        let f = self.specialised(f, None)?;
        self.tower.sign(&f)
    }

    /// The distinct real roots in `x`, ascending; `None` if `f` vanishes on the whole line. The
    /// other variables must have got their values before `x`, whose own value, if any, is ignored.
    pub fn roots(&mut self, f: &Poly, x: usize) -> Result<Option<Vec<Real>>> {
        self.roots_as(f, x, false)
    }

    /// As [`Self::roots`], which may be `relative` to this point where that is cheaper.
    pub fn roots_as(&self, f: &Poly, x: usize, relative: bool) -> Result<Option<Vec<Real>>> {
        let f = self.specialised(f, Some(x))?;
        if f.is_zero() {
            return Ok(None);
        } else if f.occurring().all(|v| v == x) {
            return Ok(Some(Real::roots(&f.to_univariate(x, self.budget())?, self.budget())?.0));
        }
        self.tower.roots(&f, x, relative)
    }

    /// The multiplicity of a root of `f` in `x`, which has no value.
    pub fn multiplicity(&mut self, f: &Rc<Poly>, x: usize, root: &Real) -> Result<usize> {
        self.push(x, root.clone(), Some(f))?;
        let (mut derivative, mut count) = (f.derivative(x), 1);
        while self.sign(&derivative)? == 0 {
            (derivative, count) = (derivative.derivative(x), count + 1);
        }
        self.pop();
        Ok(count)
    }

    /// The derivative of `f` that takes its place above a point where it vanishes on the whole
    /// line: Lazard's evaluation, in the order in which the coordinates were given.
    pub fn residue(&mut self, f: &Poly, x: usize) -> Result<Poly> {
        let mut f = f.clone();
        for place in 0..self.places[x].unwrap_or(self.coordinates.len()) {
            let variable = self.coordinates[place].variable;
            'lower: while f.degree(variable) > 0 {
                for (_, part) in f.collect_all(|v| self.places[v].is_none_or(|own| own > place)) {
                    if self.sign(&part)? != 0 {
                        break 'lower;
                    }
                }
                f = f.derivative(variable);
            }
        }
        Ok(f)
    }
}
