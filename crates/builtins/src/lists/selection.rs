use crate::language::rules::not_found;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Select", 2..=3, |evaluator, args| {
        Ok(args[0].with_args(selected(evaluator, args, true, args.count_or_all(2)?)?))
    })
    .operator_form(0)
    .usage(
        "Select[list, test] keeps the elements for which test gives True; a third argument \
             limits their number.",
    )
    .examples(&[("Select[Range[20], PrimeQ, 3]", "{2, 3, 5}")]),
    Builtin::new("SelectFirst", 2..=3, |evaluator, args| {
        Ok(selected(evaluator, args, true, 1)?
            .pop()
            .or(args.get(2).cloned())
            .unwrap_or_else(not_found))
    })
    .with(Attributes::HoldRest)
    .operator_form(0)
    .usage(
        "SelectFirst[list, test] is the first such element, or else Missing[\"NotFound\"] or \
             a third argument.",
    )
    .examples(&[("SelectFirst[{0, 0, 7, 1}, # != 0 &]", "7")]),
    Builtin::new("TakeWhile", 2..=2, |evaluator, args| {
        Ok(args[0].with_args(args[0].args()[..length_while(evaluator, args)?].to_vec()))
    })
    .usage(
        "TakeWhile[list, test] is the elements before the first for which test does not give \
             True.",
    )
    .examples(&[("TakeWhile[{2, 4, 5, 6}, EvenQ]", "{2, 4}")]),
    Builtin::new("LengthWhile", 2..=2, |evaluator, args| Ok(length_while(evaluator, args)?.into()))
        .usage("LengthWhile[list, test] counts the elements that TakeWhile would give.")
        .examples(&[("LengthWhile[{0, 0, 144, 0}, # == 0 &]", "2")]),
    Builtin::new("Pick", 2..=3, |evaluator, args| {
        Ok(pick(evaluator, &args[0], &args[1], args.get(2).unwrap_or(&true.into()))?
            .unwrap_or(Expr::call(sym::Sequence, [])))
    })
    .usage(
        "Pick[list, selectors] keeps the elements whose selector is True, or matches a third \
             argument.",
    )
    .examples(&[("Pick[{a, b, c}, {1, 0, 1}, 1]", "{a, c}")]),
    Builtin::new("AllTrue", 2..=2, |_, args| tested(args, sym::And))
        .operator_form(0)
        .usage("AllTrue[list, test] tells whether test gives True for every element.")
        .examples(&[("AllTrue[{2, 3, 5}, PrimeQ]", "True")]),
    Builtin::new("AnyTrue", 2..=2, |_, args| tested(args, sym::Or))
        .operator_form(0)
        .usage("AnyTrue[list, test] tells whether test gives True for some element.")
        .examples(&[("AnyTrue[{4, 6}, PrimeQ]", "False")]),
    Builtin::new("NoneTrue", 2..=2, |_, args| Ok(Expr::call(sym::Not, [tested(args, sym::Or)?])))
        .operator_form(0)
        .usage("NoneTrue[list, test] tells whether test gives False for every element.")
        .examples(&[("NoneTrue[{4, 6}, PrimeQ]", "True")]),
    Builtin::inert("Missing")
        .usage("Missing[reason] stands where a search found nothing.")
        .examples(&[("SelectFirst[{}, PrimeQ]", "Missing[\"NotFound\"]")]),
];

fn selected(
    evaluator: &mut Evaluator,
    args: &Args,
    skips_failures: bool,
    most: usize,
) -> Outcome<Vec<Expr>> {
    let (mut kept, test) = (vec![], evaluator.evaluate(&args[1])?);
    for element in args.elements(0)? {
        if kept.len() == most {
            break;
        } else if evaluator.holds(&test, [element.clone()])? {
            kept.push(element.clone());
        } else if !skips_failures {
            break;
        }
    }
    Ok(kept)
}

fn length_while(evaluator: &mut Evaluator, args: &Args) -> Outcome<usize> {
    Ok(selected(evaluator, args, false, ANY)?.len())
}

fn pick(
    evaluator: &mut Evaluator,
    expr: &Expr,
    selector: &Expr,
    form: &Expr,
) -> Outcome<Option<Expr>> {
    if evaluator.matches(form, selector)? {
        return Ok(Some(expr.clone()));
    }
    if selector.as_call().is_none() || expr.as_call().is_none() {
        return Ok(None);
    }
    if selector.length() != expr.length() {
        return Err(Stop::message(
            "incomp",
            format!("{} and {} differ in shape.", expr.abbreviated(), selector.abbreviated()),
        ));
    }
    let picked = expr
        .args()
        .iter()
        .zip(selector.args())
        .filter_map(|(part, selector)| pick(evaluator, part, selector, form).transpose());
    habicht_expr::deep(|| Expr::try_call(expr.head(), picked)).map(Some)
}

fn tested(args: &Args, connective: Symbol) -> Outcome {
    Ok(Expr::call(
        connective,
        args.elements(0)?.iter().map(|element| Expr::call(args[1].clone(), [element.clone()])),
    ))
}
