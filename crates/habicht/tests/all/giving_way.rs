//! A program that defines a name runs the same after that name has become a builtin.

use habicht::{Expr, Kernel};

/// Each is run with the name of a builtin in place of `NAME`, and with a name that is free.
const PROGRAMS: &[&str] = &[
    "NAME = 3; NAME + 1",
    "{NAME, b} = {1, 2}; NAME += b",
    "NAME[b_, a_, {c_}, d_] := a + b; {NAME[1, 2, {3}, 4], NAME[], NAME[{1}], NAME[1]}",
    "NAME[{1, 2}] = 3; DownValues[NAME]",
    "NAME[a_][b_] := a b; NAME[2][3]",
    "f = NAME; f[1] = 2; NAME[1]",
    "f[NAME[1]] ^= 2; {f[NAME[1]], f[0]}",
    "f[a_NAME] ^:= 2; f[NAME[1]]",
    "NAME /: NAME[1] + NAME[2] = 5; NAME[1] + NAME[2]",
    "NAME /: NAME[{a_}] := a; NAME[{4}]",
    "SetAttributes[NAME, Orderless]; NAME[2, 1, 3]",
    "Attributes[NAME] = {HoldAll}; NAME[1 + 1]",
    "Options[NAME] = {a -> 1}; SetOptions[NAME, a -> 2]",
    r#"NAME::usage = "mine"; {NAME::usage, NAME[1]}"#,
    "Clear[NAME]; NAME[1]",
    r#"ClearAll["NAME"]; NAME[1]"#,
    "Unprotect[NAME]; NAME[0] = 1; Protect[NAME]; Quiet[NAME[0] = 2]; {NAME[0], NAME[1]}",
];

const LOCAL_PROGRAMS: &[&str] = &[
    "Module[{NAME = 2}, NAME + 1]",
    "Block[{NAME}, NAME[a_] := a + 1; NAME[1]]",
    "With[{NAME = 2}, NAME + 1]",
    "{Table[NAME^2, {NAME, 3}], Sum[NAME, {NAME, 3}]}",
    "f[NAME_] := NAME + 1; f[1]",
    r#"Quiet[ClearAll["*"]]; Remove["Global`*"]"#,
];

/// All that a program shows and leaves behind, with `NAME` for the name, and the hints.
fn run(program: &str, name: &str) -> (String, Vec<String>) {
    let mut kernel = Kernel::new();
    let input: Expr = program.replace("NAME", name).parse().unwrap();
    let evaluation = kernel.eval_expr(&input).unwrap();
    assert!(evaluation.output.is_empty(), "{input}: {:?}", evaluation.output);
    let hints = kernel.hints(&input);
    let left = kernel.eval(&format!("{{Attributes[{name}], Options[{name}]}}")).unwrap().value;
    (format!("{}\n{left}", evaluation.value).replace(name, "NAME"), hints)
}

#[test]
fn every_later_builtin_gives_way_with_a_hint() {
    let later = habicht_builtins::all().filter(|builtin| builtin.gives_way());
    let names = Vec::from_iter(later.map(|builtin| builtin.name));
    assert!(names.contains(&"ArcSec"));
    for name in names {
        // A constant has been evaluated by the time that `f = NAME` is.
        let is_inert = Kernel::new().eval(name).unwrap().value.to_string() == name;
        for program in PROGRAMS.iter().filter(|program| is_inert || !program.starts_with("f = ")) {
            let (shown, hints) = run(program, name);
            assert_eq!(shown, run(program, "free").0, "{program} for {name}");
            let has_hint = hints.iter().any(|hint| hint.starts_with(&format!("{name} now")));
            assert_eq!(
                has_hint,
                !habicht_builtins::hints::SETTINGS.contains(&name),
                "{program} for {name}"
            );
        }
        let untouched = run("0", name).0;
        for program in LOCAL_PROGRAMS {
            let ((shown, hints), free) = (run(program, name), run(program, "free").0);
            assert_eq!(shown.lines().next(), free.lines().next(), "{program} for {name}");
            assert_eq!((shown.lines().last(), hints), (untouched.lines().last(), vec![]));
        }
    }
}

#[test]
fn the_builtins_of_the_first_release_stay_protected() {
    let reserved = Vec::from_iter(habicht_builtins::all().filter(|builtin| !builtin.gives_way()));
    assert_eq!(reserved.len(), 535, "None may be removed, and no later one may be reserved.");
    let mut kernel = Kernel::new();
    for builtin in reserved {
        assert!(kernel.register(builtin.name, "", |_| Ok(0.into())).is_err());
        assert!(kernel.set(builtin.name, 0).is_err(), "{}", builtin.name);
    }
}

#[test]
fn a_host_can_take_the_name_in_its_own_kernel() {
    let mut kernel = Kernel::new();
    kernel.register("ArcSec", "Counts.", |args| Ok((args.len() as i64).into())).unwrap();
    kernel.set("ArcCsc", 5).unwrap();
    assert_eq!(kernel.eval("ArcSec[{1}, 2] + ArcCsc").unwrap().value, 7.into());
    assert_eq!(kernel.help("ArcSec").unwrap(), "Counts.");
    assert_eq!(Kernel::new().eval("ArcSec[1]").unwrap().value, 0.into());
}

#[test]
fn save_writes_the_users_definition_and_remove_undoes_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.wl");
    let program = format!(
        "SetAttributes[ArcSec, HoldAll]; ArcSec[a_] := 7; f[a_] := ArcSec[a] + ArcCsc[a]
         Save[{}, f]; Remove[ArcSec]; ArcSec[1]",
        Expr::string(path.to_str().unwrap())
    );
    assert_eq!(Kernel::new().eval(&program).unwrap().value, 0.into());
    assert_eq!(
        std::fs::read_to_string(path).unwrap(),
        "f[a_] := ArcSec[a] + ArcCsc[a]\nAttributes[ArcSec] = {HoldAll}\nArcSec[a_] := 7\n"
    );
}
