use super::levels::{HEADS, Levels};
use crate::prelude::*;

const WITH_HEADS: &[(&str, &str)] = &[("Heads", "True")];

pub const BUILTINS: &[Builtin] = &[
    Builtin::inert("Rule")
        .with(Attributes::SequenceHold)
        .usage("lhs -> rhs is a rule whose right side is evaluated at once.")
        .examples(&[("x^2 + y /. x -> 3", "9 + y")]),
    Builtin::inert("RuleDelayed")
        .with(Attributes::HoldRest)
        .with(Attributes::SequenceHold)
        .usage("lhs :> rhs is a rule whose right side is evaluated each time it is used.")
        .examples(&[("{f[2], f[3]} /. f[n_] :> Range[n]", "{{1, 2}, {1, 2, 3}}")]),
    Builtin::new("ReplaceAll", 2..=2, |evaluator, args| {
        with_each_set(args, &mut |rules| rules.in_value(evaluator, &args[0]))
    })
    .operator_form(0)
    .usage(
        "expr /. rules applies the first rule that fits to each largest part that one fits. A \
             list of lists of rules gives a list of results.",
    )
    .examples(&[(
        "{x + y /. {x -> y, y -> 1}, x /. {{x -> 1}, {x -> 2}}, a + b + c /. a + c -> d}",
        "{1 + y, {1, 2}, b + d}",
    )]),
    Builtin::new("ReplaceRepeated", 2..=2, replace_repeated)
        .options(&[("MaxIterations", "65536")])
        .operator_form(0)
        .usage("expr //. rules applies the rules until nothing changes.")
        .examples(&[("log[a b c] //. log[x_ y_] :> log[x] + log[y]", "log[a] + log[b] + log[c]")]),
    Builtin::new("Replace", 2..=3, replace)
        .options(HEADS)
        .operator_form(0)
        .usage(
            "Replace[expr, rules] applies a rule to the whole of expr only.\n\
             Replace[expr, rules, levels] applies them on the levels given.",
        )
        .examples(&[("Replace[{x, {x}}, x -> 1, {1}]", "{1, {x}}")]),
    Builtin::new("ReplaceList", 2..=3, replace_list)
        .usage(
            "ReplaceList[expr, rules] lists the results of every way in which a rule fits expr; a \
             third argument limits their number.",
        )
        .examples(&[("ReplaceList[{a, b, c}, {x__, y__} :> {x}]", "{{a}, {a, b}}")]),
    Builtin::new("MatchQ", 2..=2, |evaluator, args| {
        Ok(evaluator.matches(&args[1], &args[0])?.into())
    })
    .operator_form(0)
    .usage("MatchQ[expr, form] tells whether expr matches form.")
    .examples(&[("MatchQ[3 x^2, _Integer _Power]", "True")]),
    Builtin::new("FreeQ", 2..=3, free_q)
        .options(WITH_HEADS)
        .operator_form(0)
        .usage(
            "FreeQ[expr, form] tells whether no part of expr matches form; a third argument gives \
             the levels.",
        )
        .examples(&[("{FreeQ[a + x^2, x], FreeQ[a + x^2, _Times]}", "{False, True}")]),
    Builtin::new("MemberQ", 2..=3, |evaluator, args| {
        Ok((!find(evaluator, args, Levels::FIRST, 1)?.is_empty()).into())
    })
    .options(HEADS)
    .operator_form(0)
    .usage(
        "MemberQ[list, form] tells whether an element matches form; a third argument gives \
             the levels.",
    )
    .examples(&[("MemberQ[{1, x^2}, _Power]", "True")]),
    Builtin::new("Count", 2..=3, |evaluator, args| {
        Ok(find(evaluator, args, Levels::FIRST, ANY)?.len().into())
    })
    .options(HEADS)
    .operator_form(0)
    .usage(
        "Count[list, form] counts the elements that match form; a third argument gives the \
             levels.",
    )
    .examples(&[("Count[{0, 5, 0, {0}}, 0]", "2")]),
    Builtin::new("Position", 2..=4, position)
        .options(WITH_HEADS)
        .operator_form(0)
        .usage(
            "Position[expr, form] lists the positions of the parts that match form.\n\
             Position[expr, form, levels, n] looks on the levels given, for at most n.",
        )
        .examples(&[("Position[{a, {b, a}}, a]", "{{1}, {2, 2}}")]),
    Builtin::new("FirstPosition", 2..=3, |evaluator, args| {
        first_found(evaluator, args, "Position", sym::All.into())
    })
    .with(Attributes::HoldRest)
    .usage(
        "FirstPosition[expr, form] is the first of the positions, or else \
             Missing[\"NotFound\"] or a third argument.",
    )
    .examples(&[("FirstPosition[{0, 0, 7}, _?Positive]", "{3}")]),
    Builtin::new("Cases", 2..=4, cases)
        .options(HEADS)
        .operator_form(0)
        .usage(
            "Cases[list, form] lists the elements that match form; with form -> rhs it lists the \
             right sides.\n\
             Cases[expr, form, levels, n] looks on the levels given, for at most n.",
        )
        .examples(&[("Cases[1 + x^2 + y^3, _^n_ :> n]", "{2, 3}")]),
    Builtin::new("FirstCase", 2..=3, |evaluator, args| {
        first_found(evaluator, args, "Cases", 1.into())
    })
    .with(Attributes::HoldRest)
    .operator_form(0)
    .usage(
        "FirstCase[list, form] is the first of the cases, or else Missing[\"NotFound\"] or a \
             third argument.",
    )
    .examples(&[("FirstCase[{0, 0, 7, 1}, Except[0]]", "7")]),
    Builtin::new("DeleteCases", 2..=4, delete_cases)
        .options(HEADS)
        .operator_form(0)
        .usage(
            "DeleteCases[expr, form] removes the elements that match form.\n\
             DeleteCases[expr, form, levels, n] looks on the levels given, for at most n.",
        )
        .examples(&[("DeleteCases[{1, 0, {0}}, 0]", "{1, {0}}")]),
];

struct RuleSet<'a> {
    rules: Vec<(&'a Expr, &'a Expr)>,
    /// Finds a rule by hashing when there are many and none has a pattern or a flat head.
    index: Option<hashbrown::HashMap<&'a Expr, &'a Expr>>,
    /// The groups of the left sides, if they are all symbols: other parts need no visit.
    groups: Option<u64>,
}

impl<'a> RuleSet<'a> {
    fn read(rules: &'a Expr) -> Outcome<Self> {
        let rule = |rule: &'a Expr| {
            rule.as_rule().ok_or_else(|| Stop::expected("reps", "a rule or a list of rules", rules))
        };
        let rules = rules.operands(sym::List).iter().map(rule).collect::<Outcome<Vec<_>>>()?;
        let is_plain = |(left, right): &(&Expr, &Expr)| {
            habicht_eval::is_literal(left) && left.length() < 2 && habicht_eval::is_literal(right)
        };
        let index = (rules.len() > 8 && rules.iter().all(is_plain))
            .then(|| rules.iter().rev().copied().collect());
        let groups = rules
            .iter()
            .try_fold(0, |groups, (left, _)| left.as_symbol().map(|_| groups | left.groups()));
        Ok(Self { rules, index, groups })
    }

    fn first(&self, evaluator: &mut Evaluator, expr: &Expr) -> Outcome<Option<Expr>> {
        if let Some(index) = &self.index {
            return Ok(index.get(expr).map(|&right| right.clone()));
        }
        for (left, right) in
            self.rules.iter().filter(|(left, _)| left.as_call().is_some() || *left == expr)
        {
            if let Some(value) = evaluator.apply_rule(left, right, expr)? {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    /// [`Self::everywhere`] for a result that will be evaluated, so that numbers can go straight
    /// into a packed polynomial.
    fn in_value(&self, evaluator: &mut Evaluator, expr: &Expr) -> Outcome {
        let arithmetic = [sym::Plus, sym::Times, sym::Power, sym::List];
        let replaces = |part: &Expr| self.rules.iter().any(|(left, _)| part.contains(left));
        if self.groups.is_none_or(|groups| groups & expr.groups() == 0)
            || !expr.call_head().is_some_and(|head| arithmetic.contains(&head))
            || arithmetic.iter().any(|&head| replaces(&head.into()))
        {
            return self.everywhere(evaluator, expr);
        }
        evaluator.tick()?;
        let Some(sum) = expr.as_packed() else {
            return expr.try_map(|part| self.in_value(evaluator, part));
        };
        let number = |(place, generator): (usize, &Expr)| {
            Some((place, self.rules.iter().find(|rule| rule.0 == generator)?.1.as_rational()?))
        };
        let replaced =
            sum.generators().iter().enumerate().filter(|(_, generator)| replaces(generator));
        match replaced.map(number).collect::<Option<Vec<_>>>() {
            Some(values) if values.is_empty() => Ok(expr.clone()),
            Some(values) => Ok(sum.at(&values, evaluator.budget())?),
            None => self.everywhere(evaluator, expr),
        }
    }

    fn everywhere(&self, evaluator: &mut Evaluator, expr: &Expr) -> Outcome {
        if self.groups.is_some_and(|groups| groups & expr.groups() == 0) {
            return Ok(expr.clone());
        }
        evaluator.tick()?;
        match self.first(evaluator, expr)? {
            Some(value) => Ok(value),
            None => expr.try_map(|part| self.everywhere(evaluator, part)),
        }
    }
}

/// Uses the rules in argument 2, or each set of them if it is a list of lists.
fn with_each_set(args: &Args, replace: &mut dyn FnMut(&RuleSet) -> Outcome) -> Outcome {
    fn descend(rules: &Expr, replace: &mut dyn FnMut(&RuleSet) -> Outcome) -> Outcome {
        match rules.as_list() {
            Some(sets @ [first, ..]) if first.has_head(sym::List) => {
                habicht_expr::deep(|| Expr::try_list(sets.iter().map(|set| descend(set, replace))))
            }
            _ => replace(&RuleSet::read(rules)?),
        }
    }
    descend(&args[1], replace)
}

fn replace_repeated(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let most = args.option("MaxIterations");
    let most = most
        .as_count()
        .ok_or_else(|| Stop::expected("ioppm", "a non-negative integer or Infinity", most))?;
    with_each_set(args, &mut |rules| {
        let mut value = args[0].clone();
        for _ in 0..most {
            let replaced = rules.in_value(evaluator, &value)?;
            let next = evaluator.evaluate(&replaced)?;
            if next == std::mem::replace(&mut value, next.clone()) {
                return Ok(value);
            }
        }
        evaluator.message(
            sym::ReplaceRepeated,
            "rrlim",
            format!("Exiting after {} scanned {most} times.", args[0].abbreviated()),
        );
        Ok(value)
    })
}

fn replace(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let levels = Levels::read(args, 2, Levels::TOP)?;
    with_each_set(args, &mut |rules| {
        levels.map(evaluator, &args[0], &mut |evaluator, part, _| {
            Ok(rules.first(evaluator, &part)?.unwrap_or(part))
        })
    })
}

fn replace_list(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (most, mut results) = (args.count_or_all(2)?, vec![]);
    for (left, right) in RuleSet::read(&args[1])?.rules {
        evaluator.each_rewriting(left, right, &args[0], |value| {
            results.push(value);
            results.len() >= most
        })?;
    }
    results.truncate(most);
    Ok(Expr::list(results))
}

/// Collects up to `most` of what `found` makes of the parts of argument 1.
fn search<T>(
    evaluator: &mut Evaluator,
    expr: &Expr,
    levels: Levels,
    most: usize,
    found: impl Fn(&mut Evaluator, &Expr, &[usize]) -> Outcome<Option<T>>,
) -> Outcome<Vec<T>> {
    let mut results = vec![];
    levels.scan(evaluator, expr, &mut |evaluator, part, position| {
        results.extend(found(evaluator, part, position)?);
        Ok(results.len() < most)
    })?;
    results.truncate(most);
    Ok(results)
}

/// The positions of up to `most` parts that match argument 2.
fn find(
    evaluator: &mut Evaluator,
    args: &Args,
    default: (i64, i64),
    most: usize,
) -> Outcome<Vec<Vec<usize>>> {
    search(
        evaluator,
        &args[0],
        Levels::read(args, 2, default)?,
        most,
        |evaluator, part, position| {
            Ok(evaluator.matches(&args[1], part)?.then(|| position.to_vec()))
        },
    )
}

fn free_q(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    // The quick search cannot be stopped, so huge values take the general one.
    let is_quick = args.len() == 2 && args[1].as_symbol().is_some() && args[0].size() < 1 << 24;
    if is_quick && args.flag("Heads")? {
        return Ok((!args[0].contains(&args[1])).into());
    }
    let levels = Levels::read(args, 2, Levels::ALL)?;
    Ok(search(evaluator, &args[0], levels, 1, |evaluator, part, _| {
        evaluator.apply_rule(&args[1], &true.into(), part)
    })?
    .is_empty()
    .into())
}

fn position(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    Ok(Expr::list(
        find(evaluator, args, Levels::ALL, args.count_or_all(3)?)?.into_iter().map(Expr::list),
    ))
}

/// The first thing that a search finds, or else argument 3.
fn first_found(evaluator: &mut Evaluator, args: &Args, search: &str, levels: Expr) -> Outcome {
    let found = answer_of(evaluator, search, [args[0].clone(), args[1].clone(), levels, 1.into()])?;
    Ok(found.args().first().or(args.get(2)).cloned().unwrap_or_else(not_found))
}

fn cases(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let found = search(
        evaluator,
        &args[0],
        Levels::read(args, 2, Levels::FIRST)?,
        args.count_or_all(3)?,
        |evaluator, part, _| {
            let Some((left, right)) = args[1].as_rule() else {
                return Ok(evaluator.matches(&args[1], part)?.then(|| part.clone()));
            };
            evaluator.first_rewriting(left, right, part)
        },
    );
    found.map(Expr::list)
}

fn delete_cases(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let positions = find(evaluator, args, Levels::FIRST, args.count_or_all(3)?)?;
    Ok(super::positions::deleted(&args[0], positions))
}

pub(crate) fn not_found() -> Expr {
    Expr::call(Expr::symbol("Missing"), [Expr::string("NotFound")])
}
