use std::collections::BTreeMap;

use habicht_expr::deep;

use super::iteration::tabulate;
use super::rational_matrix::RationalMatrix;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Dimensions", 1..=2, |_, args| {
        Ok(Expr::list(shape(&args[0], args.count_or_all(1)?)))
    })
    .usage(
        "Dimensions[array] lists the lengths on the levels on which the array is full; a \
             second argument limits the levels.",
    )
    .examples(&[("Dimensions[{{a, b, c}, {d, e, f}}]", "{2, 3}")]),
    Builtin::new("ArrayDepth", 1..=1, |_, args| Ok(shape(&args[0], ANY).len().into()))
        .usage("ArrayDepth[array] is the number of levels on which the array is full.")
        .examples(&[("ArrayDepth[{{a}, {b, c}}]", "1")]),
    Builtin::new("VectorQ", 1..=2, |evaluator, args| is_array(evaluator, args, 1))
        .usage(
            "VectorQ[expr] tells whether expr is a list without lists in it.\n\
             VectorQ[expr, test] asks test of each element instead.",
        )
        .examples(&[("VectorQ[{1, 2}, IntegerQ]", "True")]),
    Builtin::new("MatrixQ", 1..=2, |evaluator, args| is_array(evaluator, args, 2))
        .usage(
            "MatrixQ[expr] tells whether expr is a list of vectors of one length.\n\
             MatrixQ[expr, test] asks test of each entry.",
        )
        .examples(&[("MatrixQ[{{1, 2}, {3}}]", "False")]),
    Builtin::new("Transpose", 1..=2, transpose)
        .usage(
            "Transpose[array] swaps the first two levels.\n\
             Transpose[array, {n1, n2, …}] makes level k level nk.",
        )
        .examples(&[("Transpose[{{a, b, c}, {d, e, f}}]", "{{a, d}, {b, e}, {c, f}}")]),
    Builtin::new("Diagonal", 1..=2, diagonal)
        .usage("Diagonal[m] lists the main diagonal, and Diagonal[m, k] the one k places above.")
        .examples(&[("Diagonal[{{a, b}, {c, d}}]", "{a, d}")]),
    Builtin::new("ArrayFlatten", 1..=1, array_flatten)
        .usage(
            "ArrayFlatten[{{m11, m12, …}, …}] joins blocks into one matrix. A scalar fills its \
             block.",
        )
        .examples(&[("ArrayFlatten[{{{{a, b}}, 0}, {0, {{c}}}}]", "{{a, b, 0}, {0, 0, c}}")]),
    Builtin::new("Dot", 1..=ANY, dot)
        .with(Attributes::Flat)
        .with(Attributes::OneIdentity)
        .usage("a . b is the product of vectors, matrices or tensors.")
        .examples(&[("{{a, b}, {c, d}} . {x, y}", "{a x + b y, c x + d y}")]),
    Builtin::new("Inner", 3..=4, |evaluator, args| {
        inner(evaluator, &args[0], [&args[1], &args[2]], args.get(3).unwrap_or(&sym::Plus.into()))
    })
    .usage(
        "Inner[f, a, b, g] is a . b with f for multiplication and g, by default Plus, for \
             addition.",
    )
    .examples(&[("Inner[Power, {x, y}, {2, 3}, Times]", "x^2 y^3")]),
    Builtin::new("KroneckerProduct", 2..=2, kronecker_product)
        .usage(
            "KroneckerProduct[a, b] is the matrix of the blocks a[[i, j]] b, or the outer product \
             of two vectors.",
        )
        .examples(&[("KroneckerProduct[{{1, 2}}, {{a}, {b}}]", "{{a, 2 a}, {b, 2 b}}")]),
    Builtin::new("ArrayReshape", 2..=3, array_reshape)
        .usage(
            "ArrayReshape[list, {m, n, …}] fills an array with the elements of list, and then \
             with 0 or a third argument.",
        )
        .examples(&[("ArrayReshape[{a, b, c}, {2, 2}]", "{{a, b}, {c, 0}}")]),
    Builtin::new("UnitVector", 2..=2, unit_vector)
        .usage("UnitVector[n, k] has length n, with 1 at place k and 0 elsewhere.")
        .examples(&[("UnitVector[3, 2]", "{0, 1, 0}")]),
];

/// The lengths on the first levels, up to `most`, on which all parts agree in head and length.
pub(crate) fn shape(array: &Expr, most: usize) -> Vec<usize> {
    let (head, mut shape, mut level) = (array.head(), vec![], vec![array]);
    while let Some(length) =
        level.first().map(|first| first.length()).filter(|_| shape.len() < most)
    {
        if !level.iter().all(|part| {
            part.as_call().is_some_and(|call| *call.head() == head && call.length() == length)
        }) {
            break;
        }
        shape.push(length);
        // Shared rows need one look only, which keeps a huge constant array cheap.
        level.dedup_by(|a, b| a.is_same_node(b));
        level = if shape.len() < most {
            level.iter().flat_map(|part| part.args()).collect()
        } else {
            vec![]
        };
    }
    shape
}

fn list_shape(array: &Expr, most: usize) -> Vec<usize> {
    if array.has_head(sym::List) { shape(array, most) } else { vec![] }
}

fn entry<'a>(array: &'a Expr, indices: impl IntoIterator<Item = &'a usize>) -> Expr {
    indices.into_iter().fold(array, |part, &index| &part.args()[index]).clone()
}

fn is_array(evaluator: &mut Evaluator, args: &Args, rank: usize) -> Outcome {
    if list_shape(&args[0], rank).len() < rank {
        return Ok(false.into());
    }
    let rows = if rank == 1 { &args[..1] } else { args[0].args() };
    for entry in rows.iter().flat_map(Expr::args) {
        if !args
            .get(1)
            .map_or(Ok(!entry.has_head(sym::List)), |test| evaluator.holds(test, [entry.clone()]))?
        {
            return Ok(false.into());
        }
    }
    Ok(true.into())
}

fn transpose(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    args[0].as_list().or_stay()?;
    let targets = match args.get(1) {
        None if args[0].length() == 0 => return Ok(args[0].clone()),
        None if args[0].args().iter().all(|entry| !entry.has_head(sym::List)) => {
            return Ok(args[0].clone());
        }
        None => Some(vec![1, 0]),
        Some(_) => args.list(1)?.iter().map(|level| level.as_usize()?.checked_sub(1)).collect(),
    };
    let is_onto = |targets: &Vec<usize>| {
        targets.iter().all(|&level| level == 0 || targets.contains(&(level - 1)))
    };
    let targets =
        targets.filter(is_onto).ok_or_else(|| args.wrong(1, "perm", "a permutation of levels"))?;
    let (old, mut new) = (shape(&args[0], targets.len()), BTreeMap::new());
    if old.len() < targets.len()
        || targets.iter().zip(&old).any(|(level, size)| new.entry(level).or_insert(*size) != size)
    {
        return Err(Stop::message(
            "nmtx",
            format!(
                "The first {} levels of {} cannot be transposed.",
                targets.len(),
                args[0].abbreviated()
            ),
        ));
    }
    evaluator.budget().check_list_length(old.iter().map(|&size| size as f64).product())?;
    tabulate(evaluator, &sym::List.into(), &Vec::from_iter(new.into_values()), &mut |_, indices| {
        Ok(entry(&args[0], targets.iter().map(|&level| &indices[level])))
    })
}

/// `Flatten[array, {{i, …}, …}]`, which also takes ragged arrays.
pub(crate) fn merge_levels(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    type Entries = [(Vec<Vec<usize>>, Expr)];
    fn build(entries: &Entries, level: usize) -> Expr {
        match entries {
            [(key, only)] if key.len() == level => only.clone(),
            _ => deep(|| {
                Expr::list(
                    entries
                        .chunk_by(|a, b| a.0[level] == b.0[level])
                        .map(|run| build(run, level + 1)),
                )
            }),
        }
    }
    let wrong = || args.wrong(1, "flpi", "a list of lists of distinct levels of the array");
    let groups = if args[1].args().iter().any(|group| group.has_head(sym::List)) {
        args[1].args()
    } else {
        &args[1..2]
    };
    let level =
        |level: &Expr| level.as_usize().filter(|&level| level <= args[0].nesting())?.checked_sub(1);
    let groups: Option<Vec<Vec<_>>> =
        groups.iter().map(|group| group.as_list()?.iter().map(level).collect()).collect();
    let mut groups = groups.ok_or_else(wrong)?;
    let used = groups.concat();
    let depth = used.iter().max().ok_or_else(wrong)? + 1;
    groups.extend((0..depth).filter(|level| !used.contains(level)).map(|level| vec![level]));
    if groups.concat().len() != depth {
        return Err(wrong());
    }
    let mut entries = vec![(vec![], args[0].clone())];
    for _ in 0..depth {
        evaluator
            .budget()
            .check_list_length(entries.iter().map(|(_, part)| part.length() as f64).sum())?;
        for (position, part) in std::mem::take(&mut entries) {
            evaluator.tick()?;
            entries.extend(
                part.as_list()
                    .ok_or_else(wrong)?
                    .iter()
                    .enumerate()
                    .map(|(index, inner)| ([&position[..], &[index]].concat(), inner.clone())),
            );
        }
    }
    let key = |position: Vec<usize>| {
        groups.iter().map(|group| group.iter().map(|&level| position[level]).collect()).collect()
    };
    let mut entries: Vec<(Vec<Vec<usize>>, _)> =
        entries.into_iter().map(|(position, part)| (key(position), part)).collect();
    entries.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(build(&entries, 0))
}

fn diagonal(_: &mut Evaluator, args: &Args) -> Outcome {
    let offset = if args.len() > 1 { args.small_integer(1)? } else { 0 };
    if args.list(0)?.iter().any(|row| !row.has_head(sym::List)) {
        return Err(args.wrong(0, "matrix", "a matrix"));
    }
    let entry = |(row, index): (&Expr, i64)| {
        row.as_list()?.get(usize::try_from(index.checked_add(offset)?).ok()?).cloned()
    };
    Ok(Expr::list(args.list(0)?.iter().zip(0..).filter_map(entry)))
}

fn array_flatten(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let wrong = || args.wrong(0, "depth", "a matrix of blocks that fit together");
    let [height, width] = list_shape(&args[0], 2)[..] else { return Err(wrong()) };
    let mut sizes = [vec![None; height], vec![None; width]];
    for (i, j) in (0..height).flat_map(|i| (0..width).map(move |j| (i, j))) {
        match list_shape(&entry(&args[0], &[i, j]), 2)[..] {
            [] => {}
            [m, n] if *sizes[0][i].get_or_insert(m) == m && *sizes[1][j].get_or_insert(n) == n => {}
            _ => return Err(wrong()),
        }
    }
    let places = |sizes: Vec<Option<usize>>| {
        Vec::from_iter(
            sizes
                .into_iter()
                .enumerate()
                .flat_map(|(block, size)| (0..size.unwrap_or(1)).map(move |index| (block, index))),
        )
    };
    let [rows, columns] = sizes.map(places);
    evaluator.budget().check_list_length(rows.len() as f64 * columns.len() as f64)?;
    tabulate(evaluator, &sym::List.into(), &[rows.len(), columns.len()], &mut |_, indices| {
        let (row, column) = (rows[indices[0]], columns[indices[1]]);
        let block = entry(&args[0], &[row.0, column.0]);
        Ok(if block.has_head(sym::List) { entry(&block, &[row.1, column.1]) } else { block })
    })
}

fn dot(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    if let [only] = &args[..] {
        return Ok(only.clone());
    }
    let first = args
        .windows(2)
        .position(|pair| pair.iter().all(|operand| operand.has_head(sym::List)))
        .or_stay()?;
    let factors = [&args[first], &args[first + 1]];
    let product = match rational_dot(evaluator, factors)? {
        Some(product) => product,
        None => inner(evaluator, &sym::Times.into(), factors, &sym::Plus.into())?,
    };
    Ok(args.call.with_args([&args[..first], &[product], &args[first + 2..]].concat()))
}

/// The product of two vectors or matrices of rational numbers that fit each other.
fn rational_dot(evaluator: &Evaluator, [a, b]: [&Expr; 2]) -> Outcome<Option<Expr>> {
    let (left, right, budget) = (shape(a, 2), shape(b, 2), evaluator.budget());
    let (&[inner] | &[_, inner], &[same] | &[same, _]) = (&left[..], &right[..]) else {
        return Ok(None);
    };
    let (height, width) =
        (if left.len() == 2 { left[0] } else { 1 }, right.get(1).copied().unwrap_or(1));
    if inner != same || [inner, height, width].contains(&0) {
        return Ok(None);
    }
    let of_a =
        |i: usize, k: usize| if left.len() == 2 { &a.args()[i].args()[k] } else { &a.args()[k] };
    let of_b =
        |j: usize, k: usize| if right.len() == 2 { &b.args()[k].args()[j] } else { &b.args()[k] };
    let Some(rows) = RationalMatrix::new(height, inner, of_a, budget)? else { return Ok(None) };
    let Some(columns) = RationalMatrix::new(width, inner, of_b, budget)? else { return Ok(None) };
    budget.check_list_length(height as f64 * width as f64)?;
    let list = |mut items: Vec<Expr>, rank: usize| {
        if rank == 2 { Expr::list(items) } else { items.swap_remove(0) }
    };
    let product = rows.times(&columns, budget)?.into_iter().map(|row| list(row, right.len()));
    Ok(Some(list(product.collect(), left.len())))
}

fn inner(evaluator: &mut Evaluator, times: &Expr, [a, b]: [&Expr; 2], plus: &Expr) -> Outcome {
    let (left, right) = (shape(a, ANY), shape(b, ANY));
    let (Some((&count, rows)), Some((_, columns))) =
        (left.split_last(), right.split_first().filter(|(first, _)| Some(*first) == left.last()))
    else {
        return Err(Stop::message(
            "dotsh",
            format!(
                "Tensors {} and {} have incompatible shapes.",
                a.abbreviated(),
                b.abbreviated()
            ),
        ));
    };
    let sizes = [rows, columns].concat();
    evaluator.budget().check_list_length(sizes.iter().map(|&size| size as f64).product())?;
    tabulate(evaluator, &a.head(), &sizes, &mut |evaluator, indices| {
        let (row, column) = indices.split_at(rows.len());
        let term = |k| {
            Expr::call(
                times.clone(),
                [entry(a, row.iter().chain(&[k])), entry(b, [k].iter().chain(column))],
            )
        };
        evaluator.apply(plus, (0..count).map(term))
    })
}

fn kronecker_product(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let outer =
        Expr::call(Expr::symbol("Outer"), [sym::Times.into(), args[0].clone(), args[1].clone()]);
    match [0, 1].map(|index| list_shape(&args[index], ANY).len()) {
        [1, 1] => Ok(outer),
        [2, 2] => evaluator.apply(&Expr::symbol("ArrayFlatten"), [outer]),
        _ => Err(Stop::message("rank", "Two vectors or two matrices are expected.")),
    }
}

fn array_reshape(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    args.list(0)?;
    let (sizes, mut flat) = (super::iteration::dimensions(evaluator, args, 1)?, vec![]);
    crate::language::regrouping::flatten_into(
        evaluator,
        &args[0],
        &sym::List.into(),
        ANY,
        &mut flat,
    )?;
    let mut entries = flat.into_iter();
    tabulate(evaluator, &sym::List.into(), &sizes, &mut |_, _| {
        Ok(entries.next().or(args.get(2).cloned()).unwrap_or(0.into()))
    })
}

fn unit_vector(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (length, place) = (args.natural(0)?, args.natural(1)?);
    if !(1..=length).contains(&place) {
        return Err(args.wrong(1, "nokun", &format!("between 1 and {length}")));
    }
    evaluator.budget().check_list_length(length as f64)?;
    Ok(Expr::list((1..=length).map(|index| i64::from(index == place))))
}
