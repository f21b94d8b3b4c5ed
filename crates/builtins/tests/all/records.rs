//! Tests that cover every builtin through its record.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use habicht_builtins::{Family, all, defined_symbols, families, help};
use habicht_eval::{Builtin, Evaluator, Output};
use habicht_expr::{Expr, Symbol, parse, sym};
use habicht_rings::{Budget, Random};

struct Session {
    evaluator: Evaluator,
    output: Receiver<Output>,
}

impl Session {
    fn new() -> Self {
        let (sender, output) = mpsc::channel();
        Self {
            evaluator: Evaluator::new(all(), Box::new(move |item| sender.send(item).unwrap())),
            output,
        }
    }

    /// What an input shows, in the form of an example: a line for each message or `Print`, then the
    /// value.
    fn run(&mut self, input: &Expr) -> String {
        let value = self.evaluator.run_input(input).unwrap_or(sym::Aborted.into());
        let lines = self.output.try_iter().map(|item| match item {
            Output::Printed(line) => line + "\n",
            Output::Message(message) => {
                format!("{}::{}: {}\n", message.symbol, message.tag, message.text)
            }
        });
        lines.chain((!value.is(sym::Null)).then(|| value.to_string())).collect()
    }

    fn run_text(&mut self, input: &str) -> String {
        parse(input).map_or_else(|error| error.message, |input| self.run(&input))
    }
}

#[test]
fn every_builtin_is_documented_once_and_its_examples_hold() {
    let (mut names, mut faults) = (BTreeSet::new(), vec![]);
    for builtin in all() {
        let is_documented =
            !builtin.usage.is_empty() && (!builtin.examples.is_empty() || !builtin.is_function());
        if !names.insert(builtin.name)
            || !is_documented
            || builtin.options.iter().any(|option| parse(option.1).is_err())
        {
            faults.push(format!(
                "{} is defined twice, lacks a usage or an example, or has a bad option",
                builtin.name
            ));
        }
        let mut session = Session::new();
        for (input, expected) in builtin.examples {
            let found = session.run_text(input);
            if found != *expected {
                faults.push(format!("{input}\n  expected {expected:?}\n  found    {found:?}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_package_sees_every_name_that_the_records_use() {
    fn visit(expr: &Expr, names: &mut BTreeSet<Symbol>) {
        names.extend(expr.as_symbol());
        let head = expr.as_call().map(|call| call.head());
        head.into_iter().chain(expr.args()).for_each(|part| visit(part, names));
    }
    let mut names = BTreeSet::new();
    for (first, second) in all().flat_map(|builtin| builtin.options.iter().chain(builtin.examples))
    {
        let texts = [first, second].into_iter().filter(|text| !text.contains(['\n', '?', '\\']));
        texts.flat_map(|text| parse(text)).for_each(|expr| visit(&expr, &mut names));
    }
    let evaluator = Session::new().evaluator;
    assert!(names.contains(&Symbol::new("Modulus")));
    names.retain(|&name| {
        let text = name.name();
        text.starts_with(char::is_uppercase) && !text.contains('`') && !evaluator.is_system(name)
    });
    assert_eq!(names, BTreeSet::new());
}

/// The examples as notebook cases, followed by one that clears what they define.
fn cases(builtin: &Builtin, line: &mut usize) -> String {
    let mut session = Session::new();
    builtin.examples.iter().for_each(|(input, _)| drop(session.run_text(input)));
    let mut defined = defined_symbols(&session.evaluator);
    defined.retain(|&symbol| {
        session.evaluator.definition(symbol).is_some_and(|d| d.builtin.is_none())
    });
    let clear = Expr::call(Symbol::new("ClearAll"), defined.iter().map(|&symbol| symbol.into()))
        .to_string();
    let case = |(input, output): (&str, &str)| {
        *line += 1;
        let (shown, value) = output.split_at(output.rfind('\n').map_or(0, |end| end + 1));
        let value =
            if value.is_empty() { String::new() } else { format!("Out[{line}]= {value}\n") };
        format!("In[{line}]:= {input}\n{shown}{value}")
    };
    let all =
        builtin.examples.iter().copied().chain((!defined.is_empty()).then_some((&*clear, "")));
    Vec::from_iter(all.map(case)).join("\n")
}

const GENERATED: &str =
    "<!-- Generated from the builtin records: UPDATE_SPEC=1 cargo test -p habicht-builtins -->";

fn page(family: &Family) -> String {
    let (mut page, mut line) = (format!("{GENERATED}\n# {}\n", family.title), 0);
    for builtin in family.builtins {
        let (usage, properties) = (builtin.usage, help::properties(builtin).join("\n"));
        page += &format!("\n## {}\n\n```text\n{usage}\n{properties}\n```\n", builtin.name);
        if !builtin.examples.is_empty() {
            page += &format!("\n```wolfram\n{}```\n", cases(builtin, &mut line));
        }
    }
    page
}

fn index() -> String {
    let row = |family: &Family| {
        let names =
            Vec::from_iter(family.builtins.iter().map(|builtin| format!("`{}`", builtin.name)));
        format!("| [{}]({}.md) | {} |\n", family.title, family.name, names.join(", "))
    };
    let mut rows: Vec<_> = families().map(row).collect();
    rows.sort();
    format!("{GENERATED}\n# Builtins\n\n| Page | Names |\n|---|---|\n{}", rows.concat())
}

#[test]
fn spec_is_up_to_date() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../spec/builtins");
    let pages = families().map(|family| (folder.join(format!("{}.md", family.name)), page(family)));
    let pages: BTreeSet<_> = pages.chain([(folder.join("README.md"), index())]).collect();
    if std::env::var_os("UPDATE_SPEC").is_some() {
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(&folder).unwrap();
        pages.iter().for_each(|(path, text)| fs::write(path, text).unwrap());
    }
    let paths = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let stored: BTreeSet<_> = paths
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap().replace("\r\n", "\n")))
        .collect();
    let stale: BTreeSet<_> = pages.symmetric_difference(&stored).map(|page| &page.0).collect();
    assert!(stale.is_empty(), "{stale:#?} must be made again. {GENERATED}");
}

/// Arguments of every kind, and the edges of each.
const ARGUMENTS: &str = r#"{
    0, 1, -1, 2, 3, -2, 7, 10^12, -10^12, 2^63, -2^63, 2^63 - 1, 10^40, 1/2, -7/3, 0., 2.5,
    -1.*^308, N[Pi, 30], 0``10, I, 1.5 + 2 I, Infinity, -Infinity, ComplexInfinity, Indeterminate,
    Sqrt[2], Pi, x, y, x, "", "text", True, False, Null, All, None, Automatic, List, Plus, {}, {{}},
    {0}, {1}, {-1}, {x}, {x, y}, {1, 2, 3}, {2, 1}, {0, 0}, {1, -1}, {1, 3, 0}, {{1}}, {10^12},
    {2^63 - 1, -2^63}, {{1, 2}, {3, 4}}, {{x, 1}, {2, y}}, {{1, 2}, {3}}, {{1, 2, 3}, {4, 5, 6}},
    {x, 1, 3}, {x, 0}, {x, 10^12}, {x, 1, 2, 0}, {x = 1}, f[], f[x], f[x][y], x^2 - 1,
    x^3 + y x + 1/2, x^(10^12) + 1, 1/x, (x + 1)/(x - y), x^y, Sin[x], x == 1, x -> 1, {x -> y},
    x :> x + 1, Modulus -> 0, Modulus -> 4, Modulus -> 7, Method -> 1, Heads -> True, _, x_, ___,
    x_., Pattern[], _?f, 1 ;; 2, 3 ;; 1 ;; -1, 1 ;; 2 ;; 0, # &, #2 &, Function[{x}, x], Function[],
    Hold[x], Sequence[], Unevaluated[x], f::usage, x[[1]]
}"#;

#[test]
fn no_builtin_panics_or_hangs_on_wrong_arguments() {
    let pool = parse(ARGUMENTS).unwrap();
    let rounds = std::env::var("ROUNDS").map_or(60, |count| count.parse().unwrap());
    let mut faults = vec![];
    for builtin in all() {
        let mut random = Random::new(
            builtin.name.bytes().fold(rounds, |seed, byte| seed.wrapping_mul(31) ^ u64::from(byte)),
        );
        for round in 0..rounds {
            let usual = *builtin.arity.start() as u64
                ..(*builtin.arity.end()).min(builtin.arity.start() + 3) as u64 + 1;
            let count = if round < 6 {
                round
            } else {
                usual.start + random.below(usual.end - usual.start) + u64::from(round % 8 == 0)
            };
            let mut pick = |_| pool.args()[random.below(pool.length() as u64) as usize].clone();
            let mut call =
                Expr::call(Symbol::new(builtin.name), Vec::from_iter((0..count).map(&mut pick)));
            if round % 10 == 9 {
                call = Expr::call(call, [pick(0)]);
            }
            let (mut session, started) = (Session::new(), Instant::now());
            session.evaluator.may_use_files = false;
            let budget = Budget::default()
                .with_time_limit(Duration::from_millis(20))
                .with_memory_limit(1 << 28);
            let _ = session.evaluator.with_budget(&budget, |evaluator| evaluator.run_input(&call));
            let panicked = session
                .output
                .try_iter()
                .any(|item| matches!(item, Output::Message(message) if message.tag == "bug"));
            if panicked || started.elapsed() > Duration::from_secs(5) {
                faults.push(format!(
                    "{call} {}",
                    if panicked { "panics" } else { "ignores its time limit" }
                ));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
