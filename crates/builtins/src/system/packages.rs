use habicht_eval::GLOBAL;
use habicht_expr::is_context;

use super::files::get_file;
use crate::language::definitions::named;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("BeginPackage", 1..=2, begin_package)
        .usage(
            "BeginPackage[\"Name`\"] starts a package. Up to EndPackage[], new names belong to its \
             context, and only they and the builtins are seen.\n\
             BeginPackage[\"Name`\", {\"Other`\", …}] also needs other packages.",
        )
        .examples(&[
            ("BeginPackage[\"Tools`\"]", "\"Tools`\""),
            ("twice::usage = \"twice[x] is 2 x.\"; Begin[\"`Private`\"]", "\"Tools`Private`\""),
            ("factor = 2; twice[x_] := factor x; End[]; EndPackage[]", ""),
            ("{twice[y], factor, Tools`Private`factor}", "{2 y, factor, 2}"),
        ]),
    Builtin::new("EndPackage", 0..=0, |evaluator, _| {
        evaluator.end_package().map(|()| sym::Null.into())
    })
    .usage("EndPackage[] ends a package, and puts it on $ContextPath.")
    .examples(&[("BeginPackage[\"Empty`\"]; EndPackage[]; First[$ContextPath]", "\"Empty`\"")]),
    Builtin::new("Begin", 1..=1, |evaluator, args| {
        evaluator.begin(context(&args[0])?);
        Ok(Expr::string(evaluator.context()))
    })
    .usage(
        "Begin[\"Name`\"] makes that the context of the new names in later inputs. \"`Name`\" lies \
         within the current one.",
    )
    .examples(&[("Begin[\"Notes`\"]", "\"Notes`\""), ("End[]; draft", "Notes`draft")]),
    Builtin::new("End", 0..=0, |evaluator, _| Ok(Expr::string(evaluator.end()?)))
        .usage("End[] returns to the context before Begin, and gives the one that it leaves.")
        .examples(&[("Begin[\"Notes`\"]; End[]", "\"Notes`\"")]),
    Builtin::new("Needs", 1..=2, |evaluator, args| {
        let file = args.get(1).map(|_| args.string(1)).transpose()?;
        need(evaluator, args.head(), context(&args[0])?, file)
    })
    .usage(
        "Needs[\"Name`\"] reads a package with Get unless it is among $Packages, and puts it on \
         $ContextPath.\n\
         Needs[\"Name`\", \"file\"] names its file.",
    )
    .examples(&[("Quiet[Needs[\"NoSuchPackage`\"]]", "$Failed")]),
    Builtin::new("Context", 0..=1, |evaluator, args| {
        if args.is_empty() {
            return Ok(Expr::string(evaluator.context()));
        }
        let symbol = named(evaluator, args, 0)?;
        Ok(Expr::string(evaluator.context_of(symbol)))
    })
    .with(Attributes::HoldFirst)
    .usage("Context[x] is the context of a symbol, and Context[] the current one.")
    .examples(&[("{Context[x], Context[Plus]}", "{\"Global`\", \"System`\"}")]),
    Builtin::constant("$Context", |evaluator| Expr::string(evaluator.context()))
        .usage("$Context is the context in which new names are made.")
        .examples(&[("$Context", "\"Global`\"")]),
    Builtin::constant("$ContextPath", |evaluator| strings(evaluator.context_path()))
        .usage("$ContextPath lists the contexts in which names are sought. It may be assigned to.")
        .examples(&[("Take[$ContextPath, -2]", "{\"System`\", \"Global`\"}")]),
    Builtin::constant("$Packages", |evaluator| strings(packages(evaluator)))
        .usage("$Packages lists the packages that have been read.")
        .examples(&[("Last[$Packages]", "\"Global`\"")]),
    Builtin::constant("$Path", |_| Expr::list([Expr::string(".")]))
        .usage("$Path lists the folders in which Get looks for a package. It may be assigned to.")
        .examples(&[("$Path", "{\".\"}")]),
];

fn strings(texts: Vec<String>) -> Expr {
    Expr::list(texts.into_iter().map(Expr::string))
}

fn packages(evaluator: &Evaluator) -> Vec<String> {
    evaluator
        .contexts
        .packages
        .iter()
        .cloned()
        .chain(["System`", GLOBAL].map(str::to_owned))
        .collect()
}

fn context(name: &Expr) -> Outcome<&str> {
    let text = name.as_str().filter(|text| is_context(text));
    text.ok_or_else(|| Stop::expected("cxt", "a context, such as \"Name`\"", name))
}

fn need(evaluator: &mut Evaluator, head: Symbol, context: &str, file: Option<&str>) -> Outcome {
    let is_read = |evaluator: &Evaluator| packages(evaluator).iter().any(|known| known == context);
    if !is_read(evaluator) && get_file(evaluator, head, file.unwrap_or(context))?.is(sym::Failed) {
        return Ok(sym::Failed.into());
    }
    if is_read(evaluator) {
        evaluator.put_on_path(context);
    } else {
        evaluator.message(head, "nocont", format!("The file did not begin the package {context}."));
    }
    Ok(sym::Null.into())
}

fn begin_package(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let own = context(&args[0])?;
    let needed = args.get(1).map_or(&[][..], |needed| needed.operands(sym::List));
    let needed =
        needed.iter().map(|name| Ok(context(name)?.to_owned())).collect::<Outcome<Vec<_>>>()?;
    for other in &needed {
        need(evaluator, args.head(), other, None)?;
    }
    evaluator.begin_package(own, &needed);
    Ok(Expr::string(evaluator.context()))
}
