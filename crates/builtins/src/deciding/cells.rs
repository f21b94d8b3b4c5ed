use habicht_reals::cells::{Style, Tree};
use habicht_reals::formula::Signs;
use habicht_reals::questions::{describe, describe_generically};

use super::domain::Domain;
use super::quantifiers::reduce_over_reals;
use super::reading::Question;
use super::span::Span;
use super::writing::{Writer, joined, rounded_like};
use crate::polynomials::polynomial_input::variable_list;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("CylindricalDecomposition", 2..=2, |evaluator, args| {
        reduce_over_reals(evaluator, &args[0], variable_list(&args[1])?, Domain::Reals)
    })
    .usage(
        "CylindricalDecomposition[statement, {x, y, …}] describes the real points at which the \
         statement holds: by bounds on x, then by bounds on y in terms of x, and so on.",
    )
    .examples(&[(
        "CylindricalDecomposition[x^2 + y^2 < 1, {x, y}]",
        "-1 < x < 1 && -Sqrt[1 - x^2] < y < Sqrt[1 - x^2]",
    )]),
    Builtin::new("GenericCylindricalDecomposition", 2..=2, generic)
        .usage(
            "GenericCylindricalDecomposition[statement, {x, y, …}] gives {cells, equations}: the \
             cells of full dimension, and equations outside whose solutions the cells and the \
             statement agree.",
        )
        .examples(&[(
            "GenericCylindricalDecomposition[x^2 + y^2 <= 1, {x, y}]",
            "{-1 < x < 1 && -Sqrt[1 - x^2] < y < Sqrt[1 - x^2], x^2 + y^2 == 1}",
        )]),
];

fn generic(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let mut question = Question::read(&args[0], variable_list(&args[1])?, evaluator.budget())?;
    let order = question.order();
    let (tree, walls) = describe_generically(&mut question.store, question.formula, &order)?;
    let writer = Writer::new(&question);
    let walls = walls.into_iter().map(|id| writer.atom(id, Signs::ZERO));
    let walls = joined(sym::Or, walls.collect::<Outcome<Vec<_>>>()?);
    Ok(rounded_like(&args[0], Expr::list([writer.tree(&tree, &order)?, walls])))
}

/// The cells on which a statement in two real variables holds: for each the span of the first
/// variable, and that of the second in terms of the first. None of them is empty anywhere.
pub fn plane_cells(
    evaluator: &mut Evaluator,
    statement: &Expr,
    variables: &[Expr; 2],
) -> Outcome<Vec<[Span; 2]>> {
    let mut question = Question::read(statement, variables, evaluator.budget())?;
    question.check_closed()?;
    let order = question.order();
    let tree = describe(&mut question.store, question.formula, &order, Style::Cylindrical)?;
    let spans = |writer: &Writer, tree: &Tree, x: usize| -> Outcome<Vec<(Span, Tree)>> {
        match tree {
            Tree::Leaf(false) => Ok(Vec::new()),
            Tree::Leaf(true) => Ok(vec![(Span { low: None, high: None }, tree.clone())]),
            Tree::Split(ranges) => {
                let inside = ranges.iter().filter(|range| range.above != Tree::Leaf(false));
                inside.map(|range| Ok((writer.span(range, x)?, range.above.clone()))).collect()
            }
        }
    };
    let (writer, tree) =
        Writer::new(&question).above_numbers(evaluator, &tree, &question.parameters)?;
    let mut cells = Vec::new();
    for (across, above) in spans(&writer, tree, 0)? {
        let ups = spans(&writer.above(0, &across), &above, 1)?;
        cells.extend(ups.into_iter().map(|up| [across.clone(), up.0]));
    }
    Ok(cells)
}
