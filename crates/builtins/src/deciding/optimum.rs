use habicht_expr::{deep, numeric};
use habicht_reals::cells::{Style, Tree};
use habicht_reals::questions::describe;

use super::domain::Domain;
use super::instances::{real_instance, rules};
use super::reading::{Question, is_name};
use super::writing::{Cases, Writer, joined, possible, rounded_like};
use crate::polynomials::polynomial_input::{algebraic_number, variable_list};
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Minimize", 2..=3, |evaluator, args| optimum(evaluator, args, 1, Part::Both))
        .usage(
            "Minimize[f, variables] gives {least value, rules for a point where it is taken}, \
             exactly and over all real points.\n\
             Minimize[{f, constraints}, variables] takes the points that meet the constraints. \
             The value is Infinity if there is none, and -Infinity if f has no lower bound; a \
             message says so, or that an infimum is not attained. Parameters give a Piecewise.",
        )
        .examples(&[
            ("Minimize[x^4 - 4 x, x]", "{-3, {x -> 1}}"),
            ("Minimize[x^2 + a x, x]", "{-a^2/4, {x -> -a/2}}"),
        ]),
    Builtin::new("Maximize", 2..=3, |evaluator, args| optimum(evaluator, args, -1, Part::Both))
        .usage("Maximize[{f, constraints}, variables] is as Minimize, for the greatest value.")
        .examples(&[(
            "Maximize[{3 x + 4 y, x^2 + y^2 <= 1}, {x, y}]",
            "{5, {x -> 3/5, y -> 4/5}}",
        )]),
    Builtin::new("MinValue", 2..=3, |evaluator, args| optimum(evaluator, args, 1, Part::Value))
        .usage("MinValue[{f, constraints}, variables] is the infimum that Minimize finds.")
        .examples(&[("MinValue[{x + 1/x, x > 0}, x]", "2")]),
    Builtin::new("MaxValue", 2..=3, |evaluator, args| optimum(evaluator, args, -1, Part::Value))
        .usage("MaxValue[{f, constraints}, variables] is the supremum that Maximize finds.")
        .examples(&[("MaxValue[x/(1 + x^2), x]", "1/2")]),
    Builtin::new("ArgMin", 2..=3, |evaluator, args| optimum(evaluator, args, 1, Part::Point))
        .usage("ArgMin[{f, constraints}, variables] is the point that Minimize finds.")
        .examples(&[("ArgMin[(x - 1)^2 + (x - y + 2)^2, {x, y}]", "{1, 3}")]),
    Builtin::new("ArgMax", 2..=3, |evaluator, args| optimum(evaluator, args, -1, Part::Point))
        .usage("ArgMax[{f, constraints}, variables] is the point that Maximize finds.")
        .examples(&[("ArgMax[x (6 - x), x]", "3")]),
];

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Value,
    Point,
    Both,
}

struct Problem<'a> {
    objective: &'a Expr,
    constraints: Expr,
    unknowns: &'a [Expr],
    /// 1 for a minimum and -1 for a maximum.
    sense: i64,
    /// The name of the objective's value.
    level: Expr,
}

fn optimum(evaluator: &mut Evaluator, args: &Args, sense: i64, part: Part) -> Outcome {
    if args.len() == 3 && Domain::read(args.get(2)).ok() != Some(Domain::Reals) {
        return Err(args.wrong(2, "dom", "Reals"));
    }
    let (objective, constraints) = args[0].operands(sym::List).split_first().ok_or_else(|| {
        args.wrong(0, "objfs", "a function, or a list of one and its constraints")
    })?;
    let (constraints, unknowns) = (Expr::list(constraints.to_vec()), variable_list(&args[1])?);
    let problem =
        Problem { objective, constraints, unknowns, sense, level: Expr::symbol("level$") };
    let (value, has_parameters) = problem.value(evaluator)?;
    if part == Part::Value {
        return Ok(rounded_like(&args[0], value));
    }
    let point = match has_parameters {
        true => problem.points_by_cases(evaluator)?,
        false => problem.point(evaluator, args.head(), &value)?,
    };
    let answer = match part {
        Part::Both => Expr::list([value, rules(unknowns, point)]),
        _ if args[1].has_head(sym::List) => Expr::list(point),
        _ => point[0].clone(),
    };
    Ok(rounded_like(&args[0], answer))
}

/// The value whose condition holds. The conditions cover all cases; one value needs none.
fn by_cases(mut cases: Cases) -> Expr {
    let is_special = |value: &Expr| value.infinite_sign().is_some() || value.is(sym::Indeterminate);
    let last = cases.iter().rposition(|case| is_special(&case.0)).or(cases.len().checked_sub(1));
    let default = last.map_or(sym::Indeterminate.into(), |last| cases.remove(last).0);
    if cases.is_empty() {
        return default;
    }
    let cases = Expr::list(cases.into_iter().map(|(value, test)| Expr::list([value, test])));
    Expr::call(Symbol::new("Piecewise"), [cases, default])
}

/// With weak inequalities for the strict ones.
fn weakened(expr: &Expr) -> Expr {
    match expr.as_symbol() {
        Some(sym::Less) => sym::LessEqual.into(),
        Some(sym::Greater) => sym::GreaterEqual.into(),
        _ if expr.has_head(sym::Unequal) => true.into(),
        _ if matches!(expr.call_head(), Some(sym::Less | sym::Greater)) => {
            Expr::call(weakened(&expr.head()), expr.args().to_vec())
        }
        _ if matches!(expr.call_head(), Some(sym::And | sym::Or | sym::List | sym::Inequality)) => {
            expr.map(|part| deep(|| weakened(part)))
        }
        _ => expr.clone(),
    }
}

impl Problem<'_> {
    fn with_objective(&self, constraints: &Expr, relation: Symbol, value: &Expr) -> Expr {
        let comparison = Expr::call(relation, [self.objective.clone(), value.clone()]);
        Expr::list([constraints.clone(), comparison])
    }

    /// Says that some point is better than the level.
    fn is_beaten(&self) -> Expr {
        let relation = if self.sense > 0 { sym::Less } else { sym::Greater };
        let better = self.with_objective(&self.constraints, relation, &self.level);
        Expr::call(Symbol::new("Exists"), [Expr::list(self.unknowns.to_vec()), better])
    }

    /// The optimum, and whether there are parameters that are not numbers.
    fn value(&self, evaluator: &mut Evaluator) -> Outcome<(Expr, bool)> {
        let level = std::slice::from_ref(&self.level);
        let mut question = Question::read(&self.is_beaten(), level, evaluator.budget())?;
        // The levels that are beaten form an open ray, so its end need not be tried.
        let style = if question.parameters.is_empty() { Style::Generic } else { Style::Short };
        let order = question.order();
        let tree = describe(&mut question.store, question.formula, &order, style)?;
        let cases =
            Writer::new(&question).cases(&tree, &question.parameters, &|writer, tree| {
                let value = match tree {
                    Tree::Leaf(all) => Expr::infinity(if *all { -self.sense } else { self.sense }),
                    Tree::Split(ranges) => {
                        writer.bound(&ranges[0].high.as_ref().or_stay()?.0, 0)?
                    }
                };
                Ok(vec![(value, true.into())])
            })?;
        let cases = possible(evaluator, cases)?;
        let has_parameters = question.parameters.iter().any(|&x| is_name(&question.names[x]));
        Ok((evaluator.evaluate(&by_cases(cases))?, has_parameters))
    }

    fn point(&self, evaluator: &mut Evaluator, head: Symbol, value: &Expr) -> Outcome<Vec<Expr>> {
        let word = if self.sense > 0 { "minimum" } else { "maximum" };
        let nowhere = vec![sym::Indeterminate.into(); self.unknowns.len()];
        if value.infinite_sign() == Some(self.sense) {
            evaluator.message(head, "infeas", "No point meets the constraints.");
            return Ok(nowhere);
        } else if value.infinite_sign().is_some() {
            evaluator.message(
                head,
                "natt",
                format!("The function is unbounded, and has no {word}."),
            );
            return Ok(nowhere);
        }
        // At a level such as Pi the point would be a multiple root, which has no digits.
        if matches!(algebraic_number(value, evaluator.budget()), Err(Stop::Failure(_))) {
            let point = self.points_by_cases(evaluator)?;
            if point.iter().all(numeric::is_numeric) {
                return Ok(point);
            }
        }
        let at = |constraints: &Expr| self.with_objective(constraints, sym::Equal, value);
        if let Some(point) = real_instance(evaluator, &at(&self.constraints), self.unknowns)? {
            return Ok(point);
        }
        let (closed, mut found) = (weakened(&self.constraints), None);
        if closed != self.constraints {
            found = real_instance(evaluator, &at(&closed), self.unknowns)?;
        }
        let (tag, end) = match found {
            Some(_) => ("wksol", "; the point given lies on their boundary"),
            None => ("natt", ""),
        };
        evaluator.message(
            head,
            tag,
            format!("The {word} is not attained under the constraints{end}."),
        );
        Ok(found.unwrap_or(nowhere))
    }

    /// Each coordinate of an optimal point, by cases of the parameters.
    fn points_by_cases(&self, evaluator: &mut Evaluator) -> Outcome<Vec<Expr>> {
        let is_taken = self.with_objective(&self.constraints, sym::Equal, &self.level);
        let statement = joined(sym::And, [Expr::call(sym::Not, [self.is_beaten()]), is_taken]);
        let unknowns = [std::slice::from_ref(&self.level), self.unknowns].concat();
        let mut question = Question::read(&statement, &unknowns, evaluator.budget())?;
        // With the level last, the coordinates are written in the parameters alone.
        question.unknowns.rotate_left(1);
        let order = question.order();
        let tree = describe(&mut question.store, question.formula, &order, Style::Cylindrical)?;
        let coordinate = |k: usize| {
            let cases =
                Writer::new(&question).cases(&tree, &question.parameters, &|writer, tree| {
                    let point = writer.member(tree, &question.unknowns)?;
                    Ok(vec![(
                        point.map_or(sym::Indeterminate.into(), |all| all[k].clone()),
                        true.into(),
                    )])
                })?;
            possible(evaluator, cases).map(by_cases)
        };
        (0..self.unknowns.len()).map(coordinate).collect()
    }
}
