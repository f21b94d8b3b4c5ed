use super::{Session, read};
use crate::Attributes;

fn session() -> Session {
    let both = Attributes::Flat | Attributes::Orderless;
    Session::new()
        .with("flat", Attributes::Flat)
        .with("any", Attributes::Orderless)
        .with("both", both)
}

/// The result of each way in which a rule matches, in order.
fn ways(left: &str, right: &str, expr: &str) -> Vec<String> {
    let mut found = vec![];
    let keep = |value: habicht_expr::Expr| {
        found.push(value.to_string());
        false
    };
    session().evaluator.each_rewriting(&read(left), &read(right), &read(expr), keep).unwrap();
    found
}

#[test]
fn each_construct_accepts_and_rejects() {
    let cases = [
        ("_Integer", "3", "3."),
        ("_f", "f[]", "f"),
        ("_[1]", "g[h][1]", "g[2]"),
        ("f[x_, x_]", "f[g[1], g[1]]", "f[1, 1.]"),
        ("f[__]", "f[1, 2]", "f[]"),
        ("f[___Symbol]", "f[]", "f[a, 1]"),
        ("f[x__, x__]", "f[1, 2, 1, 2]", "f[1, 2, 2, 1]"),
        ("a | _String", "\"b\"", "b"),
        ("f[a ..]", "f[a, a]", "f[]"),
        ("f[Repeated[_, {2, 3}]]", "f[1, 2, 3]", "f[1, 2, 3, 4]"),
        ("f[(x_) ...]", "f[1, 1]", "f[1, 2]"),
        ("f[PatternSequence[a, _] ..]", "f[a, 1, a, 2]", "f[a, 1, a]"),
        ("Except[0, _Integer]", "1", "0"),
        ("Verbatim[_]", "_", "a"),
        ("HoldPattern[f[_]]", "f[1]", "HoldPattern[f[1]]"),
        ("f[__?Negative]", "f[-1, -2]", "f[-1, 2]"),
        ("f[x_, y_] /; Negative[x + y]", "f[1, -2]", "f[1, y]"),
        ("f[_, OptionsPattern[]]", "f[1, a -> 2, {b :> 3}]", "f[1, 2]"),
        ("any[1, _Symbol]", "any[a, 1]", "any[a, 2]"),
        ("flat[_, c]", "flat[a, b, c]", "flat[c, a, b]"),
    ];
    let mut evaluator = session().evaluator;
    for (pattern, fit, misfit) in cases {
        let found =
            [fit, misfit].map(|expr| evaluator.matches(&read(pattern), &read(expr)).unwrap());
        assert_eq!(found, [true, false], "{pattern}");
    }
}

#[test]
fn sequences_are_tried_shortest_first() {
    let splits = ["{{1}, {2, 3}}", "{{1, 2}, {3}}"];
    assert_eq!(ways("f[a__, b__]", "{{a}, {b}}", "f[1, 2, 3]"), splits);
    assert_eq!(ways("f[Longest[a__], b__]", "{{a}, {b}}", "f[1, 2, 3]"), [splits[1], splits[0]]);
}

#[test]
fn defaults_are_the_last_resort() {
    assert_eq!(ways("f[a_:0, b_:0]", "{a, b}", "f[1]"), ["{1, 0}", "{0, 1}"]);
    assert_eq!(ways("c_. x^n_. + d_.", "{c, n, d}", "x"), ["{1, 1, 0}"]);
    assert_eq!(ways("f[a_Integer | b_Symbol]", "{{a}, {b}}", "f[x]"), ["{{}, {x}}"]);
}

#[test]
fn flat_and_orderless_give_every_way_once() {
    let groupings = ["{a, flat[b, c]}", "{flat[a, b], c}"];
    assert_eq!(ways("flat[x_, y_]", "{x, y}", "flat[a, b, c]"), groupings);
    // 4! orders, 2^4 - 2 splits in two, and 3! S(4, 3) splits in three.
    let counts = [("any[x_, y_, z_, w_]", 24), ("both[x_, y_]", 14), ("both[x_, y_, z_]", 36)];
    for (left, count) in counts {
        let head = left.split('[').next().unwrap();
        let mut found = ways(left, "{x, y, z}", &format!("{head}[a, b, c, d]"));
        assert_eq!(found.len(), count, "{left}");
        found.sort();
        found.dedup();
        assert_eq!(found.len(), count, "{left}");
    }
}

#[test]
fn a_rule_for_a_flat_head_applies_to_some_arguments() {
    let mut session = session();
    session.define("flat[b, c]", "1");
    session.define("flat[x_Integer, d]", "x");
    session.define("both[x_Integer, y_Integer]", "x + y");
    session.check("{flat[a, 2, d, e], flat[2, a, d]}", "{flat[a, 2, e], flat[2, a, d]}");
    session.check("flat[a, b, c, e]", "flat[a, 1, e]");
    session.check("both[1, a, 2, both[b, 4]]", "both[7, a, b]");
}

#[test]
fn specific_rules_come_first_and_equal_ones_replace() {
    let mut session = session();
    for (left, right) in [
        ("f[__]", "several"),
        ("f[_]", "old"),
        ("f[x_]", "one"),
        ("f[_Integer]", "integer"),
        ("f[n_Integer] /; Negative[n]", "negative"),
        ("f[0]", "zero"),
    ] {
        session.define(left, right);
    }
    session.check(
        "{f[0], f[-1], f[1], f[a], f[1, 2], f[]}",
        "{zero, negative, integer, one, several, f[]}",
    );
}

#[test]
fn a_failed_guard_passes_on_to_the_next_rule() {
    let mut session = session();
    session.define("f[x_]", "minus /; Negative[x]");
    session.define("f[x_]", "plus");
    session.define("g[x_, x_]", "same");
    session.check("{f[-1], f[1], g[1, 1], g[1, 2]}", "{minus, plus, same, g[1, 2]}");
}
