//! `ConditionalExpression` among the arguments of a numeric function.

use habicht_expr::{Expr, sym};

pub(crate) fn conditional_parts(expr: &Expr) -> Option<(&Expr, &Expr)> {
    expr.as_pair(sym::ConditionalExpression)
}

/// A function of values that hold under conditions holds under all of them.
#[cold]
pub(crate) fn with_conditions_outside(call: &Expr) -> Expr {
    let mut tests = Vec::new();
    for (_, test) in call.args().iter().filter_map(conditional_parts) {
        tests.extend((!tests.contains(test)).then(|| test.clone()));
    }
    let values = call.args().iter().map(|arg| conditional_parts(arg).map_or(arg, |parts| parts.0));
    Expr::call(
        sym::ConditionalExpression,
        [call.with_args(values.cloned()), Expr::call(sym::And, tests)],
    )
}
