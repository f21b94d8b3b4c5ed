use habicht_poly::matrix::Matrix;

use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[Builtin::new("Cross", 1..=ANY, cross)
    .usage(
        "Cross[a, b] is the cross product of two vectors of length 3.\n\
             Cross[v1, v2, …] is that of n - 1 vectors of length n.",
    )
    .examples(&[("Cross[{a, b, c}, {x, y, z}]", "{-c y + b z, c x - a z, -b x + a y}")])];

pub fn as_list(matrix: Matrix<Expr>) -> Expr {
    Expr::list(matrix.into_rows().into_iter().map(Expr::list))
}

fn cross(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    args.iter().all(|vector| vector.has_head(sym::List)).then_some(()).or_stay()?;
    let size = args.len() + 1;
    if args.iter().any(|vector| {
        vector.length() != size || vector.args().iter().any(|c| c.has_head(sym::List))
    }) {
        return Err(Stop::message(
            "nonn1",
            format!("Each vector must have {size} entries, one more than there are vectors."),
        ));
    }
    let component = |k: usize| {
        let minor = Matrix::from_fn(size - 1, size - 1, |i, j| {
            args[i].args()[j + usize::from(j >= k)].clone()
        });
        let sign = Expr::from(if (size - 1 + k).is_multiple_of(2) { 1 } else { -1 });
        Ok(match minor.rows() {
            [a, b] => {
                sign.clone() * a[0].clone() * b[1].clone() - sign * a[1].clone() * b[0].clone()
            }
            _ => answer_of(evaluator, "Det", [as_list(minor)])? * sign,
        })
    };
    Expr::try_list((0..size).map(component))
}
