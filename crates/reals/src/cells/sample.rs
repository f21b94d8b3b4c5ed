//! A point that remembers the signs and the roots of the polynomials of a store.

use crate::formula::{Id, Store};
use crate::number::Real;
use crate::point::Point;
use habicht_poly::Poly;
use habicht_rings::Result;
use hashbrown::HashMap;
use std::rc::Rc;

/// The roots of a polynomial above a point.
pub struct Fibre {
    /// The polynomial, or its residue if it vanishes on the whole line.
    pub poly: Rc<Poly>,
    pub vanishes: bool,
    pub roots: Vec<Real>,
}

pub struct Sample {
    pub point: Point,
    /// Each with the stamp of the latest coordinate that it depends on.
    signs: Vec<(u64, i32)>,
    fibres: HashMap<(Id, usize), (u64, Rc<Fibre>)>,
}

impl Sample {
    /// With values for the constants only.
    pub fn new(store: &Store) -> Self {
        Sample { point: store.constants().clone(), signs: Vec::new(), fibres: HashMap::new() }
    }

    /// The latest stamp among some variables, if they all have values.
    pub fn stamp<'a>(&self, variables: impl IntoIterator<Item = &'a usize>) -> Option<u64> {
        variables.into_iter().try_fold(0, |latest, &v| Some(self.point.get(v)?.stamp.max(latest)))
    }

    /// The sign, if all its variables have values.
    pub fn sign(&mut self, store: &Store, id: Id) -> Result<Option<i32>> {
        let entry = store.entry(id);
        let Some(stamp) = self.stamp(&entry.variables) else { return Ok(None) };
        if self.signs.len() <= id.index() {
            self.signs.resize(id.index() + 1, (0, 0));
        }
        if self.signs[id.index()].0 != stamp {
            let (terms, whole) = (entry.terms.len() as f64, crate::interval::Interval::ALL);
            store.spend(0.2 + 0.05 * terms)?;
            let sign =
                entry.enclose(|v| self.point.get(v).map_or(whole, |own| own.interval)).sign();
            let sign = match sign {
                Some(sign) => sign,
                None => {
                    store.spend((2.0 + 0.3 * terms) * self.degree_for(store, id).powf(1.5))?;
                    self.point.sign(&entry.poly)?
                }
            };
            self.signs[id.index()] = (stamp, sign);
        }
        Ok(Some(self.signs[id.index()].1))
    }

    fn degree_for(&self, store: &Store, id: Id) -> f64 {
        let mut values = store.entry(id).variables.iter().filter_map(|&v| self.point.get(v));
        if values.all(|own| own.value.as_rational().is_some()) { 1.0 } else { self.point.degree() }
    }

    /// Whether one of some polynomials is zero.
    pub fn any_vanishes(&mut self, store: &Store, ids: &[Id]) -> Result<bool> {
        for &id in ids {
            if self.sign(store, id)? == Some(0) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// For a polynomial in which just `x` has no value.
    pub fn fibre(&mut self, store: &Store, id: Id, x: usize) -> Result<Rc<Fibre>> {
        let entry = store.entry(id);
        let stamp = self.stamp(entry.variables.iter().filter(|&&v| v != x)).unwrap_or(0);
        if let Some(known) = self.fibres.get(&(id, x)).filter(|known| known.0 == stamp) {
            return Ok(known.1.clone());
        }
        let field = self.degree_for(store, id);
        let degree = field * entry.degree(x) as f64;
        let bits = |&v: &usize| {
            let value = self.point.get(v).and_then(|own| own.value.as_rational());
            value.map_or(0, |q| q.numerator().bits() + q.denominator().bits()) * entry.degree(v)
        };
        let bits =
            (entry.poly.height_bits() + entry.variables.iter().map(bits).sum::<u64>()) as f64;
        let isolation =
            if degree > 1.0 { degree * (4.0 + degree) * field.sqrt() * 2.0 } else { 0.0 };
        store.spend((2.0 + 0.3 * entry.terms.len() as f64 + isolation) * (1.0 + bits / 200.0))?;
        let fibre = Rc::new(match self.point.roots(&entry.poly, x)? {
            Some(roots) => Fibre { poly: entry.poly.clone(), vanishes: false, roots },
            None => {
                let poly = Rc::new(self.point.residue(&entry.poly)?);
                let roots = self.point.roots(&poly, x)?.unwrap_or_default();
                Fibre { poly, vanishes: true, roots }
            }
        });
        self.fibres.insert((id, x), (stamp, fibre.clone()));
        Ok(fibre)
    }
}
