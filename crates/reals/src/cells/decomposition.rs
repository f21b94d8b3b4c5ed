//! Describes the set on which a formula holds by cylindrical cells, and merges neighbours.

use super::cell::{Cell, End};
use super::covering::undecided;
use super::line::{Line, Piece};
use super::survey::Seen;
use super::tree::{Bound, Range, Tree};
use super::verdict::{Judge, distinct};
use crate::formula::{Formula, Id, Store, deep};
use crate::number::Real;
use habicht_rings::Result;
use hashbrown::HashMap;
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

#[derive(Clone)]
pub struct Decomposition {
    pub tree: Tree,
    /// A generic tree is right outside the zeros of these.
    pub walls: Vec<Id>,
    /// The walls across which cells of the set were merged.
    pub crossed: Vec<Id>,
}

/// Decompositions that go on where they were, when they are asked for again after their share of
/// work ran out.
pub struct Decomposer {
    style: Style,
    unfinished: HashMap<Request, Builder>,
    finished: HashMap<Request, Decomposition>,
}

type Request = (Formula, Vec<usize>, usize);

impl Decomposer {
    pub fn new(style: Style) -> Self {
        Decomposer { style, unfinished: HashMap::new(), finished: HashMap::new() }
    }

    /// For the free variables of the formula, in this order. The variant is that of the order of
    /// the bound ones.
    pub fn run(
        &mut self,
        store: &mut Store,
        formula: Formula,
        order: &[usize],
        variant: usize,
    ) -> Result<Decomposition> {
        let request = (formula, order.to_vec(), variant);
        if let Some(known) = self.finished.get(&request) {
            return Ok(known.clone());
        }
        let builder = self.unfinished.entry(request.clone()).or_insert_with(|| Builder {
            judge: Judge::new(store, variant),
            formula,
            style: self.style,
            walls: Vec::new(),
            crossed: Vec::new(),
            spent_adopting: 0.0,
            suspended: Vec::new(),
        });
        builder.judge.sample.point.truncate(store.constants().coordinates().len());
        let tree = builder.build(store, order)?.0;
        let [walls, crossed] =
            [&builder.walls, &builder.crossed].map(|ids| distinct(ids.clone()).to_vec());
        self.unfinished.remove(&request);
        Ok(self.finished.entry(request).or_insert(Decomposition { tree, walls, crossed }).clone())
    }
}

/// The pieces so far of the line of one variable, and the value that is being looked at.
type Stack = (Line<Tree>, Option<(Real, Option<End>)>);

struct Builder {
    judge: Judge,
    formula: Formula,
    style: Style,
    walls: Vec<Id>,
    crossed: Vec<Id>,
    spent_adopting: f64,
    /// The stacks at which the work was stopped, from the last variable to the first.
    suspended: Vec<Stack>,
}

impl Builder {
    /// The tree above the sample, the polynomials that keep it valid, and whether it is a leaf that
    /// holds on the closure of the cell too.
    fn build(&mut self, store: &mut Store, order: &[usize]) -> Result<(Tree, Rc<[Id]>, bool)> {
        let mut stack = match self.suspended.pop() {
            Some(stack) => stack,
            None => match self.judge.verdict(store, self.formula)? {
                Some(own) => return Ok((Tree::Leaf(own.truth), own.polys, own.is_closed)),
                None => (Line(Vec::new()), None),
            },
        };
        let found = self
            .cover(store, order, &mut stack)
            .and_then(|()| self.summary(store, order, &mut stack.0));
        found.inspect_err(|_| self.suspended.push(stack))
    }

    fn cover(
        &mut self,
        store: &mut Store,
        order: &[usize],
        (line, next): &mut Stack,
    ) -> Result<()> {
        let (&x, later) = order.split_first().ok_or_else(undecided)?;
        let generic = self.style == Style::Generic;
        loop {
            if next.is_none() {
                *next = line.gap(store)?;
            }
            let Some(at) = next else { return line.thin(store.budget()) };
            self.judge.push(store, x, at)?;
            let (tree, polys, is_closed) = deep(|| self.build(store, later))?;
            self.judge.sample.point.pop();
            let cell = Cell::around(store, &mut self.judge.sample, &polys, x, &at.0)?;
            if generic {
                self.walls.extend(cell.low.iter().chain(&cell.high).map(|end| end.id));
            }
            line.insert(
                Piece { cell, is_closed: is_closed || generic, content: tree },
                store.budget(),
            )?;
            *next = None;
        }
    }

    fn summary(
        &mut self,
        store: &mut Store,
        order: &[usize],
        line: &mut Line<Tree>,
    ) -> Result<(Tree, Rc<[Id]>, bool)> {
        let (at_bottom, generic) = (self.judge.is_at_bottom(store), self.style == Style::Generic);
        if self.style == Style::Short {
            for k in 1..line.0.len() - 1 {
                // Shorter answers may take a third of the work.
                let (before, depth) = (store.spent(), self.judge.sample.point.coordinates().len());
                let share = 100_000.0 + before / 3.0 - self.spent_adopting;
                store
                    .attempt(share, |store| self.adopt(store, &mut line.0[k - 1..=k + 1], order))?;
                self.judge.sample.point.truncate(depth);
                self.spent_adopting += store.spent() - before;
            }
        }
        let mut polys =
            if at_bottom { Vec::new() } else { line.project(store, &mut self.judge.sample)? };
        let is_closed = !generic && line.0.iter().all(|piece| piece.is_closed);
        let tree = self.merged(store, line, order[0], &mut polys)?;
        Ok((tree, distinct(polys), is_closed))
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
        line: &Line<Tree>,
        x: usize,
        found: &mut Vec<Id>,
    ) -> Result<Tree> {
        let (mut pieces, generic) = (Vec::<&Piece<Tree>>::new(), self.style == Style::Generic);
        for piece in &line.0 {
            let merged = pieces.pop_if(|last| last.content == piece.content);
            if let Some(last) = merged.filter(|last| generic && last.content != Tree::Leaf(false)) {
                self.crossed.extend(last.cell.high.as_ref().map(|end| end.id));
            }
            pieces.push(piece);
        }
        if let [Piece { content: Tree::Leaf(truth), .. }] = pieces[..] {
            return Ok(Tree::Leaf(*truth));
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
            let is_included = piece.holds_ends() && !generic;
            let next = high.clone().map(|bound| (bound, !is_included && !generic));
            let (low, high) =
                (std::mem::replace(&mut low, next), high.map(|own| (own, is_included)));
            ranges.push(Range { low, high, above: piece.content.clone() });
        }
        Ok(Tree::Split(ranges))
    }
}
