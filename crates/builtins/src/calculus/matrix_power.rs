use habicht_expr::bridge::{self, Bridge};
use habicht_poly::matrix::Matrix;

use crate::deciding::rounded_like;
use crate::expansions::{Approach, Expander, without_assumptions};
use crate::matrices::cross::as_list;
use crate::polynomials::matrix_input::square;
use crate::prelude::*;
use crate::shortest::shortest;

pub const BUILTINS: &[Builtin] = &[Builtin::new("MatrixPower", 2..=3, matrix_power)
    .usage(
        "MatrixPower[m, n] is the nth power of a square matrix. If n is not an integer, the \
             matrix must be invertible.\n\
             MatrixPower[m, n, v] is its product with v.",
    )
    .examples(&[
        ("MatrixPower[{{1, 1}, {1, 0}}, 10]", "{{89, 55}, {55, 34}}"),
        ("MatrixPower[{{2, 1}, {0, 2}}, n]", "{{2^n, 2^(-1 + n) n}, {0, 2^n}}"),
    ])];

/// The product, with each entry expanded or as one fraction, so that sizes do not double.
fn product(evaluator: &mut Evaluator, a: &Expr, b: &Expr) -> Outcome {
    let (value, budget) =
        (answer_of(evaluator, "Dot", [a.clone(), b.clone()])?, evaluator.budget());
    let entry = |entry: &Expr| {
        if entry.as_number().is_some() || habicht_expr::inexact::may_occur(entry) {
            return Ok(habicht_expr::inexact::expand(entry, budget)?);
        }
        let bridge = Bridge::new([entry], None, budget)?;
        let fraction = bridge.fraction(entry)?;
        Outcome::Ok(bridge.expression(fraction.numerator, &fraction.denominator)?)
    };
    Expr::try_list(value.args().iter().map(|row| Expr::try_list(row.args().iter().map(entry))))
}

fn matrix_power(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let size = square(&args[0])?.height();
    let identity = as_list(Matrix::from_fn(size, size, |i, j| i64::from(i == j).into()));
    let power = match args[1].as_integer() {
        Some(n) => {
            let base = if n.is_negative() {
                answer_of(evaluator, "Inverse", [args[0].clone()])?
            } else {
                args[0].clone()
            };
            let (mut power, count) = (if n.is_zero() { identity } else { base.clone() }, n.abs());
            for bit in (0..count.bits().saturating_sub(1)).rev() {
                power = product(evaluator, &power, &power)?;
                if count.bit(bit) {
                    power = product(evaluator, &power, &base)?;
                }
            }
            power
        }
        None if args[1].has_head(sym::List) => return Err(args.wrong(1, "scalar", "a scalar")),
        None => by_residues(evaluator, &args[0], &args[1], identity)?,
    };
    Ok(args.get(2).map_or(power.clone(), |vector| Expr::call(sym::Dot, [power, vector.clone()])))
}

/// The sum of the residues of `z^n (z - m)^-1` at the eigenvalues.
fn by_residues(
    evaluator: &mut Evaluator,
    matrix: &Expr,
    exponent: &Expr,
    identity: Expr,
) -> Outcome {
    let z = Expr::from(evaluator.fresh_symbols(&[Symbol::new("z")])[0]);
    let shifted = evaluator.evaluate(&(identity * z.clone() - bridge::exactly(matrix)))?;
    let (below, above) = (
        answer_of(evaluator, "Det", [shifted.clone()])?,
        answer_of(evaluator, "Adjugate", [shifted])?,
    );
    let mut roots = answer_of(
        evaluator,
        "Solve",
        [Expr::call(sym::Equal, [below.clone(), 0.into()]), z.clone()],
    )?
    .args()
    .to_vec();
    roots.sort_by(Expr::order);
    roots.dedup();
    let mut sum = Expr::from(0);
    for solution in roots {
        let (_, root) = solution.args().first().and_then(Expr::as_rule).or_stay()?;
        if bridge::counts_as_zero(root, evaluator.budget())? {
            return Err(Stop::message(
                "sing",
                "Only integer powers of a singular matrix are taken.",
            ));
        }
        let residue = |entry: &Expr| {
            let f = entry.clone() * z.power(exponent.clone()) / below.clone();
            let mut expander =
                Expander::new(evaluator, Approach::to(&z, root), &without_assumptions);
            let residue = expander.below(&f, Some(&Rational::ZERO))?.coefficient(&(-1).into());
            shortest(&residue, evaluator)
        };
        let residues = square(&above)?
            .into_rows()
            .concat()
            .iter()
            .map(residue)
            .collect::<Outcome<Vec<_>>>()?;
        let size = above.length();
        sum = evaluator.evaluate(
            &(sum + as_list(Matrix::from_fn(size, size, |i, j| residues[i * size + j].clone()))),
        )?;
    }
    Ok(rounded_like(matrix, sum))
}
