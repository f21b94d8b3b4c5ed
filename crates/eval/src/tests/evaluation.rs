use std::time::Duration;

use habicht_expr::{Symbol, sym};
use habicht_rings::Budget;

use super::{Session, read};
use crate::{Attributes, Stop};

#[test]
fn attributes_decide_what_is_evaluated() {
    let cases = [
        (Attributes::empty(), "f[2, 4, a, b]"),
        (Attributes::HoldFirst, "f[1 + 1, 4, a, b]"),
        (Attributes::HoldRest, "f[2, 2 + 2, a, b]"),
        (Attributes::SequenceHold, "f[2, 4, Sequence[a, b]]"),
        (Attributes::HoldAllComplete, "f[1 + 1, 2 + 2, Sequence[a, b]]"),
    ];
    for (attributes, expected) in cases {
        Session::new().with("f", attributes).check("f[1 + 1, 2 + 2, Sequence[a, b]]", expected);
        assert_eq!(Attributes::from_expr(&attributes.to_expr()), Ok(attributes));
    }
    let mut session = Session::new();
    session.define("wrap[x_]", "Hold[x]");
    session.check("{Hold[Evaluate[1 + 1]], wrap[Unevaluated[1 + 1]]}", "{Hold[2], Hold[1 + 1]}");
    session.check("{g[Unevaluated[1 + 1]], Nothing}", "{g[Unevaluated[1 + 1]]}");
}

#[test]
fn attributes_rearrange_arguments() {
    Session::new()
        .with("f", Attributes::Flat)
        .check("f[b, f[a, f[]], g[f[c]]]", "f[b, a, g[f[c]]]");
    Session::new().with("f", Attributes::Orderless).check("f[b, f[c, a], 1]", "f[1, b, f[a, c]]");
    let mut session = Session::new().with("f", Attributes::Listable);
    session.check("f[{1, {2, 3}}, a]", "{f[1, a], {f[2, a], f[3, a]}}");
    session.check("f[{1}, {2, 3}]", "f[{1}, {2, 3}]");
    assert_eq!(session.shown(), ["Thread::tdlen"]);
}

#[test]
fn up_rules_come_before_rules_and_those_before_the_builtin() {
    let mut session = Session::new().with("Negative", Attributes::empty());
    session.define("f[_]", "down");
    session.evaluator.add_rule(Symbol::new("u"), read("f[u]"), read("up"), true).unwrap();
    session.define("h[a_][b_]", "{b, a}");
    session.set("alias", "f");
    session.check("{f[u], f[v], alias[u], h[1][2]}", "{up, down, up, {2, 1}}");
    session.define("Negative[0]", "maybe");
    session.check("{Negative[0], Negative[1]}", "{maybe, False}");
}

#[test]
fn a_stamp_lasts_until_a_symbol_in_the_call_changes() {
    let mut session = Session::new();
    let value = session.evaluator.evaluate(&read("Print[{g[stamped]}]")).unwrap();
    assert!(session.evaluator.is_value(&value));
    let is_apart = |other: &Symbol| value.groups() >> other.group() & 1 == 0;
    let other = (0..).map(|k| Symbol::new(&format!("other{k}"))).find(is_apart).unwrap();
    session.evaluator.set_value(other, 1.into()).unwrap();
    session.evaluator.evaluate(&value).unwrap();
    assert_eq!(session.shown(), ["{g[stamped]}"]);
    session.set("stamped", "1");
    assert_eq!(session.evaluator.evaluate(&value).unwrap(), read("Print[{g[1]}]"));
}

#[test]
fn a_stamp_misleads_neither_a_condition_nor_another_kernel() {
    let (mut first, mut second) = (Session::new(), Session::new());
    first.define("f[_]", "yes /; Negative[switch]");
    second.define("f[_]", "other");
    let value = first.evaluator.evaluate(&read("{f[1]}")).unwrap();
    assert_eq!(value, read("{f[1]}"));
    first.set("switch", "-1");
    assert_eq!(first.evaluator.evaluate(&value).unwrap(), read("{yes}"));
    assert_eq!(second.evaluator.evaluate(&value).unwrap(), read("{other}"));
}

#[test]
fn shortcuts_change_nothing_that_can_be_seen() {
    let mut session = Session::new();
    session.set("x", "1");
    session.define("next[x_]", "x + 1");
    session.define("apply[Plus_]", "Plus[1, 2]");
    session.define("store[name_]", "name = x + x");
    session.check("{next[5], next[a], apply[f], store[y], y}", "{6, 1 + a, f[1, 2], 2, 2}");
    session.check("{(x = x + 1) + a, x}", "{2 + a, 2}");
    session.evaluator.add_rule(Symbol::new("u"), read("u = _"), read("caught"), true).unwrap();
    session.check("{u = 1, u}", "{caught, u}");
    let mut session = session.with("Plus", Attributes::empty());
    session.define("1 + 1", "3");
    session.check("{1 + 1, next[1], x = 1 + 1}", "{3, 3, 3}");
}

#[test]
fn a_block_restores_definitions_however_it_ends() {
    let mut session = Session::new();
    session.set("x", "1");
    let stopped = session.evaluator.block(&[Symbol::new("x"), sym::RecursionLimit], |evaluator| {
        assert_eq!(evaluator.evaluate(&read("x"))?, read("x"));
        evaluator.set_value(Symbol::new("x"), 2.into())?;
        evaluator.set_value(sym::RecursionLimit, 20.into())?;
        Err::<(), _>(Stop::Abort)
    });
    assert!(matches!(stopped, Err(Stop::Abort)));
    session.check("x", "1");
    let usual = Session::new().evaluator.limit(sym::RecursionLimit);
    assert_eq!(session.evaluator.limit(sym::RecursionLimit), usual);
}

#[test]
fn a_local_is_forgotten_unless_it_escapes() {
    let mut evaluator = Session::new().evaluator;
    for escapes in [false, true] {
        let locals = evaluator.fresh_symbols(&[Symbol::new("x")]);
        let body = |evaluator: &mut crate::Evaluator| {
            evaluator.set_value(locals[0], 1.into())?;
            Ok(if escapes { locals[0].into() } else { 1.into() })
        };
        evaluator.with_locals(&locals, body).unwrap();
        assert_eq!(evaluator.definition(locals[0]).is_some(), escapes);
    }
}

#[test]
fn each_limit_ends_its_kind_of_runaway() {
    for (limit, body, message) in [
        ("$RecursionLimit", "g[f[x]]", "$RecursionLimit::reclim"),
        ("$IterationLimit", "f[x + 1]", "$IterationLimit::itlim"),
        ("$NestingLimit", "f[{x}]", "$NestingLimit::nestlim"),
    ] {
        let mut session = Session::new();
        assert!(session.evaluator.set_value(Symbol::new(limit), 19.into()).is_err());
        session.set(limit, "50");
        session.define("f[x_]", body);
        session.check("f[1]", "$Aborted");
        session.check("1 + 1", "2");
        assert_eq!(session.shown(), [message]);
    }
}

#[test]
fn a_deadline_ends_an_endless_evaluation() {
    let mut session = Session::new();
    session.set("$IterationLimit", "DirectedInfinity[1]");
    session.define("f[x_]", "f[x + 1]");
    let budget = Budget::default().with_time_limit(Duration::from_millis(5));
    let outcome =
        session.evaluator.with_budget(&budget, |evaluator| evaluator.evaluate(&read("f[1]")));
    assert!(matches!(outcome, Err(Stop::TimeLimit)));
}
