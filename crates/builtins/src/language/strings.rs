use habicht_expr::{Parser, Style};

use super::regrouping::flatten_into;
use super::symbols::symbol_named;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("ToString", 1..=2, to_string)
        .usage(
            "ToString[expr] is the text that Print would show.\n\
             ToString[expr, form] uses InputForm, FullForm, TeXForm or OutputForm.",
        )
        .examples(&[("{ToString[2 x], ToString[2 x, InputForm]}", "{\"2 x\", \"2*x\"}")]),
    Builtin::new("ToExpression", 1..=3, to_expression)
        .with(Attributes::Listable)
        .usage(
            "ToExpression[text] reads and evaluates text.\n\
             ToExpression[text, InputForm, h] wraps h around it first.",
        )
        .examples(&[("ToExpression[\"1 + 2 x\"]", "1 + 2 x")]),
    Builtin::new("Symbol", 1..=1, |evaluator, args| Ok(symbol_named(evaluator, args, 0)?.into()))
        .usage("Symbol is the head of symbols. Symbol[\"name\"] is the symbol with that name.")
        .examples(&[("Table[Symbol[\"a\" <> ToString[i]], {i, 2}]", "{a1, a2}")]),
    Builtin::new("SymbolName", 1..=1, |_, args| Ok(Expr::string(args.symbol(0)?.short_name())))
        .usage("SymbolName[x] is the name of a symbol, without its context.")
        .examples(&[("SymbolName[x]", "\"x\"")]),
    Builtin::new("StringJoin", 0..=ANY, string_join)
        .with(Attributes::Flat)
        .with(Attributes::OneIdentity)
        .usage("a <> b <> … joins strings, also those in lists.")
        .examples(&[("\"a\" <> {\"b\", \"c\"}", "\"abc\"")]),
    Builtin::new("StringRiffle", 1..=2, string_riffle)
        .usage(
            "StringRiffle[list] joins the texts of the elements with spaces, or with a second \
             argument, which may be {left, separator, right}. The rows of a table each get a line.",
        )
        .examples(&[("StringRiffle[{1, x, \"a\"}, \", \"]", "\"1, x, a\"")]),
    Builtin::new("StringLength", 1..=1, |_, args| Ok(args.string(0)?.chars().count().into()))
        .with(Attributes::Listable)
        .usage("StringLength[text] counts the characters.")
        .examples(&[("StringLength[\"αβ\"]", "2")]),
    Builtin::new("Characters", 1..=1, |_, args| {
        Ok(Expr::list(args.string(0)?.chars().map(Expr::string)))
    })
    .with(Attributes::Listable)
    .usage("Characters[text] lists the characters.")
    .examples(&[("Characters[\"ab\"]", "{\"a\", \"b\"}")]),
    Builtin::new("StringTake", 2..=2, |_, args| substring(args, true))
        .usage("StringTake[text, n] takes characters as Take takes elements.")
        .examples(&[("StringTake[\"abcd\", {2, 3}]", "\"bc\"")]),
    Builtin::new("StringDrop", 2..=2, |_, args| substring(args, false))
        .usage("StringDrop[text, n] drops characters as Drop drops elements.")
        .examples(&[("StringDrop[\"abcd\", -1]", "\"abc\"")]),
    Builtin::new("StringSplit", 1..=2, string_split)
        .usage("StringSplit[text] cuts text at white space, or at a second string.")
        .examples(&[("StringSplit[\"a,b\", \",\"]", "{\"a\", \"b\"}")]),
    Builtin::new("StringReplace", 2..=2, string_replace)
        .operator_form(0)
        .usage(
            "StringReplace[text, \"old\" -> \"new\"] replaces literal text; there may be a list \
             of rules.",
        )
        .examples(&[("StringReplace[\"x^2\", \"^\" -> \"**\"]", "\"x**2\"")]),
    Builtin::new("StringContainsQ", 2..=2, |_, args| {
        Ok(args.string(0)?.contains(args.string(1)?).into())
    })
    .operator_form(0)
    .usage("StringContainsQ[text, part] tells whether the string part occurs in text.")
    .examples(&[("StringContainsQ[\"abc\", \"bc\"]", "True")]),
];

fn to_string(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let style = match args.get(1).map(Expr::as_symbol) {
        Some(Some(sym::InputForm)) => Style::Input,
        Some(Some(sym::FullForm)) => Style::Full,
        Some(Some(sym::TeXForm)) => Style::Tex,
        None | Some(Some(sym::OutputForm)) => Style::Text,
        _ => return Err(args.wrong(1, "fmtval", "InputForm, FullForm, TeXForm or OutputForm")),
    };
    Ok(Expr::string(args[0].to_text(style, evaluator.budget())?))
}

/// The inputs in `text`, or `None` after a message that places the syntax error in `source`.
pub(crate) fn read(
    evaluator: &mut Evaluator,
    text: &str,
    source: &str,
) -> Outcome<Option<Vec<Expr>>> {
    let inputs = Parser::new(text, evaluator.nesting_limit(), evaluator.budget())
        .collect::<Result<Vec<_>, _>>();
    evaluator.budget().check()?;
    if let Err(error) = &inputs {
        let (line, column) = error.position(text);
        evaluator.message(
            Symbol::new("Syntax"),
            "sntx",
            format!("Line {line}, column {column} of {source}: {}.", error.message),
        );
    }
    Ok(inputs.ok())
}

fn to_expression(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    if args.get(1).is_some_and(|form| !form.is(sym::InputForm)) {
        return Err(args.wrong(1, "interpfmt", "InputForm"));
    }
    let Some(inputs) = read(evaluator, args.string(0)?, &args[0].abbreviated())? else {
        return Ok(sym::Failed.into());
    };
    match args.get(2) {
        Some(head) => {
            Expr::try_call(head.clone(), inputs.iter().map(|input| evaluator.resolve(input)))
        }
        None => evaluator.evaluate_in_turn(&inputs),
    }
}

fn string_join(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let mut pieces = vec![];
    flatten_into(evaluator, args.call, &sym::List.into(), ANY, &mut pieces)?;
    let texts = pieces
        .iter()
        .map(|piece| piece.as_str().ok_or_else(|| Stop::expected("string", "a string", piece)))
        .collect::<Outcome<Vec<_>>>()?;
    joined(evaluator, &texts)
}

fn joined(evaluator: &Evaluator, texts: &[&str]) -> Outcome {
    evaluator.budget().check_bytes(texts.iter().map(|text| text.len() as f64).sum())?;
    Ok(Expr::string(texts.concat()))
}

fn string_riffle(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let is_table =
        |list: &&Expr| list.length() > 0 && list.args().iter().all(|row| row.has_head(sym::List));
    let levels = std::iter::successors(Some(&args[0]), |list| list.args().first());
    if let depth @ 1.. = levels.take_while(is_table).count() {
        let rows = args.list(0)?.iter().map(|row| args.call.with_args([row.clone()]));
        let between = args.get(1).cloned().unwrap_or(Expr::string("\n".repeat(depth)));
        return Ok(args.call.with_args([Expr::list(rows), between]));
    }
    let marks = args.get(1).map_or(Some(vec![" "]), |marks| {
        marks.operands(sym::List).iter().map(Expr::as_str).collect()
    });
    let [left, between, right] = match marks.as_deref() {
        Some(&[between]) => ["", between, ""],
        Some(&[left, between, right]) => [left, between, right],
        _ => return Err(args.wrong(1, "string", "a string or a list of three")),
    };
    let texts = args
        .list(0)?
        .iter()
        .map(|item| item.to_text(Style::Text, evaluator.budget()))
        .collect::<Result<Vec<_>, _>>()?;
    let inner = texts.iter().flat_map(|text| [between, text]).skip(1);
    joined(evaluator, &Vec::from_iter([left].into_iter().chain(inner).chain([right])))
}

fn substring(args: &Args, keep: bool) -> Outcome {
    let characters: Vec<_> = args.string(0)?.chars().collect();
    let places = super::parts::chosen(&args[1], characters.len(), keep)
        .ok_or_else(|| args.wrong(1, "take", "a range of positions in the string"))?;
    Ok(Expr::string(String::from_iter(places.into_iter().map(|place| characters[place - 1]))))
}

fn string_split(_: &mut Evaluator, args: &Args) -> Outcome {
    if args.len() == 1 {
        return Ok(Expr::list(args.string(0)?.split_whitespace().map(Expr::string)));
    }
    let mut pieces: Vec<_> =
        args.string(0)?.split(args.string(1)?).skip_while(|piece| piece.is_empty()).collect();
    while pieces.pop_if(|piece| piece.is_empty()).is_some() {}
    Ok(Expr::list(pieces.into_iter().map(Expr::string)))
}

fn string_replace(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let rules = args[1].operands(sym::List).iter().map(|rule| {
        rule.as_rule()
            .and_then(|(old, new)| old.as_str().filter(|old| !old.is_empty()).zip(new.as_str()))
    });
    let rules: Vec<_> = rules.collect::<Option<_>>().ok_or_else(|| {
        args.wrong(1, "srep", "a rule from one string to another, or a list of such rules")
    })?;
    let (mut rest, mut pieces) = (args.string(0)?, vec![]);
    while let Some(first) = rest.chars().next() {
        evaluator.tick()?;
        let same = &rest[..first.len_utf8()];
        let (old, new) =
            rules.iter().copied().find(|(old, _)| rest.starts_with(old)).unwrap_or((same, same));
        pieces.push(new);
        rest = &rest[old.len()..];
    }
    joined(evaluator, &pieces)
}
