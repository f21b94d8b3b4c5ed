use habicht_eval::{Scope, substitute};
use habicht_expr::deep;

use crate::language::iterators::{Loop, Values};
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Table", 1..=ANY, table)
        .with(Attributes::HoldAll)
        .usage(
            "Table[expr, iterator, …] lists the values of expr, with one level for each \
             iterator.\n\
             An iterator is n, {n}, {i, max}, {i, min, max}, {i, min, max, step} or {i, {v1, v2, \
             …}}.",
        )
        .examples(&[
            ("Table[i/j, {i, 3}, {j, i}]", "{{1}, {2, 1}, {3, 3/2, 1}}"),
            ("Table[x^k, {k, 5, 1, -2}]", "{x^5, x^3, x}"),
        ]),
    Builtin::new("Sum", 2..=ANY, |evaluator, args| accumulate(evaluator, args, sym::Plus))
        .with(Attributes::HoldAll)
        .usage(
            "Sum[expr, iterator, …] adds the values of expr. The iterators are those of Table; a \
             polynomial can also be summed between symbolic bounds.",
        )
        .examples(&[
            ("Sum[a[i] x^i, {i, 0, 2}]", "a[0] + x a[1] + x^2 a[2]"),
            ("Sum[i^2, {i, n}]", "(n (1 + n) (1 + 2 n))/6"),
        ]),
    Builtin::new("Product", 2..=ANY, |evaluator, args| accumulate(evaluator, args, sym::Times))
        .with(Attributes::HoldAll)
        .usage("Product[expr, iterator, …] multiplies the values of expr.")
        .examples(&[("Product[x - i, {i, 3}]", "(-3 + x) (-2 + x) (-1 + x)")]),
    Builtin::new("Range", 1..=3, range)
        .with(Attributes::Listable)
        .usage(
            "Range[n] is {1, …, n}.\n\
             Range[min, max] and Range[min, max, step] start at min.",
        )
        .examples(&[(
            "{Range[3], Range[0, 1, 1/3], Range[x, x + 2]}",
            "{{1, 2, 3}, {0, 1/3, 2/3, 1}, {x, 1 + x, 2 + x}}",
        )]),
    Builtin::new("Array", 2..=4, array)
        .usage(
            "Array[f, n] is {f[1], …, f[n]}; Array[f, {m, n, …}] has several indices.\n\
             Array[f, n, start] starts the indices elsewhere, and Array[f, n, start, h] has the \
             head h in place of List.",
        )
        .examples(&[(
            "{Array[a, 3, 0], Array[Times, {2, 2}]}",
            "{{a[0], a[1], a[2]}, {{1, 2}, {2, 4}}}",
        )]),
    Builtin::new("ConstantArray", 2..=2, constant_array)
        .usage("ConstantArray[c, n] and ConstantArray[c, {m, n, …}] are arrays filled with c.")
        .examples(&[("ConstantArray[0, {2, 3}]", "{{0, 0, 0}, {0, 0, 0}}")]),
];

fn table(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    /// `outer` is how many such tables the iterators outside will ask for.
    fn level(evaluator: &mut Evaluator, body: &Expr, specs: &[Expr], outer: f64) -> Outcome {
        let Some((first, rest)) = specs.split_first() else { return evaluator.evaluate(body) };
        let (iterator, mut entries) = (Loop::read(evaluator, first)?, vec![]);
        let total = outer * iterator.values.count();
        evaluator.budget().check_list_length(total)?;
        iterator.run(evaluator, |evaluator| {
            level(evaluator, body, rest, total).map(|entry| entries.push(entry))
        })?;
        Ok(Expr::list(entries))
    }
    level(evaluator, &args[0], &args[1..], 1.0)
}

fn accumulate(evaluator: &mut Evaluator, args: &Args, head: Symbol) -> Outcome {
    fn level(evaluator: &mut Evaluator, body: &Expr, specs: &[Expr], head: Symbol) -> Outcome {
        const BATCH: usize = 1 << 10;
        let Some((first, rest)) = specs.split_first() else { return evaluator.evaluate(body) };
        let iterator = match Loop::read(evaluator, first) {
            Err(Stop::Failure(error)) if error.tag() == "iterb" => {
                let variable = first.args().first().or_stay()?;
                let bounds = rest.iter().flat_map(Expr::args).flat_map(|b| b.operands(sym::List));
                let is_safe = bounds.chain([body]).all(|own| is_open(evaluator, own, variable, 8));
                evaluator.budget().check()?;
                (head == sym::Plus && is_safe && is_arithmetic(body)).then_some(()).or_stay()?;
                return closed_sum(evaluator, first, |evaluator| {
                    deep(|| level(evaluator, body, rest, head))
                });
            }
            iterator => iterator?,
        };
        if iterator.values.count() >= u64::MAX as f64 {
            return Err(Stop::Unevaluated);
        }
        // Batches are merged like the digits of a counter: little memory, and balanced operands.
        let (mut operands, mut count) = (vec![], 0_usize);
        iterator.run(evaluator, |evaluator| {
            operands.push(level(evaluator, body, rest, head)?);
            count += 1;
            if count % BATCH == 0 {
                let merged = operands
                    .split_off(operands.len() - BATCH - (count / BATCH).trailing_zeros() as usize);
                operands.push(evaluator.apply(&head.into(), merged)?);
            }
            Ok(())
        })?;
        evaluator.apply(&head.into(), operands)
    }
    level(evaluator, &args[0], &args[1..], head)
}

/// Whether it is safe to evaluate a summand at a symbol, which it is not for `If[EvenQ[i], …]`.
fn is_arithmetic(body: &Expr) -> bool {
    body.as_call().is_none()
        || matches!(body.call_head(), Some(sym::Plus | sym::Times | sym::Power))
            && deep(|| body.args().iter().all(is_arithmetic))
}

/// Whether only arithmetic meets the variable, also in values up to `depth` definitions away.
/// `false` too once the budget has ended.
fn is_open(evaluator: &Evaluator, expr: &Expr, variable: &Expr, depth: usize) -> bool {
    if evaluator.budget().check().is_err() {
        return false;
    } else if let Some(symbol) = expr.as_symbol().filter(|_| expr != variable) {
        let value = evaluator.definition(symbol).and_then(|own| own.value.as_ref());
        return value.is_none_or(|own| depth > 0 && is_open(evaluator, own, variable, depth - 1));
    }
    let builtin = expr.call_head().and_then(|head| evaluator.definition(head)?.builtin);
    if builtin.is_some_and(|own| own.attributes.contains(Attributes::NumericFunction)) {
        return deep(|| expr.args().iter().all(|part| is_open(evaluator, part, variable, depth)));
    }
    expr == variable || !leads_to(evaluator, expr, variable)
}

/// Whether the variable is in `expr`, or in a value or a rule that it uses.
fn leads_to(evaluator: &Evaluator, expr: &Expr, variable: &Expr) -> bool {
    let (mut pending, mut seen) = (vec![expr.clone()], hashbrown::HashSet::new());
    while let Some(part) = pending.pop() {
        if part == *variable {
            return true;
        } else if !seen.insert(part.clone()) {
            continue;
        }
        if let Some(own) = part.as_symbol().and_then(|symbol| evaluator.definition(symbol)) {
            // A pattern of the same name hides it.
            let rules = own.rules.to_vec().into_iter().filter(|rule| !rule.0.contains(variable));
            pending.extend(rules.map(|rule| rule.1).chain(own.value.clone()));
        }
        pending.extend(part.as_call().map(|call| call.head().clone()));
        let inner = part.as_packed().map_or_else(|| part.args(), |sum| sum.generators());
        pending.extend_from_slice(inner);
    }
    false
}

/// The sum of a polynomial is a polynomial of one degree more in the number of terms, so the first
/// partial sums determine it.
fn closed_sum(
    evaluator: &mut Evaluator,
    spec: &Expr,
    summand: impl FnOnce(&mut Evaluator) -> Outcome,
) -> Outcome {
    const FORMULA: &str = "Function[{p, i, min, max}, If[PolynomialQ[p, i] &&
        FreeQ[Hold[min, max], DirectedInfinity | List | _String],
        Factor[InterpolatingPolynomial[
            Table[{n, Sum[p /. i -> min + k, {k, 0, n - 1}]}, {n, 0, Max[Exponent[p, i], 0] + 1}],
            max - min + 1]]]]";
    let (variable, min, max) = match spec.args() {
        [Expr::Symbol(variable), max] => (*variable, 1.into(), evaluator.evaluate(max)?),
        [Expr::Symbol(variable), min, max] => {
            (*variable, evaluator.evaluate(min)?, evaluator.evaluate(max)?)
        }
        _ => return Err(Stop::Unevaluated),
    };
    let [index, n, k] = evaluator.fresh_symbols(&["i", "n", "k"].map(Symbol::new))[..] else {
        return Err(Stop::Unevaluated);
    };
    let polynomial = evaluator.block(&[variable], |evaluator| {
        evaluator.set_value(variable, index.into()).and_then(|()| summand(evaluator))
    })?;
    let own_names = [(Symbol::new("n"), n.into()), (Symbol::new("k"), k.into())];
    let formula =
        substitute(&habicht_expr::parse(FORMULA).ok().or_stay()?, &own_names, Scope::Lexical);
    Some(evaluator.apply(&formula, [polynomial, index.into(), min, max])?)
        .filter(|sum| !sum.is(sym::Null))
        .or_stay()
}

fn range(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let values = Values::stepped(evaluator, args)?;
    let values = values.ok_or_else(|| {
        Stop::message(
            "range",
            format!("{} does not have appropriate bounds.", args.call.abbreviated()),
        )
    })?;
    evaluator.budget().check_list_length(values.count())?;
    Expr::try_list(values.iter().map(|value| evaluator.tick().map(|()| value)))
}

/// The argument `n` or `{m, n, …}`, if an array of that shape is within the limits.
pub(crate) fn dimensions(evaluator: &Evaluator, args: &Args, index: usize) -> Outcome<Vec<usize>> {
    let sizes: Option<Vec<_>> =
        args[index].operands(sym::List).iter().map(Expr::as_usize).collect();
    let sizes = sizes.ok_or_else(|| {
        args.wrong(index, "ilsmn", "a non-negative machine-sized integer or a list of them")
    })?;
    evaluator.budget().check_list_length(
        sizes.iter().take_while(|&&size| size > 0).map(|&size| size as f64).product(),
    )?;
    Ok(sizes)
}

/// An array whose entries are made from their indices, which count from 0.
pub(crate) fn tabulate(
    evaluator: &mut Evaluator,
    head: &Expr,
    sizes: &[usize],
    entry: &mut dyn FnMut(&mut Evaluator, &[usize]) -> Outcome,
) -> Outcome {
    fn level(
        evaluator: &mut Evaluator,
        head: &Expr,
        sizes: &[usize],
        indices: &mut Vec<usize>,
        entry: &mut dyn FnMut(&mut Evaluator, &[usize]) -> Outcome,
    ) -> Outcome {
        evaluator.tick()?;
        let Some(&size) = sizes.get(indices.len()) else { return entry(evaluator, indices) };
        let parts = (0..size).map(|index| {
            indices.push(index);
            let part = level(evaluator, head, sizes, indices, entry);
            indices.pop();
            part
        });
        deep(|| Expr::try_call(head.clone(), parts))
    }
    level(evaluator, head, sizes, &mut vec![], entry)
}

fn array(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let sizes = dimensions(evaluator, args, 1)?;
    let origins = match args.get(2).map(|origin| (origin, origin.as_list())) {
        None => vec![1.into(); sizes.len()],
        Some((_, Some(origins))) if origins.len() == sizes.len() => origins.to_vec(),
        Some((origin, None | Some([_, _]))) if !origin.has_head(sym::List) || sizes.len() == 1 => {
            vec![origin.clone(); sizes.len()]
        }
        _ => return Err(args.wrong(2, "plen", "one starting index for each dimension")),
    };
    let index = |((origin, &size), &index): ((&Expr, &usize), &usize)| match origin
        .as_pair(sym::List)
    {
        Some((first, last)) if size == 1 => (first.clone() + last.clone()) / 2.into(),
        Some((first, last)) => {
            first.clone() + (last.clone() - first.clone()) * Rational::new(index, size - 1).into()
        }
        None => origin.clone() + index.into(),
    };
    let head = args.get(3).cloned().unwrap_or(sym::List.into());
    tabulate(evaluator, &head, &sizes, &mut |evaluator, indices| {
        evaluator.apply(&args[0], origins.iter().zip(&sizes).zip(indices).map(index))
    })
}

fn constant_array(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let sizes = dimensions(evaluator, args, 1)?;
    let filled = sizes.iter().position(|&size| size == 0).map_or(sizes.len(), |empty| empty + 1);
    Ok(sizes[..filled].iter().rfold(args[0].clone(), |entry, &size| Expr::list(vec![entry; size])))
}
