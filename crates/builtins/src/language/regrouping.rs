//! Flattening and grouping, which builtins of many families do to their arguments.

use habicht_expr::deep;
use hashbrown::HashMap;

use crate::prelude::*;

/// Appends the elements of `expr`, opening those with the given head down to `depth` more levels.
pub(crate) fn flatten_into(
    evaluator: &mut Evaluator,
    expr: &Expr,
    head: &Expr,
    depth: usize,
    flat: &mut Vec<Expr>,
) -> Outcome<()> {
    evaluator.tick()?;
    if (flat.len() + expr.length()).leading_zeros() < flat.len().leading_zeros() {
        evaluator.budget().check_list_length((flat.len() + expr.length()) as f64)?;
    }
    for part in expr.args() {
        match part.as_call() {
            Some(call) if depth > 0 && call.head() == head => {
                deep(|| flatten_into(evaluator, part, head, depth - 1, flat))?
            }
            _ => flat.push(part.clone()),
        }
    }
    Ok(())
}

/// The items of each key, with the keys in the order of their first appearance.
pub(crate) fn group(pairs: impl IntoIterator<Item = (Expr, Expr)>) -> Vec<(Expr, Vec<Expr>)> {
    let (mut places, mut groups) = (HashMap::new(), Vec::<(Expr, Vec<Expr>)>::new());
    for (key, item) in pairs {
        let place = *places.entry(key.clone()).or_insert(groups.len());
        groups.extend((place == groups.len()).then_some((key, vec![])));
        groups[place].1.push(item);
    }
    groups
}
