//! The values that a literal forbids, and the lemma for literals that together forbid all.

use super::constructing::{Atom, Constructor};
use super::sat::Literal;
use crate::cells::{Cell, End, Line, Piece, delineate};
use crate::formula::{Id, Signs, Store};
use habicht_rings::{Result, Ring};

impl Constructor {
    /// For an atom in which just `x` has no value.
    pub(super) fn forbidden_by(
        &mut self,
        store: &mut Store,
        literal: Literal,
        atom: Atom,
        x: usize,
    ) -> Result<Vec<Piece<Literal>>> {
        let fibre = self.sample.fibre(store, atom.id, x)?;
        let count = if fibre.vanishes { 0 } else { fibre.roots.len() };
        let wrong = if literal.truth() { !atom.signs } else { atom.signs };
        // Some roots, and whether the stretches around them are forbidden.
        let (roots, stretches) = match atom.root {
            Some((_, index)) if index < count => {
                (index..index + 1, vec![wrong.has(-1), wrong.has(1)])
            }
            Some(_) => (0..0, vec![literal.truth()]),
            None => {
                let signs = self.sample.signs_between_roots(store, atom.id, x)?;
                (0..count, signs.into_iter().map(|sign| wrong.has(sign)).collect())
            }
        };
        let end = |k: usize| {
            (1..=roots.len()).contains(&k).then(|| End {
                id: atom.id,
                fibre: fibre.clone(),
                index: roots.start + k - 1,
            })
        };
        let piece = |from: usize, to: usize| {
            let cell = Cell::between(x, end(from), end(to), from == to);
            Piece { cell, is_closed: wrong.has(0), content: literal }
        };
        let (mut pieces, mut from) = (Vec::new(), 0);
        for (k, &is_wrong) in stretches.iter().enumerate() {
            if !wrong.has(0) {
                pieces.extend(is_wrong.then(|| piece(k, k + 1)));
            } else if !is_wrong {
                pieces.extend((k > 0).then(|| piece(from, k)));
                from = k + 1;
            } else if k == roots.len() {
                pieces.push(piece(from, k + 1));
            }
        }
        Ok(pieces)
    }

    /// A true clause that is false now: the literals of the pieces fail together wherever the
    /// other variables are placed much as they are.
    pub(super) fn explained(
        &mut self,
        store: &mut Store,
        mut line: Line<Literal>,
        x: usize,
    ) -> Result<Vec<Literal>> {
        line.thin(store.budget())?;
        let mut reasons = Vec::from_iter(line.0.iter().map(|piece| piece.content));
        let mut ids = Vec::from_iter(reasons.iter().filter_map(|&own| Some(self.atom_of(own)?.id)));
        ids.sort();
        ids.dedup();
        let (mut polys, mut degrees) = (Vec::new(), Vec::new());
        for &id in &ids {
            // The coefficients down to the first that is not zero keep the degree.
            let mut degree = None;
            for (exponent, _) in store.entry(id).poly.collect(x).into_iter().rev() {
                let factors = store.coefficient(id, x, exponent)?;
                let mut zero = None;
                for &factor in factors.iter() {
                    zero = zero.or((self.sample.sign(store, factor)? == Some(0)).then_some(factor));
                }
                polys.extend(zero.as_ref().map_or(&factors[..], std::slice::from_ref));
                if zero.is_none() {
                    degree = Some(exponent);
                    break;
                }
            }
            degrees.push(degree.unwrap_or(0));
        }
        let mut facts = Vec::new();
        if degrees.iter().all(|&degree| degree <= 1) {
            for pair in line.0.windows(2) {
                self.link(store, pair, x, &mut facts)?;
            }
            self.signs_of(store, &polys, &mut facts)?;
        } else if ids.len() == 1 && store.entry(ids[0]).degree(x) == 2 {
            polys.extend(&*store.discriminant(ids[0], x)?);
            self.signs_of(store, &polys, &mut facts)?;
        } else {
            // A covering by several pieces has no polynomial that vanishes on the whole line.
            for &id in &ids {
                delineate(store, &mut self.sample, id, x, false, &mut polys)?;
            }
            polys.extend(line.project(store, &mut self.sample)?);
            self.cell_around(store, polys, &mut facts)?;
        }
        reasons.extend(facts.into_iter().map(|fact| self.observed(store, fact)));
        Ok(reasons.into_iter().map(|literal| !literal).collect())
    }

    fn signs_of(&mut self, store: &Store, polys: &[Id], facts: &mut Vec<Atom>) -> Result<()> {
        for &id in polys {
            let sign = self.sample.sign(store, id)?;
            facts.extend(sign.map(|sign| Atom { id, root: None, signs: Signs::of(sign) }));
        }
        Ok(())
    }

    /// What keeps two neighbours with linear ends from leaving a gap, given the slopes' signs.
    fn link(
        &mut self,
        store: &mut Store,
        pair: &[Piece<Literal>],
        x: usize,
        facts: &mut Vec<Atom>,
    ) -> Result<()> {
        let (Some(stop), Some(start)) = (&pair[0].cell.high, &pair[1].cell.low) else {
            return Ok(());
        };
        if stop.id == start.id {
            return Ok(());
        }
        let [[b, a], [d, c]] =
            [stop, start].map(|end| [0, 1].map(|e| store.entry(end.id).poly.coefficient_of(x, e)));
        store.spend(5.0 + 0.1 * ((a.len() * d.len() + b.len() * c.len()) as f64))?;
        // The overlap is this over the product of the slopes.
        let overlap = &store.ring().mul(&a, &d)? - &store.ring().mul(&b, &c)?;
        let (content, factors) = store.factors(&overlap)?;
        let may_touch = pair.iter().any(Piece::holds_ends);
        if let ([(id, 1)], true) = (&factors[..], may_touch) {
            let slopes = self.sample.point.sign(&a)? * self.sample.point.sign(&c)?;
            facts.push(Atom {
                id: *id,
                root: None,
                signs: Signs::NONNEGATIVE.times(slopes * content),
            });
            return Ok(());
        }
        self.signs_of(store, &Vec::from_iter(factors.iter().map(|own| own.0)), facts)
    }

    /// Describes a cell around the sample on which the polynomials keep their valuations.
    fn cell_around(
        &mut self,
        store: &mut Store,
        mut polys: Vec<Id>,
        facts: &mut Vec<Atom>,
    ) -> Result<()> {
        let constants = store.constants().coordinates().len();
        for place in (constants..self.sample.point.coordinates().len()).rev() {
            let y = self.sample.point.coordinates()[place].variable;
            if !polys.iter().any(|&id| store.entry(id).has(y)) {
                continue;
            }
            // A root of a residue must be named by a polynomial that does not vanish.
            for id in polys.clone() {
                if store.entry(id).has(y) {
                    let fibre = self.sample.fibre(store, id, y)?;
                    if fibre.vanishes && !fibre.roots.is_empty() {
                        polys.extend(&*store.bases(&fibre.poly)?);
                    }
                }
            }
            polys.sort();
            polys.dedup();
            let value = self.sample.point.value(y);
            let cell =
                Cell::around(store, &mut self.sample, &std::mem::take(&mut polys), y, &value)?;
            cell.project(store, &mut self.sample, cell.has_vanishing(), &mut polys)?;
            let ends = [(&cell.low, Signs::POSITIVE), (&cell.high, Signs::NEGATIVE)];
            for (end, side) in
                ends.into_iter().filter_map(|(end, side)| Some((end.as_ref()?, side)))
            {
                let (count, degree) = (end.fibre.roots.len(), store.entry(end.id).degree(y));
                let is_inside =
                    degree == 2 && count == 2 && (end.index == 0) == (side == Signs::POSITIVE);
                if degree == 1 || if cell.is_section { count == 1 } else { is_inside } {
                    self.signs_of(store, &[end.id], facts)?;
                } else {
                    let signs = if cell.is_section { Signs::ZERO } else { side };
                    facts.push(Atom { id: end.id, root: Some((y, end.index)), signs });
                }
            }
        }
        Ok(())
    }
}
