//! The outlines of the set on which a sampled function is positive. A coarse grid finds them, and
//! each is followed on a fine one.

use hashbrown::{HashMap, HashSet};

use super::polyline::{Point, Ranges};
use crate::prelude::*;

pub type Field<'a> = &'a mut dyn FnMut(Point) -> Outcome<f64>;
type Node = [i64; 2];

/// A point of an outline.
#[derive(Clone, Copy)]
pub struct Crossing {
    pub point: Point,
    /// Whether the outline only follows the edge of the window.
    pub is_on_edge: bool,
    /// Whether the function goes through zero, and does not jump or end.
    pub is_zero: bool,
}

struct Grid<'a> {
    field: Field<'a>,
    ranges: Ranges,
    cells: i64,
    values: HashMap<Node, f64>,
}

impl Grid<'_> {
    fn point(&self, node: Node) -> Point {
        [0, 1].map(|axis| {
            let share = node[axis] as f64 / self.cells as f64;
            self.ranges[axis][0] * (1.0 - share) + self.ranges[axis][1] * share
        })
    }

    fn has(&self, node: Node) -> bool {
        node.iter().all(|k| (0..=self.cells).contains(k))
    }

    fn value(&mut self, node: Node) -> Outcome<f64> {
        if self.has(node) && !self.values.contains_key(&node) {
            let point = self.point(node);
            self.values.insert(node, (self.field)(point)?);
        }
        Ok(self.values.get(&node).copied().unwrap_or(f64::NAN))
    }

    fn is_inside(&mut self, node: Node) -> Outcome<bool> {
        Ok(self.value(node)? > 0.0)
    }

    fn crossing(&mut self, inside: Node, outside: Node) -> Outcome<Crossing> {
        let mut ends = [
            (self.point(inside), self.value(inside)?),
            (self.point(outside), self.value(outside)?),
        ];
        let (first_gap, is_on_edge) = (ends[0].1 - ends[1].1, !self.has(outside));
        let middle =
            |ends: &[(Point, f64); 2]| [0, 1].map(|axis| (ends[0].0[axis] + ends[1].0[axis]) / 2.0);
        if is_on_edge {
            return Ok(Crossing { point: ends[0].0, is_on_edge, is_zero: false });
        }
        for _ in 0..7 {
            let value = (self.field)(middle(&ends))?;
            ends[if value > 0.0 { 0 } else { 1 }] = (middle(&ends), value);
        }
        Ok(Crossing {
            point: middle(&ends),
            is_on_edge,
            is_zero: ends[0].1 - ends[1].1 < 0.5 * first_gap,
        })
    }
}

/// Closed outlines with the set on one side, from a grid of so many cells each way.
pub fn outlines(field: Field, ranges: &Ranges, cells: i64) -> Outcome<Vec<Vec<Crossing>>> {
    const STRIDE: usize = 4;
    let mut grid = Grid { field, ranges: *ranges, cells, values: HashMap::new() };
    let (mut outlines, mut seen) = (Vec::new(), HashSet::new());
    let lines = (0..=cells).step_by(STRIDE).flat_map(|line| (-1..=cells).map(move |k| (line, k)));
    for [a, b] in
        lines.flat_map(|(line, k)| [[[line, k], [line, k + 1]], [[k, line], [k + 1, line]]])
    {
        let (mut inside, mut outside) = match (grid.is_inside(a)?, grid.is_inside(b)?) {
            (true, false) => (a, b),
            (false, true) => (b, a),
            _ => continue,
        };
        let mut outline = Vec::new();
        while seen.insert((inside, outside)) {
            outline.push(grid.crossing(inside, outside)?);
            let ahead = [inside[1] - outside[1], outside[0] - inside[0]];
            let [near, far] =
                [inside, outside].map(|node| [node[0] + ahead[0], node[1] + ahead[1]]);
            if !grid.is_inside(near)? {
                outside = near;
            } else if grid.is_inside(far)? {
                inside = far;
            } else {
                (inside, outside) = (near, far);
            }
        }
        if let Some(&first) = outline.first() {
            outline.push(first);
            outlines.push(outline);
        }
    }
    Ok(outlines)
}

/// The stretches of the outlines whose points are `wanted`.
pub fn stretches(
    outlines: &[Vec<Crossing>],
    is_wanted: impl Fn(&Crossing) -> bool,
) -> Vec<Vec<Point>> {
    let mut lines = Vec::new();
    for outline in outlines {
        // Starting at a gap keeps a stretch over the seam in one piece.
        let start = outline.iter().position(|own| !is_wanted(own)).unwrap_or(0);
        let turned = [&outline[start..], &outline[1..start + 1]].concat();
        let parts = turned.split(|own| !is_wanted(own)).filter(|part| part.len() > 1);
        lines.extend(parts.map(|part| Vec::from_iter(part.iter().map(|own| own.point))));
    }
    lines
}
