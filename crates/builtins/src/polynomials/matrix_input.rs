//! Reading matrices of expressions.

use habicht_expr::bridge::Bridge;
use habicht_expr::inexact;
use habicht_poly::Poly;
use habicht_poly::matrix::{Matrix, solve};
use habicht_rings::{Base, Ring};

use crate::prelude::*;

pub fn rows(expr: &Expr) -> Outcome<Matrix<Expr>> {
    let width = expr.args().first().map_or(0, Expr::length);
    let row = |row: &Expr| {
        row.as_list()
            .filter(|row| row.len() == width && !row.iter().any(|entry| entry.has_head(sym::List)))
            .map(<[_]>::to_vec)
    };
    let rows = expr.as_list().filter(|_| width > 0).and_then(|rows| rows.iter().map(row).collect());
    Ok(Matrix::from_rows(
        rows.ok_or_else(|| Stop::expected("matrix", "a non-empty rectangular matrix", expr))?,
    ))
}

pub fn square(expr: &Expr) -> Outcome<Matrix<Expr>> {
    Some(rows(expr)?)
        .filter(|m| m.height() == m.width())
        .ok_or_else(|| Stop::expected("matsq", "a square matrix", expr))
}

/// `m - t a` for a pair of matrices; for a single one, `a` is the identity.
pub fn pencil(expr: &Expr, t: &Expr) -> Outcome<Matrix<Expr>> {
    let (m, a) = match expr.as_list() {
        Some([m, a]) if rows(m).is_ok() => (square(m)?, Some(square(a)?)),
        _ => (square(expr)?, None),
    };
    if a.as_ref().is_some_and(|a| a.height() != m.height()) {
        return Err(Stop::expected("matsq", "a pair of matrices of one size", expr));
    }
    let entry = |i: usize, j: usize| {
        m[i][j].clone()
            - t.clone() * a.as_ref().map_or(i64::from(i == j).into(), |a| a[i][j].clone())
    };
    Ok(Matrix::from_fn(m.height(), m.width(), entry))
}

/// Says so if p-adic numbers or series are among the generators.
pub fn note_inexact_symbols(bridge: &Bridge) {
    let generators = bridge.generators();
    if inexact::occurs_in(generators) || generators.iter().any(|g| g.has_head(sym::SeriesData)) {
        let text = "Each distinct p-adic number or series is taken for a symbol, so the result \
                    may not hold within their precision.";
        bridge.ring().budget().notes().add("inexact", text.into());
    }
}

/// A matrix whose rows have been multiplied by `scales`, to clear their denominators.
pub struct Cleared {
    pub bridge: Bridge<'static>,
    pub scales: Vec<Poly>,
    pub matrix: Matrix<Poly>,
}

impl Cleared {
    pub fn new(evaluator: &Evaluator, matrix: &Matrix<Expr>, base: Base) -> Outcome<Self> {
        let bridge = Bridge::new(matrix.entries(), base, evaluator.budget())?;
        // Equal symbols cancel, and equal approximations need not.
        if inexact::occurs_in(bridge.generators()) {
            let all = Vec::from_iter(matrix.entries().flat_map(inexact::occurrences));
            if all.len() > bridge.generators().iter().flat_map(inexact::occurrences).count() {
                note_inexact_symbols(&bridge);
            }
        }
        let is_series = |part: &&Expr| inexact::SeriesData::general(part).is_some();
        let distinct = bridge.generators().iter().filter(is_series).count();
        if distinct > 0 && matrix.entries().filter(is_series).count() > distinct {
            note_inexact_symbols(&bridge);
        }
        let (scales, matrix) =
            solve::clear_rows(bridge.ring(), &matrix.try_map(|entry| bridge.fraction(entry))?)?;
        Ok(Cleared { bridge, scales, matrix })
    }

    /// For work that chooses pivots.
    pub fn pivoting(evaluator: &Evaluator, matrix: &Matrix<Expr>, base: Base) -> Outcome<Self> {
        let cleared = Cleared::new(evaluator, matrix, base)?;
        note_inexact_symbols(&cleared.bridge);
        Ok(cleared)
    }

    pub fn write<'a>(
        &self,
        rows: impl IntoIterator<Item = &'a Vec<Poly>>,
        below: &Poly,
    ) -> Outcome {
        let row = |row: &Vec<Poly>| {
            Expr::try_list(row.iter().map(|entry| self.bridge.expression(entry.clone(), below)))
        };
        Ok(Expr::try_list(rows.into_iter().map(row))?)
    }
}
