use std::io;
use std::path::Path;

use habicht_expr::Style;

use super::help::assignments;
use super::text_file::{TextFile, replace};
use crate::graphics::Scene;
use crate::language::assignment::defined_by;
use crate::prelude::*;

// The examples write nothing, so that the reference can be run anywhere.
pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Get", 1..=1, |evaluator, args| get_file(evaluator, args.head(), args.string(0)?))
        .usage(
            "<< file or Get[\"file\"] evaluates the inputs in a file and gives the last value. If \
             the file has a syntax error, none of it is evaluated.\n\
             Get[\"Name`\"] reads Name.wl, Name.m or Name/Kernel/init.m from a folder of $Path.",
        )
        .examples(&[("Quiet[Get[\"no such file\"]]", "$Failed")]),
    Builtin::new("Put", 1..=ANY, |evaluator, args| put(evaluator, args, false))
        .usage(
            "expr >> file or Put[expr, …, \"file\"] writes expressions so that Get reads them \
             back exactly. If the write fails or is interrupted, an existing file stays as it was.",
        )
        .examples(&[("Quiet[Put[1 + x, \"no such folder/a.wl\"]]", "$Failed")]),
    Builtin::new("PutAppend", 1..=ANY, |evaluator, args| put(evaluator, args, true))
        .usage(
            "expr >>> file or PutAppend[expr, …, \"file\"] adds expressions to the end of a file, \
             as safely as Put.",
        )
        .examples(&[("Quiet[1 + x >>> \"no such folder/a.wl\"]", "$Failed")]),
    Builtin::new("Save", 2..=2, save)
        .with(Attributes::HoldRest)
        .usage(
            "Save[\"file\", f] appends the definitions of f, and of the symbols that they use, to \
             a file. A list of symbols or a string such as \"Global`*\" may stand for f.",
        )
        .examples(&[("Quiet[Save[\"no such folder/a.wl\", f]]", "$Failed")]),
    Builtin::new("Export", 2..=3, export)
        .usage(
            "Export[\"file.svg\", graphics] or Export[\"file.png\", graphics] writes a picture, \
             as safely as Put, and gives the name of the file. A PNG has two dots for each pixel.\n\
             Export[\"file\", graphics, \"SVG\"] names the format.",
        )
        .examples(&[("Quiet[Export[\"no such folder/a.svg\", Graphics[Circle[]]]]", "$Failed")]),
    Builtin::new("ExportString", 2..=2, |_, args| match args.string(1)? {
        "SVG" => Ok(Expr::string(Scene::of(&args[0])?.svg())),
        _ => Err(args.wrong(1, "format", "\"SVG\", the only format that is text")),
    })
    .usage("ExportString[graphics, \"SVG\"] is the text that Export writes.")
    .examples(&[("StringTake[ExportString[Graphics[Circle[]], \"SVG\"], 4]", "\"<svg\"")]),
    Builtin::new("ReadList", 1..=1, |evaluator, args| {
        with_file(evaluator, args, 0, |evaluator, path| {
            let Some(inputs) = inputs(evaluator, path)? else { return Ok(sym::Failed.into()) };
            Expr::try_list(inputs.iter().map(|input| evaluator.resolve(input)))
        })
    })
    .usage("ReadList[\"file\"] lists the values of all the inputs in a file.")
    .examples(&[("Quiet[ReadList[\"no such file\"]]", "$Failed")]),
    Builtin::new("FileExistsQ", 1..=1, |evaluator, args| {
        with_file(evaluator, args, 0, |_, path| Ok(Path::new(path).exists().into()))
    })
    .usage("FileExistsQ[\"file\"] tells whether a file or folder exists.")
    .examples(&[("FileExistsQ[\"no such file\"]", "False")]),
    Builtin::new("DeleteFile", 1..=1, |evaluator, args| {
        with_file(evaluator, args, 0, |_, path| {
            std::fs::remove_file(path).map(|()| sym::Null.into()).map_err(cannot("delete", path))
        })
    })
    .usage("DeleteFile[\"file\"] removes a file.")
    .examples(&[("Quiet[DeleteFile[\"no such folder/a.wl\"]]", "$Failed")]),
];

fn with_file(
    evaluator: &mut Evaluator,
    args: &Args,
    index: usize,
    work: impl FnOnce(&mut Evaluator, &str) -> Outcome,
) -> Outcome {
    with_path(evaluator, args.head(), args.string(index)?, work)
}

/// The one door to the file system. A failure becomes a message of `head`, and `$Failed`.
fn with_path(
    evaluator: &mut Evaluator,
    head: Symbol,
    path: &str,
    work: impl FnOnce(&mut Evaluator, &str) -> Outcome,
) -> Outcome {
    let outcome = if evaluator.may_use_files {
        work(evaluator, path)
    } else {
        Err(Stop::message("noaccess", "This kernel may not use files."))
    };
    Ok(evaluator.report(head, outcome)?.unwrap_or(sym::Failed.into()))
}

fn cannot(verb: &str, path: &str) -> impl FnOnce(io::Error) -> Stop {
    move |error| Stop::message("noopen", format!("Cannot {verb} {path}: {error}."))
}

fn inputs(evaluator: &mut Evaluator, path: &str) -> Outcome<Option<Vec<Expr>>> {
    evaluator
        .budget()
        .check_bytes(std::fs::metadata(path).map_err(cannot("open", path))?.len() as f64)?;
    crate::language::strings::read(
        evaluator,
        TextFile::read(path).map_err(cannot("open", path))?.text(),
        path,
    )
}

/// The file of a package, in the first folder of `$Path` that has one.
fn package_file(evaluator: &mut Evaluator, context: &str) -> Outcome<String> {
    let (folders, stem) =
        (evaluator.evaluate(&Expr::symbol("$Path"))?, context.trim_matches('`').replace('`', "/"));
    let files = folders.operands(sym::List).iter().filter_map(Expr::as_str).flat_map(|folder| {
        [".wl", ".m", "/Kernel/init.wl", "/Kernel/init.m"]
            .map(|end| format!("{folder}/{stem}{end}"))
    });
    files.into_iter().find(|file| Path::new(file).is_file()).ok_or_else(|| {
        Stop::message("noopen", format!("No folder of $Path has {stem}.wl or {stem}.m."))
    })
}

/// Evaluates a file, or the package that a context names.
pub(super) fn get_file(evaluator: &mut Evaluator, head: Symbol, name: &str) -> Outcome {
    with_path(evaluator, head, name, |evaluator, name| {
        let is_package = habicht_expr::is_context(name) && !Path::new(name).exists();
        let path = if is_package { &package_file(evaluator, name)? } else { name };
        let Some(inputs) = inputs(evaluator, path)? else { return Ok(sym::Failed.into()) };
        // A file may use a name of its own before it defines it, as those written by `Save` do.
        inputs.iter().flat_map(defined_by).for_each(|symbol| evaluator.give_way(symbol));
        let before = evaluator.bookmark();
        const DEEPEST: usize = 1000;
        if evaluator.contexts.reading == DEEPEST {
            evaluator.message(
                head,
                "nest",
                format!("Files read each other more than {DEEPEST} deep."),
            );
            return Err(Stop::Abort);
        }
        evaluator.contexts.reading += 1;
        let outcome = evaluator.evaluate_in_turn(&inputs);
        evaluator.contexts.reading -= 1;
        match outcome {
            Ok(value) | Err(Stop::Return(value)) => Ok(value),
            Err(stop) => {
                evaluator.return_to(before);
                Err(stop)
            }
        }
    })
}

fn write(evaluator: &mut Evaluator, path: &str, items: &[Expr], append: bool) -> Outcome {
    let old = if append && Path::new(path).is_file() {
        TextFile::read(path)
    } else {
        TextFile::from_bytes(b"")
    };
    let old = old.map_err(cannot("open", path))?;
    let mut text = old.text().to_owned();
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    for item in items {
        text += &item.to_text(Style::Exact, evaluator.budget())?;
        text.push('\n');
    }
    evaluator.budget().check()?;
    old.write(path, &text).map_err(cannot("write", path))?;
    Ok(sym::Null.into())
}

fn put(evaluator: &mut Evaluator, args: &Args, append: bool) -> Outcome {
    let last = args.len() - 1;
    with_file(evaluator, args, last, |evaluator, path| {
        write(evaluator, path, &args[..last], append)
    })
}

fn export(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    with_file(evaluator, args, 0, |evaluator, path| {
        let extension = Path::new(path).extension().and_then(|own| own.to_str()).unwrap_or("");
        let format = if args.len() == 3 { args.string(2)? } else { extension };
        let bytes = match &*format.to_ascii_uppercase() {
            "SVG" => Scene::of(&args[1])?.svg().into_bytes(),
            "PNG" => Scene::of(&args[1])?.png(evaluator.budget())?,
            _ => {
                let text =
                    format!("The format \"{format}\" is not SVG or PNG; Put writes expressions.");
                return Err(Stop::message("format", text));
            }
        };
        replace(Path::new(path), &bytes).map_err(cannot("write", path))?;
        Ok(args[0].clone())
    })
}

fn save(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let mut symbols = crate::language::definitions::symbols(evaluator, &args[1..])?;
    let (mut seen, mut items, mut next): (hashbrown::HashSet<_>, _, _) =
        (symbols.iter().copied().collect(), vec![], 0);
    while let Some(&symbol) = symbols.get(next) {
        next += 1;
        let own = assignments(evaluator, symbol);
        let mut pending: Vec<_> = own.iter().collect();
        while let Some(part) = pending.pop() {
            evaluator.tick()?;
            let is_own = |symbol: &Symbol| {
                evaluator.definition(*symbol).is_some_and(|definition| definition.builtin.is_none())
            };
            symbols.extend(part.as_symbol().filter(is_own).filter(|&symbol| seen.insert(symbol)));
            pending.extend(part.as_call().map(|call| call.head()));
            pending.extend(part.as_packed().map_or_else(|| part.args(), |sum| sum.generators()));
        }
        items.extend(own);
    }
    with_file(evaluator, args, 0, |evaluator, path| write(evaluator, path, &items, true))
}
