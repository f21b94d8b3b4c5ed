use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("IdentityMatrix", 1..=1, |ev, args| {
        table(ev, size(args, 0)?, |i, j| i64::from(i == j).into())
    })
    .usage(
        "IdentityMatrix[n] is the n by n identity matrix.\n\
             IdentityMatrix[{m, n}] is m by n.",
    )
    .examples(&[("IdentityMatrix[2]", "{{1, 0}, {0, 1}}")]),
    Builtin::new("HilbertMatrix", 1..=1, |ev, args| {
        table(ev, size(args, 0)?, |i, j| Rational::new(1, i + j + 1).into())
    })
    .usage(
        "HilbertMatrix[n] has the entries 1/(i + j - 1).\n\
             HilbertMatrix[{m, n}] is m by n.",
    )
    .examples(&[("HilbertMatrix[2]", "{{1, 1/2}, {1/2, 1/3}}")]),
    Builtin::new("DiagonalMatrix", 1..=3, diagonal_matrix)
        .usage(
            "DiagonalMatrix[list] has list on its diagonal.\n\
             DiagonalMatrix[list, k] has it on the kth diagonal above.\n\
             DiagonalMatrix[list, k, n] pads or cuts to size n, or {m, n}.",
        )
        .examples(&[("DiagonalMatrix[{a, b}, 1]", "{{0, a, 0}, {0, 0, b}, {0, 0, 0}}")]),
    Builtin::new("Tr", 1..=3, trace)
        .usage(
            "Tr[array] is the sum of the entries whose indices are all equal.\n\
             Tr[array, f] combines them with f.\n\
             Tr[array, f, n] goes down n levels.",
        )
        .examples(&[("{Tr[{{a, b}, {c, d}}], Tr[{{1, 2}, {3, 4}}, List]}", "{a + d, {1, 4}}")]),
];

fn size(args: &Args, index: usize) -> Outcome<[usize; 2]> {
    let lengths = match args[index].as_list() {
        Some([height, width]) => height.as_usize().zip(width.as_usize()),
        _ => args[index].as_usize().map(|n| (n, n)),
    };
    Ok(lengths.ok_or_else(|| args.wrong(index, "dims", "a size or a pair of sizes"))?.into())
}

fn table(
    evaluator: &Evaluator,
    [height, width]: [usize; 2],
    entry: impl Fn(usize, usize) -> Expr,
) -> Outcome {
    evaluator.budget().check_list_length(height as f64 * width.max(1) as f64)?;
    let row = |i| evaluator.budget().check().map(|()| Expr::list((0..width).map(|j| entry(i, j))));
    Ok(Expr::try_list((0..height).map(row))?)
}

fn diagonal_matrix(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (entries, offset) =
        (args.list(0)?, if args.len() > 1 { args.small_integer(1)? } else { 0 });
    let size = if args.len() > 2 {
        size(args, 2)?
    } else {
        [entries.len() + offset.unsigned_abs() as usize; 2]
    };
    table(evaluator, size, |i, j| {
        entries.get(i.min(j)).filter(|_| j as i64 - i as i64 == offset).cloned().unwrap_or(0.into())
    })
}

fn trace(_: &mut Evaluator, args: &Args) -> Outcome {
    args[0].as_list().or_stay()?;
    let shape = crate::lists::arrays::shape(
        &args[0],
        if args.len() > 2 { args.natural(2)?.max(1) } else { usize::MAX },
    );
    let entry = |i: usize| shape.iter().fold(&args[0], |part, _| &part.args()[i]).clone();
    Ok(Expr::call(
        args.get(1).cloned().unwrap_or(sym::Plus.into()),
        (0..shape.iter().copied().min().unwrap_or(0)).map(entry),
    ))
}
