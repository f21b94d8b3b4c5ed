//! Describes the set on which a formula holds by cylindrical cells, and merges neighbours.

use super::covering::undecided;
use super::cell::Cell;
use super::line::{Line, Piece};
use super::tree::{Bound, Range, Tree};
use super::verdict::{Judge, distinct};
use crate::formula::{Formula, Id, Store, deep};
use crate::number::Real;
use habicht_rings::Result;
use std::collections::BTreeSet;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// With few ranges, some of which may be empty above the ends of an earlier one.
    Short,
    /// No range is empty above any point.
    Cylindrical,
    /// Only cells of full dimension are looked at.
    Generic,
}

pub struct Decomposition {
    pub tree: Tree,
    /// A generic tree is right outside the zeros of these.
    pub walls: Vec<Id>,
    /// The walls across which cells of the set were merged.
    pub crossed: Vec<Id>,
}

/// For the free variables of the formula, in this order.
pub fn decompose(
    store: &mut Store,
    formula: Formula,
    order: &[usize],
    style: Style,
    variant: usize,
) -> Result<Decomposition> {
    let (judge, walls, crossed) = (Judge::new(store, variant), Vec::new(), Vec::new());
    let mut builder = Builder { judge, formula, style, walls, crossed };
    let tree = builder.build(store, order)?.0;
    let [walls, crossed] = [builder.walls, builder.crossed].map(|ids| distinct(ids).to_vec());
    Ok(Decomposition { tree, walls, crossed })
}

/// At least one point of each connected part of the set on which a formula holds.
pub fn sample_points(
    store: &mut Store,
    formula: Formula,
    order: &[usize],
    variant: usize,
) -> Result<Vec<Vec<Real>>> {
    let mut points = Vec::new();
    Judge::new(store, variant).survey(store, order, &mut |judge, store| {
        let Some(verdict) = judge.verdict(store, formula)? else { return Ok(Seen::Open) };
        if verdict.truth {
            points.push(order.iter().map(|&x| judge.sample.point.value(x)).collect());
        }
        Ok(Seen::Settled(verdict.polys.to_vec()))
    })?;
    Ok(points)
}

/// The signs that some polynomials have together, each with a truth that the formula has there.
pub fn sign_table(
    store: &mut Store,
    formula: Formula,
    order: &[usize],
    polys: &[Id],
    variant: usize,
) -> Result<BTreeSet<(Vec<i32>, bool)>> {
    let mut table = BTreeSet::new();
    Judge::new(store, variant).survey(store, order, &mut |judge, store| {
        let signs = polys.iter().map(|&id| judge.sample.sign(store, id));
        let Some(signs) = signs.collect::<Result<Option<Vec<_>>>>()? else { return Ok(Seen::Open) };
        let Some(verdict) = judge.verdict(store, formula)? else { return Ok(Seen::Open) };
        table.insert((signs, verdict.truth));
        Ok(Seen::Settled([polys, &verdict.polys].concat()))
    })?;
    Ok(table)
}

enum Seen {
    Open,
    Settled(Vec<Id>),
    Stop,
}

impl Judge {
    /// Visits a point of each cell above the sample, until `look` stops it.
    fn survey(
        &mut self,
        store: &mut Store,
        order: &[usize],
        look: &mut dyn FnMut(&mut Judge, &mut Store) -> Result<Seen>,
    ) -> Result<Option<Rc<[Id]>>> {
        match look(self, store)? {
            Seen::Settled(polys) => return Ok(Some(distinct(polys))),
            Seen::Stop => return Ok(None),
            Seen::Open => {}
        }
        let (&x, later) = order.split_first().ok_or_else(undecided)?;
        let mut line = Line(Vec::new());
        while let Some(at) = line.gap(store)? {
            self.push(store, x, &at)?;
            let found = deep(|| self.survey(store, later, look))?;
            self.sample.point.pop();
            let Some(polys) = found else { return Ok(None) };
            let cell = Cell::around(store, &mut self.sample, &polys, x, &at.0)?;
            line.insert(Piece { cell, is_closed: false, content: () }, store.budget())?;
        }
        line.thin(store.budget())?;
        if self.is_at_bottom(store) {
            return Ok(Some(Rc::new([])));
        }
        Ok(Some(distinct(line.project(store, &mut self.sample)?)))
    }

    /// Whether the sample, which gives a value to each variable in `order`, lies in a tree that was
    /// made for other points. `None` if a bound has no meaning here.
    fn lies_in(
        &mut self,
        store: &mut Store,
        tree: &Tree,
        order: &[usize],
        found: &mut Vec<Id>,
    ) -> Result<Option<bool>> {
        let ranges = match tree {
            Tree::Leaf(truth) => return Ok(Some(*truth)),
            Tree::Split(ranges) => ranges,
        };
        // The bounds are found above the earlier coordinates alone.
        let place = self.sample.point.coordinates().len() - order.len();
        let later = self.sample.point.coordinates()[place..].to_vec();
        let mut is_inside = false;
        for range in ranges.iter().filter(|range| range.above != Tree::Leaf(false)) {
            let mut holds = true;
            self.sample.point.truncate(place);
            let mut has_meaning = true;
            for (end, side) in [(&range.low, 1), (&range.high, -1)] {
                let Some((bound, is_included)) = end else { continue };
                found.push(bound.id);
                match self.value_of(store, bound, order[0], found)? {
                    Some(value) => {
                        let order = later[0].value.compare(&value, store.budget())? as i32;
                        holds &= order == side || order == 0 && *is_included;
                    }
                    None => has_meaning = false,
                }
            }
            for own in &later {
                self.sample.point.push(own.variable, own.value.clone(), own.root_of.as_ref())?;
            }
            if !has_meaning {
                return Ok(None);
            } else if holds {
                let above = self.lies_in(store, &range.above, &order[1..], found)?;
                let Some(truth) = above else { return Ok(None) };
                is_inside |= truth;
            }
        }
        Ok(Some(is_inside))
    }
}

struct Builder {
    judge: Judge,
    formula: Formula,
    style: Style,
    walls: Vec<Id>,
    crossed: Vec<Id>,
}

impl Builder {
    /// The tree above the sample, and the polynomials that keep it valid.
    fn build(&mut self, store: &mut Store, order: &[usize]) -> Result<(Tree, Rc<[Id]>)> {
        if let Some(verdict) = self.judge.verdict(store, self.formula)? {
            return Ok((Tree::Leaf(verdict.truth), verdict.polys));
        }
        let (&x, later) = order.split_first().ok_or_else(undecided)?;
        let generic = self.style == Style::Generic;
        let (mut line, at_bottom) = (Line::<Tree>(Vec::new()), self.judge.is_at_bottom(store));
        while let Some(at) = line.gap(store)? {
            self.judge.push(store, x, &at)?;
            let (tree, polys) = deep(|| self.build(store, later))?;
            self.judge.sample.point.pop();
            let cell = Cell::around(store, &mut self.judge.sample, &polys, x, &at.0)?;
            if generic {
                self.walls.extend(cell.low.iter().chain(&cell.high).map(|end| end.id));
            }
            line.insert(Piece { cell, is_closed: generic, content: tree }, store.budget())?;
        }
        line.thin(store.budget())?;
        if self.style == Style::Short {
            (1..line.0.len() - 1)
                .try_for_each(|k| self.adopt(store, &mut line.0[k - 1..=k + 1], order))?;
        }
        let mut polys =
            if at_bottom { Vec::new() } else { line.project(store, &mut self.judge.sample)? };
        let tree = self.merged(store, line, x, &mut polys)?;
        Ok((tree, distinct(polys)))
    }

    /// Gives the middle one of three pieces, if it is a root, the description of a neighbour that
    /// is right there too.
    fn adopt(
        &mut self,
        store: &mut Store,
        three: &mut [Piece<Tree>],
        order: &[usize],
    ) -> Result<()> {
        let ([before, piece, after], [x, later @ ..]) = (three, order) else { return Ok(()) };
        let (formula, neighbours) = (self.formula, [&before.content, &after.content]);
        let Some(end) = piece.cell.low.clone().filter(|_| piece.cell.is_section) else {
            return Ok(());
        };
        if matches!(piece.content, Tree::Leaf(_)) || piece.content == before.content {
            return Ok(());
        }
        for tree in neighbours.into_iter().filter(|tree| matches!(tree, Tree::Split(_))) {
            if *tree == piece.content {
                break;
            }
            self.judge.push(store, *x, &(end.value().clone(), Some(end.clone())))?;
            let agreed = self.judge.survey(store, later, &mut |judge, store| {
                if judge.sample.stamp(later).is_none() {
                    return Ok(Seen::Open);
                }
                let verdict = judge.verdict(store, formula)?.ok_or_else(undecided)?;
                let mut found = verdict.polys.to_vec();
                let truth = judge.lies_in(store, tree, later, &mut found)?;
                Ok(if truth == Some(verdict.truth) { Seen::Settled(found) } else { Seen::Stop })
            })?;
            self.judge.sample.point.pop();
            if let Some(agreed) = agreed {
                let polys = distinct([&agreed[..], &[end.id]].concat());
                piece.cell = Cell::around(store, &mut self.judge.sample, &polys, *x, end.value())?;
                piece.content = tree.clone();
                break;
            }
        }
        Ok(())
    }

    /// Each piece reaches from the end of the one before it to its own.
    fn merged(
        &mut self,
        store: &mut Store,
        line: Line<Tree>,
        x: usize,
        found: &mut Vec<Id>,
    ) -> Result<Tree> {
        let (mut pieces, generic) = (Vec::<Piece<Tree>>::new(), self.style == Style::Generic);
        for piece in line.0 {
            let merged = pieces.pop_if(|last| last.content == piece.content);
            if let Some(last) = merged.filter(|last| generic && last.content != Tree::Leaf(false)) {
                self.crossed.extend(last.cell.high.map(|end| end.id));
            }
            pieces.push(piece);
        }
        if let [Piece { content: Tree::Leaf(truth), .. }] = pieces[..] {
            return Ok(Tree::Leaf(truth));
        }
        let (mut ranges, mut low) = (Vec::new(), None::<(Bound, bool)>);
        for pair in pieces.windows(2) {
            if let (Some(a), Some(b)) = (&pair[0].cell.high, &pair[1].cell.high) {
                found.extend(&*store.resultant(a.id, b.id, x)?);
            }
        }
        for piece in pieces {
            let high = match (&piece.cell.high, &low) {
                (Some(end), Some((same, _)))
                    if end.value().compare(&same.value, store.budget())?.is_eq() =>
                {
                    Some(same.clone())
                }
                (end, _) => {
                    end.as_ref().map(|end| self.judge.bound(store, end, x, found)).transpose()?
                }
            };
            let is_included = piece.cell.is_section && !generic;
            let next = high.clone().map(|bound| (bound, !is_included && !generic));
            let (low, high) =
                (std::mem::replace(&mut low, next), high.map(|own| (own, is_included)));
            ranges.push(Range { low, high, above: piece.content });
        }
        Ok(Tree::Split(ranges))
    }
}
