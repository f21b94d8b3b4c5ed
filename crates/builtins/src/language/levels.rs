//! Level specifications, and the one walk over an expression that all functions with levels share.

use habicht_expr::deep;

use crate::prelude::*;

pub const HEADS: &[(&str, &str)] = &[("Heads", "False")];

/// Non-negative levels count down from the whole; level -n holds the parts of depth n.
#[derive(Clone, Copy)]
pub struct Levels {
    first: i64,
    last: i64,
    heads: bool,
}

/// Gets a part, whose own parts have been visited, and its position; gives what replaces it.
pub type Visitor<'a> = dyn FnMut(&mut Evaluator, Expr, &[usize]) -> Outcome + 'a;

/// Gets a part and its position; tells whether to go on.
pub type Inspector<'a> = dyn FnMut(&mut Evaluator, &Expr, &[usize]) -> Outcome<bool> + 'a;

impl Levels {
    pub const TOP: (i64, i64) = (0, 0);
    pub const FIRST: (i64, i64) = (1, 1);
    pub const ALL: (i64, i64) = (0, i64::MAX);

    /// Reads `n`, `{n}`, `{m, n}`, `Infinity` or `All` at `index`, and the option `Heads`.
    pub fn read(args: &Args, index: usize, default: (i64, i64)) -> Outcome<Self> {
        let level =
            |n: &Expr| if n.infinite_sign() == Some(1) { Some(i64::MAX) } else { n.as_i64() };
        let bounds = args.get(index).map_or(Some(default), |spec| match spec.as_list() {
            Some([n]) => level(n).zip(level(n)),
            Some([m, n]) => level(m).zip(level(n)),
            _ if spec.is(sym::All) => Some(Self::ALL),
            _ => Some(1).zip(level(spec)),
        });
        let (first, last) = bounds.ok_or_else(|| {
            args.wrong(index, "level", "a level specification of the form n, {n} or {m, n}")
        })?;
        Ok(Self { first, last, heads: args.option("Heads").is(sym::True) })
    }

    pub fn below_top() -> Self {
        Self { first: 1, last: i64::MAX, heads: false }
    }

    pub fn bounds(self) -> (i64, i64) {
        (self.first, self.last)
    }

    /// Visits the parts on these levels, from left to right and each after its own parts.
    pub fn map(self, evaluator: &mut Evaluator, expr: &Expr, visit: &mut Visitor) -> Outcome {
        Ok(self.walk(evaluator, expr, &mut vec![], visit)?.0)
    }

    /// Like `map`, but changes nothing, and ends as soon as `visit` gives false.
    pub fn scan(
        self,
        evaluator: &mut Evaluator,
        expr: &Expr,
        visit: &mut Inspector,
    ) -> Outcome<()> {
        let outcome = self.map(evaluator, expr, &mut |evaluator, part, position| {
            visit(evaluator, &part, position)?.then_some(part).or_stay()
        });
        if let Err(Stop::Unevaluated) = outcome { Ok(()) } else { outcome.map(drop) }
    }

    /// Also gives the depth of the part, where negative levels make it matter.
    fn walk(
        self,
        evaluator: &mut Evaluator,
        expr: &Expr,
        position: &mut Vec<usize>,
        visit: &mut Visitor,
    ) -> Outcome<(Expr, i64)> {
        evaluator.tick()?;
        let (level, mut depth, mut index) = (position.len() as i64, 1, 0);
        let mut result = expr.clone();
        if level < self.last || self.last < 0 || self.first < 0 {
            result = expr.try_map(|part| {
                index += 1;
                if index == 1 && !self.heads {
                    return Ok(part.clone());
                }
                position.push(index - 1);
                let walked = deep(|| self.walk(evaluator, part, position, visit));
                position.pop();
                walked.map(|(part, below)| {
                    depth = depth.max(below + 1);
                    part
                })
            })?;
        }
        let measure = |bound: i64| if bound < 0 { -depth } else { level };
        if self.first <= measure(self.first) && measure(self.last) <= self.last {
            result = visit(evaluator, result, position)?;
        }
        Ok((result, depth))
    }
}
