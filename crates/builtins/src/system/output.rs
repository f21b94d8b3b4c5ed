use habicht_eval::MessageFilter;
use habicht_expr::Style;

use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Print", 0..=ANY, print)
        .usage("Print[a, b, …] writes its arguments on one line, strings without their quotes.")
        .examples(&[("Print[\"sum: \", 1 + x]", "sum: 1 + x\n")]),
    Builtin::new("Echo", 1..=2, echo)
        .usage("Echo[expr] prints expr, after a label if one is given, and gives expr.")
        .examples(&[("1 + Echo[2, \"two\"]", ">> two 2\n3")]),
    Builtin::inert("InputForm")
        .usage("InputForm[expr] prints expr as Mathematica's InputForm does.")
        .examples(&[("InputForm[3 x^2 - y/2]", "3*x^2 - y/2")]),
    Builtin::inert("FullForm")
        .usage("FullForm[expr] prints expr without operators.")
        .examples(&[("FullForm[x/2]", "Times[Rational[1, 2], x]")]),
    Builtin::inert("TeXForm")
        .usage(
            "TeXForm[expr] prints expr as TeX. Strings and names of several letters are set as \
             text.",
        )
        .examples(&[("TeXForm[(1 + x^2)/Sqrt[y]]", "\\frac{1+x^2}{\\sqrt{y}}")]),
    Builtin::inert("OutputForm")
        .usage("OutputForm[expr] prints expr as Print does.")
        .examples(&[("OutputForm[{\"a\", 2 x}]", "{a, 2 x}")]),
    Builtin::inert("MatrixForm")
        .usage(
            "MatrixForm[m] lines up the columns of a matrix at the prompt and in Print, and is \
             typeset in TeX and Jupyter. Within another expression it shows the list.",
        )
        .examples(&[("{MatrixForm[{{1, 0}, {0, 1}}]}", "{{{1, 0}, {0, 1}}}")]),
    Builtin::inert("TableForm")
        .usage(
            "TableForm[list] is like MatrixForm, without parentheses in TeX, and its rows may \
             differ in length. Both take TableHeadings -> {rows, columns}, each a list, Automatic \
             or None.",
        )
        .examples(&[("TeXForm[TableForm[{1}]]", "\\begin{array}{l} 1 \\\\ \\end{array}")]),
    Builtin::inert("TraditionalForm")
        .usage("TraditionalForm[expr] shows expr as usual.")
        .examples(&[("TraditionalForm[x^2]", "x^2")]),
    Builtin::new("Short", 1..=2, |_, args| {
        Ok(Expr::call(sym::OutputForm, [Expr::string(args[0].abbreviated())]))
    })
    .usage("Short[expr] shows the first 120 characters of expr.")
    .examples(&[("StringLength[ToString[Short[Range[1000]]]]", "124")]),
    Builtin::new("MessageName", 2..=2, message_name)
        .with(Attributes::HoldFirst)
        .usage("f::tag names a message. Its text can be assigned, and f::usage is what ?f shows.")
        .examples(&[("f::usage = \"f[x] is x.\"; f::usage", "\"f[x] is x.\"")]),
    Builtin::new("Message", 1..=ANY, message)
        .with(Attributes::HoldFirst)
        .usage(
            "Message[f::tag, a, b, …] issues a message, with a, b, … in place of `1`, `2`, … or \
             `` in its text.",
        )
        .examples(&[(
            "f::neg = \"`1` is negative.\"; Message[f::neg, -1]",
            "f::neg: -1 is negative.\n",
        )]),
    Builtin::new("Quiet", 1..=2, |evaluator, args| {
        Ok(evaluator.listen(&args[0], filter(args, 1)?, true)?.0)
    })
    .with(Attributes::HoldAll)
    .usage(
        "Quiet[expr] evaluates expr without showing messages.\n\
             Quiet[expr, {f::tag, …}] hides only those named.",
    )
    .examples(&[("Quiet[1/0, Power::infy]", "ComplexInfinity")]),
    Builtin::new("Check", 2..=3, check)
        .with(Attributes::HoldAll)
        .usage(
            "Check[expr, other] is other if expr issues a message, and else the value of expr.\n\
             Check[expr, other, {f::tag, …}] heeds only those named.",
        )
        .examples(&[("Quiet[Check[1/0, failed]]", "failed")]),
    Builtin::new("Off", 1..=ANY, |evaluator, args| switch(evaluator, args, false))
        .with(Attributes::HoldAll)
        .usage("Off[f::tag] switches a message off.")
        .examples(&[("Off[Power::infy]; r = 1/0; On[Power::infy]; r", "ComplexInfinity")]),
    Builtin::new("On", 1..=ANY, |evaluator, args| switch(evaluator, args, true))
        .with(Attributes::HoldAll)
        .usage("On[f::tag] switches a message on again.")
        .examples(&[(
            "On[Power::infy]; 1/0",
            "Power::infy: Infinite expression 1/0 encountered.\n\
                 ComplexInfinity",
        )]),
    Builtin::inert("$Failed").usage("$Failed is the value of a call that could not do its job."),
];

fn print(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let mut line = String::new();
    for arg in args.iter() {
        let table = evaluator.prints_tables.then(|| arg.to_table(evaluator.budget()));
        line += &match table.transpose()?.flatten() {
            Some(table) => {
                let margin = line.rsplit('\n').next().unwrap_or_default().chars().count();
                table.replace('\n', &format!("\n{}", " ".repeat(margin)))
            }
            None => arg.to_text(Style::Text, evaluator.budget())?,
        };
    }
    evaluator.print(line);
    Ok(sym::Null.into())
}

fn echo(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let pieces = args.iter().rev().flat_map(|piece| [Expr::string(" "), piece.clone()]);
    evaluator.apply(&Expr::symbol("Print"), [Expr::string(">>")].into_iter().chain(pieces))?;
    Ok(args[0].clone())
}

fn name(expr: &Expr) -> Outcome<(Symbol, String)> {
    let parts = expr
        .as_pair(sym::MessageName)
        .and_then(|(symbol, tag)| Some((symbol.as_symbol()?, tag.as_str()?.to_owned())));
    parts.ok_or_else(|| Stop::expected("name", "the name of a message, such as Power::infy", expr))
}

fn message_name(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (symbol, tag) = name(args.call)?;
    let definition = evaluator.definition(symbol).or_stay()?;
    let recorded =
        || definition.builtin.filter(|_| tag == "usage").map(|builtin| Expr::string(builtin.usage));
    definition
        .texts
        .iter()
        .find(|text| text.0 == tag)
        .map(|text| text.1.clone())
        .or_else(recorded)
        .or_stay()
}

fn message(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (symbol, tag) = name(&args[0])?;
    let template = evaluator.evaluate(&args[0])?;
    let mut next = 0;
    let fill = |(index, piece): (usize, &str)| {
        if index % 2 == 0 {
            return piece.to_owned();
        }
        next = piece.parse().unwrap_or(next + 1).min(args.len());
        args.get(next).map_or(format!("`{piece}`"), |arg| {
            arg.as_str().map_or_else(|| arg.abbreviated(), str::to_owned)
        })
    };
    let text: String = template
        .as_str()
        .unwrap_or("The message has no text.")
        .split('`')
        .enumerate()
        .map(fill)
        .collect();
    evaluator.message(symbol, &tag, text);
    Ok(sym::Null.into())
}

fn filter(args: &Args, index: usize) -> Outcome<MessageFilter> {
    match args.get(index) {
        None | Some(Expr::Symbol(sym::All)) => Ok(None),
        Some(Expr::Symbol(sym::None)) => Ok(Some(vec![])),
        Some(names) => names.operands(sym::List).iter().map(name).collect::<Outcome<_>>().map(Some),
    }
}

fn check(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (value, heard) = evaluator.listen(&args[0], filter(args, 2)?, false)?;
    Ok(if heard { args[1].clone() } else { value })
}

fn switch(evaluator: &mut Evaluator, args: &Args, on: bool) -> Outcome {
    for item in args.iter().flat_map(|arg| arg.operands(sym::List)) {
        evaluator.switch_message(name(item)?, on);
    }
    Ok(sym::Null.into())
}
