//! A graph with straight edges that is isotopic to the curve.

use super::column::End;
use super::singular::Singularity;
use super::{Curve, separate};
use habicht_rings::number_theory::simplest_between;
use habicht_rings::{Rational, Result};

#[derive(Default)]
pub struct Graph {
    /// Rational points near the curve, in lexicographic order.
    pub vertices: Vec<[Rational; 2]>,
    pub edges: Vec<[usize; 2]>,
    /// The vertices from which the curve runs on to infinity.
    pub unbounded: Vec<usize>,
}

impl Graph {
    fn add(&mut self, x: &Rational, y: Rational) -> usize {
        self.vertices.push([x.clone(), y]);
        self.vertices.len() - 1
    }

    /// The number of connected components.
    pub fn components(&self) -> usize {
        let mut leaders = Vec::from_iter(0..self.vertices.len());
        let mut count = leaders.len();
        for edge in &self.edges {
            let [a, b] = edge.map(|mut vertex| {
                while leaders[vertex] != vertex {
                    leaders[vertex] = leaders[leaders[vertex]];
                    vertex = leaders[vertex];
                }
                vertex
            });
            count -= usize::from(a != b);
            leaders[a] = b;
        }
        count
    }
}

impl Curve<'_> {
    /// Its vertices stand in vertical rows, and the edges between two rows keep their order. The
    /// `singularities` are those of this curve.
    pub fn graph(&self, singularities: &[Singularity]) -> Result<Graph> {
        const BITS: i64 = 10;
        let (mut graph, budget) = (Graph::default(), self.budget());
        let mut points: Vec<Option<usize>> = Vec::new();
        for (place, strip) in self.strips.iter().enumerate() {
            let mut rows = [Vec::new(), Vec::new()];
            for (row, (x, heights)) in rows.iter_mut().zip(&strip.ends) {
                let mut heights = heights.clone();
                separate(&mut heights, BITS, budget)?;
                for (arc, height) in
                    heights.iter().enumerate().filter(|(arc, _)| strip.is_own[*arc])
                {
                    row.push((
                        arc,
                        graph.add(
                            x,
                            simplest_between(height.interval().0, height.interval().1, budget)?,
                        ),
                    ));
                }
            }
            graph.edges.extend(rows[0].iter().zip(&rows[1]).map(|(left, right)| [left.1, right.1]));
            let before = place.checked_sub(1).map(|before| &self.columns[before].ends[1]);
            connect(&mut graph, &rows[0], before, &points);
            points.clear();
            if let Some(column) = self.columns.get(place) {
                let x = simplest_between(column.x.interval().0, column.x.interval().1, budget)?;
                let (first, heights) = (graph.vertices.len(), &column.fibre.heights);
                if column.is_line {
                    graph.add(
                        &x,
                        (heights.first().map_or(0.into(), |low| low[0].floor()) - 1).into(),
                    );
                }
                for (index, [low, high]) in heights.iter().enumerate() {
                    let is_singular = singularities.iter().any(|own| own.place == [place, index]);
                    let is_own = column.is_line || is_singular || self.is_reached(place, index);
                    let y = simplest_between(low, high, budget)?;
                    points.push(is_own.then(|| graph.add(&x, y)));
                }
                if column.is_line {
                    let last = graph.add(
                        &x,
                        (heights.last().map_or(0.into(), |high| high[1].ceil()) + 1).into(),
                    );
                    graph.edges.extend((first..last).map(|vertex| [vertex, vertex + 1]));
                    graph.unbounded.extend([first, last]);
                }
            }
            connect(
                &mut graph,
                &rows[1],
                self.columns.get(place).map(|after| &after.ends[0]),
                &points,
            );
        }
        graph.edges.iter_mut().for_each(|edge| edge.sort());
        graph.edges.sort();
        graph.unbounded.sort();
        Ok(graph)
    }
}

/// Joins the vertices of some arcs to the `points` of the column at which they end.
fn connect(
    graph: &mut Graph,
    row: &[(usize, usize)],
    ends: Option<&Vec<End>>,
    points: &[Option<usize>],
) {
    for &(arc, vertex) in row {
        match ends.map(|ends| ends[arc]) {
            Some(End::Point(index)) => {
                graph.edges.extend(points[index].map(|point| [vertex, point]))
            }
            _ => graph.unbounded.push(vertex),
        }
    }
}
