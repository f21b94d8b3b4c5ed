use habicht_algebra::linear;
use habicht_expr::{Precision, inexact};
use habicht_poly::matrix::{Matrix, det, numbers, solve};
use habicht_poly::{Poly, subsets};
use habicht_rings::{Base, Ring, combinatorics};

use crate::lists::rational_matrix::RationalMatrix;
use crate::polynomials::matrix_input::{Cleared, pencil, rows, square};
use crate::polynomials::polynomial_input::*;
use crate::polynomials::resultants::determinant;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Inverse", 1..=1, inverse)
        .options(MODULUS)
        .usage("Inverse[m] is the inverse of a square matrix. The modulus need not be prime.")
        .examples(&[("Inverse[{{1, 2}, {3, 4}}]", "{{-2, 1}, {3/2, -1/2}}")]),
    Builtin::new("Adjugate", 1..=1, |ev, args| adjugate(ev, args, false))
        .options(MODULUS)
        .usage("Adjugate[m] is the transposed matrix of cofactors.")
        .examples(&[("Adjugate[{{a, b}, {c, d}}]", "{{d, -b}, {-c, a}}")]),
    Builtin::new("Minors", 1..=3, minors)
        .options(MODULUS)
        .usage(
            "Minors[m, k] is the matrix of all k by k minors, with rows and columns chosen in \
             lexicographic order.\n\
             Minors[m] takes k one below the size.\n\
             Minors[m, k, f] applies f in place of Det.",
        )
        .examples(&[("Minors[{{1, 2, 3}, {4, 5, 6}}, 2]", "{{-3, -6, -3}}")]),
    Builtin::new("MatrixRank", 1..=1, matrix_rank)
        .options(MODULUS)
        .usage("MatrixRank[m] is the rank. Symbols count as independent.")
        .examples(&[("MatrixRank[{{1, Sqrt[2]}, {Sqrt[2], 2}}]", "1")]),
    Builtin::new("RowReduce", 1..=1, row_reduce)
        .options(MODULUS)
        .usage("RowReduce[m] is the reduced row echelon form.")
        .examples(&[("RowReduce[{{1, 2, 3}, {4, 5, 6}}]", "{{1, 0, -1}, {0, 1, 2}}")]),
    Builtin::new("NullSpace", 1..=1, null_space)
        .options(MODULUS)
        .usage(
            "NullSpace[m] lists a basis of the vectors v with m . v = 0. For an integer matrix \
             they are integer vectors.",
        )
        .examples(&[("NullSpace[{{2, 1, 4}}]", "{{-2, 0, 1}, {-1, 2, 0}}")]),
    Builtin::new("LinearSolve", 1..=2, linear_solve)
        .options(MODULUS)
        .applied(apply_solver)
        .usage(
            "LinearSolve[m, b] is a solution x of m . x = b, for a vector or a matrix b. Free \
             unknowns are 0.\n\
             LinearSolve[m] is a function of b.",
        )
        .examples(&[("LinearSolve[{{1, 2}, {3, 4}}, {5, 6}]", "{-4, 9/2}")]),
    Builtin::new("CharacteristicPolynomial", 2..=2, characteristic_polynomial)
        .options(MODULUS)
        .usage(
            "CharacteristicPolynomial[m, t] is Det[m - t IdentityMatrix[n]].\n\
             CharacteristicPolynomial[{m, a}, t] is Det[m - t a].",
        )
        .examples(&[("CharacteristicPolynomial[{{1, 2}, {3, 4}}, t]", "-2 - 5 t + t^2")]),
];

/// The matrix, if it has rational entries and there is no modulus.
fn rational(
    evaluator: &Evaluator,
    args: &Args,
    matrix: &Matrix<Expr>,
) -> Outcome<Option<RationalMatrix>> {
    if base(args)?.is_modular() { Ok(None) } else { RationalMatrix::of(matrix, evaluator.budget()) }
}

fn inverse(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let given = square(&args[0])?;
    let size = given.height();
    let entry = |i: usize, j: usize| {
        if j < size { given[i][j].clone() } else { i64::from(j == size + i).into() }
    };
    let Some(joined) = rational(evaluator, args, &Matrix::from_fn(size, 2 * size, entry))? else {
        return adjugate(evaluator, args, true);
    };
    let rows = joined.solution(size, evaluator.budget())?.ok_or_else(|| singular(args))?;
    Ok(Expr::list(rows.into_iter().map(Expr::list)))
}

fn singular(args: &Args) -> Stop {
    Stop::message("sing", format!("The matrix {} is singular.", args[0].abbreviated()))
}

fn adjugate(evaluator: &mut Evaluator, args: &Args, divided: bool) -> Outcome {
    let m = Cleared::new(evaluator, &square(&args[0])?, base(args)?)?;
    let (ring, (mut adjugate, determinant)) =
        (m.bridge.ring(), solve::adjugate(m.bridge.ring(), &m.matrix)?);
    if divided && linear::is_singular(m.bridge.coefficients(), &m.matrix, &determinant)? {
        return Err(singular(args));
    }
    for (j, scale) in m.scales.iter().enumerate().filter(|(_, scale)| !scale.is_one()) {
        for i in 0..adjugate.height() {
            adjugate[i][j] = ring.mul(&adjugate[i][j], scale)?;
        }
    }
    if !divided {
        return m.write(adjugate.rows(), &ring.product(&m.scales)?);
    }
    let inverse = m.write(adjugate.rows(), &determinant)?;
    if m.bridge.is_positive(&determinant) || determinant.len() == 1 {
        return Ok(inverse);
    }
    // Where nothing cancels, the determinant keeps its own sign below the bar.
    let below = m.bridge.expanded(determinant)?;
    let negated = -below.clone();
    let entry = |entry: &Expr| match crate::polynomials::expansion::parts(entry) {
        [above, own] if own == negated => -above / below.clone(),
        _ => entry.clone(),
    };
    Ok(Expr::list(inverse.args().iter().map(|row| Expr::list(row.args().iter().map(entry)))))
}

fn minors(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (given, budget) = (rows(&args[0])?, evaluator.budget());
    let size =
        if args.len() > 1 { args.natural(1)? } else { given.height().min(given.width()) - 1 };
    let count = |n: usize| {
        combinatorics::binomial(&n.into(), size.min(n + 1) as u64, budget)
            .map(|count| count.to_f64().max(1.0))
    };
    budget.check_list_length(count(given.height())? * count(given.width())?)?;
    if let Some(function) = args.get(2) {
        let part = |rows: &[usize], columns: Vec<usize>| {
            Expr::list(
                rows.iter().map(|&i| Expr::list(columns.iter().map(|&j| given[i][j].clone()))),
            )
        };
        let row = |rows: Vec<usize>| {
            Expr::list(
                subsets(given.width(), size)
                    .map(|columns| Expr::call(function.clone(), [part(&rows, columns)])),
            )
        };
        return Ok(Expr::list(subsets(given.height(), size).map(row)));
    } else if size > 0 && inexact::occurs_in(&args[..1]) {
        let minor = |rows: &[usize], columns: Vec<usize>| -> Outcome {
            let part = Matrix::from_fn(size, size, |i, j| given[rows[i]][columns[j]].clone());
            determinant(evaluator, &part, base(args)?)
        };
        let row = |rows: Vec<usize>| {
            let minors = subsets(given.width(), size).map(|columns| minor(&rows, columns));
            Ok(Expr::list(minors.collect::<Outcome<Vec<_>>>()?))
        };
        return Ok(Expr::list(
            subsets(given.height(), size).map(row).collect::<Outcome<Vec<_>>>()?,
        ));
    }
    let m = Cleared::new(evaluator, &given, base(args)?)?;
    let (ring, mut result) = (m.bridge.ring(), Vec::new());
    for (rows, minors) in
        subsets(given.height(), size).zip(solve::all_minors(ring, &m.matrix, size)?.rows())
    {
        let below = ring.product(&Vec::from_iter(rows.iter().map(|&i| m.scales[i].clone())))?;
        result.extend_from_slice(m.write([minors], &below)?.args());
    }
    Ok(Expr::list(result))
}

fn matrix_rank(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    if let Some(m) = rational(evaluator, args, &rows(&args[0])?)? {
        return Ok(numbers::rank(&Base::INTEGERS, &m.integers, evaluator.budget())?.into());
    }
    let m = Cleared::pivoting(evaluator, &rows(&args[0])?, prime_base(evaluator, args)?)?;
    Ok(linear::rank(m.bridge.coefficients(), &m.matrix)?.into())
}

fn row_reduce(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let m = Cleared::pivoting(evaluator, &rows(&args[0])?, prime_base(evaluator, args)?)?;
    let reduced = linear::row_reduce(m.bridge.coefficients(), &m.matrix, m.matrix.width())?;
    m.write(reduced.matrix.rows(), &reduced.scale)
}

fn null_space(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let m = Cleared::pivoting(evaluator, &rows(&args[0])?, prime_base(evaluator, args)?)?;
    let (ring, reduced) = (
        m.bridge.ring(),
        linear::row_reduce(m.bridge.coefficients(), &m.matrix, m.matrix.width())?,
    );
    let mut basis = reduced.null_space(ring);
    if ring.variables() > 0
        || ring.base().is_modular()
        || m.bridge.precision() != Precision::Exact
        || !m.scales.iter().all(Poly::is_one)
    {
        return m.write(&basis, &reduced.scale);
    }
    for vector in &mut basis {
        let content = habicht_poly::gcd::of_all(ring, &*vector)?.leading_coefficient()
            * i64::from(reduced.scale.leading_coefficient().signum());
        vector.iter_mut().for_each(|entry| *entry = entry.div_integer(&content));
    }
    m.write(&basis, &ring.one())
}

fn linear_solve(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let left = rows(&args[0])?;
    args.get(1).or_stay()?;
    let is_vector = !args.list(1)?.iter().any(|entry| entry.has_head(sym::List));
    let right = if is_vector {
        Matrix::from_fn(args[1].length(), 1, |i, _| args[1].args()[i].clone())
    } else {
        rows(&args[1])?
    };
    if right.height() != left.height() {
        return Err(args.wrong(1, "lslc", "as long as the matrix is high"));
    }
    let joined = Matrix::from_rows(
        left.rows().iter().zip(right.rows()).map(|(a, b)| [&a[..], b].concat()).collect(),
    );
    let unsolvable = || Stop::message("nosol", "The linear system has no solution.");
    if let Some(m) = rational(evaluator, args, &joined)? {
        let rows = m.solution(left.width(), evaluator.budget())?.ok_or_else(unsolvable)?;
        return Ok(if is_vector {
            Expr::list(rows.concat())
        } else {
            Expr::list(rows.into_iter().map(Expr::list))
        });
    }
    let m = Cleared::pivoting(evaluator, &joined, prime_base(evaluator, args)?)?;
    let reduced = linear::row_reduce(m.bridge.coefficients(), &m.matrix, left.width())?;
    let solution = reduced.solution(m.bridge.ring(), left.width()).ok_or_else(unsolvable)?;
    let written = m.write(solution.rows(), &reduced.scale)?;
    Ok(if is_vector {
        Expr::list(written.args().iter().map(|row| row.args()[0].clone()))
    } else {
        written
    })
}

fn apply_solver(_: &mut Evaluator, args: &Args) -> Outcome {
    let solver = args.call.head();
    let ([right], [matrix, options @ ..]) = (&args[..], solver.args()) else {
        return Err(Stop::Unevaluated);
    };
    Ok(solver.with_args([matrix.clone(), right.clone()].into_iter().chain(options.to_vec())))
}

fn characteristic_polynomial(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let m = Cleared::new(evaluator, &pencil(&args[0], &args[1])?, base(args)?)?;
    Ok(m.bridge
        .expression(det(m.bridge.ring(), &m.matrix, None)?, &m.bridge.ring().product(&m.scales)?)?)
}
