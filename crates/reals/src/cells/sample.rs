//! A point that remembers the signs and the roots of the polynomials of a store.

use crate::formula::{Entry, Id, Store};
use crate::interval::Interval;
use crate::number::Real;
use crate::point::Point;
use habicht_poly::Poly;
use habicht_rings::{Integer, Rational, Result};
use hashbrown::HashMap;
use std::cell::OnceCell;
use std::rc::Rc;

/// The roots of a polynomial above a point.
pub struct Fibre {
    /// The polynomial, or its residue if it vanishes on the whole line.
    pub poly: Rc<Poly>,
    pub vanishes: bool,
    pub roots: Vec<Real>,
    /// The signs before, between and after the roots, once they are known.
    signs: OnceCell<Vec<i32>>,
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
        Sample::at(store.constants().clone())
    }

    pub fn at(point: Point) -> Self {
        Sample { point, signs: Vec::new(), fibres: HashMap::new() }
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
            let (terms, whole) = (entry.terms.len() as f64, Interval::ALL);
            store.spend(0.2 + 0.05 * terms)?;
            let sign =
                entry.enclose(|v| self.point.get(v).map_or(whole, |own| own.interval)).sign();
            let sign = match sign {
                Some(sign) => sign,
                None if entry
                    .variables
                    .iter()
                    .filter_map(|&v| self.point.get(v)?.root_of.as_ref())
                    .any(|own| Rc::ptr_eq(own, &entry.poly)) =>
                {
                    0
                }
                None => {
                    store.spend((2.0 + 0.3 * terms) * self.degree_for(store, id))?;
                    match self.at_rationals(entry, None) {
                        Some(values) => values[0].signum(),
                        None => self.point.sign(&entry.poly)?,
                    }
                }
            };
            self.signs[id.index()] = (stamp, sign);
        }
        Ok(Some(self.signs[id.index()].1))
    }

    /// The coefficients in `x`, or the value, where the degree is low and the point is rational.
    /// This looks at the variables of each term only, and not at all those of the ring.
    fn at_rationals(&self, entry: &Entry, x: Option<usize>) -> Option<Vec<Rational>> {
        const HIGHEST_DEGREE: u64 = 4;
        (entry.total_degree <= HIGHEST_DEGREE).then_some(())?;
        let mut found = vec![Rational::ZERO; x.map_or(0, |x| entry.degree(x)) as usize + 1];
        for (term, coefficient) in entry.terms.iter().zip(entry.poly.coefficients()) {
            let (mut above, mut below, mut place) = (coefficient.clone(), Integer::ONE, 0);
            for &(v, exponent) in &term.powers {
                if Some(v) == x {
                    place = exponent as usize;
                    continue;
                }
                let value = self.point.get(v)?.value.as_rational()?;
                above *= value.numerator().pow(exponent);
                below *= value.denominator().pow(exponent);
            }
            found[place] = &found[place] + Rational::new(above, below);
        }
        Some(found)
    }

    /// A bound on the degree of the field of the coordinates that a polynomial uses.
    fn degree_for(&self, store: &Store, id: Id) -> f64 {
        let values = store.entry(id).variables.iter().filter_map(|&v| self.point.get(v));
        let degree: f64 = values.map(|own| own.value.degree()).product();
        if degree > 1.0 { degree.min(self.point.degree()) } else { degree }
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

    /// For a polynomial whose other variables got their values before `x`.
    pub fn fibre(&mut self, store: &Store, id: Id, x: usize) -> Result<Rc<Fibre>> {
        let entry = store.entry(id);
        let stamp = self.stamp(entry.variables.iter().filter(|&&v| v != x)).unwrap_or(0);
        if let Some(known) = self.fibres.get(&(id, x)).filter(|known| known.0 == stamp) {
            return Ok(known.1.clone());
        }
        let field = self.degree_for(store, id);
        let bits = |&v: &usize| {
            let value = self.point.get(v).and_then(|own| own.value.as_rational());
            value.map_or(0, |q| q.numerator().bits() + q.denominator().bits()) * entry.degree(v)
        };
        let bits =
            (entry.poly.height_bits() + entry.variables.iter().map(bits).sum::<u64>()) as f64;
        let own = entry.degree(x) as f64;
        let isolation = if field > 1.0 {
            (30.0 * own + field) * own * field.sqrt()
        } else {
            (own - 1.0) * (8.0 + 2.0 * own)
        };
        store.spend((2.0 + 0.3 * entry.terms.len() as f64 + isolation) * (1.0 + bits / 200.0))?;
        let (mut poly, signs) = (entry.poly.clone(), OnceCell::new());
        let roots = match self.at_rationals(entry, Some(x)) {
            Some(mut f) => {
                while f.pop_if(|c| c.is_zero()).is_some() {}
                let roots = Real::roots(&Rational::clear_denominators(&f).1, store.budget())?.0;
                // Without real roots, or with simple ones only, the signs follow from the last.
                if let Some(leading) =
                    f.last().filter(|_| roots.is_empty() || roots.len() + 1 == f.len())
                {
                    let sign = |k: usize| leading.signum() * if k % 2 == 1 { -1 } else { 1 };
                    signs.get_or_init(|| (0..=roots.len()).rev().map(sign).collect());
                }
                (!f.is_empty()).then_some(roots)
            }
            None => self.point.roots_as(&poly, x, true)?,
        };
        let vanishes = roots.is_none();
        if vanishes {
            poly = Rc::new(self.point.residue(&poly, x)?);
            signs.get_or_init(|| vec![0]);
        }
        let roots =
            roots.map_or_else(|| self.point.roots_as(&poly, x, true), |roots| Ok(Some(roots)))?;
        let fibre = Rc::new(Fibre { poly, vanishes, roots: roots.unwrap_or_default(), signs });
        self.fibres.insert((id, x), (stamp, fibre.clone()));
        Ok(fibre)
    }

    /// The signs before, between and after the roots in the one variable without a value; a single
    /// zero if the polynomial vanishes on the whole line.
    pub fn signs_between_roots(&mut self, store: &Store, id: Id, x: usize) -> Result<Vec<i32>> {
        let (fibre, mut signs) = (self.fibre(store, id, x)?, Vec::new());
        if let Some(known) = fibre.signs.get() {
            return Ok(known.clone());
        }
        for k in 0..=fibre.roots.len() {
            let before = k.checked_sub(1).map(|k| &fibre.roots[k]);
            self.point.push(
                x,
                Real::between(before, fibre.roots.get(k), store.budget())?.into(),
                None,
            )?;
            let sign = self.sign(store, id);
            self.point.pop();
            signs.extend(sign?);
        }
        Ok(fibre.signs.get_or_init(|| signs).clone())
    }
}
