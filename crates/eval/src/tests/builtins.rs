use super::{Session, read};

#[test]
fn arguments_and_options_are_checked_first() {
    let mut session = Session::new();
    session
        .check(r#"{Scale[3], Scale[3, By -> 5], Scale[3, {"By" -> 7}, By -> 5]}"#, "{6, 15, 21}");
    session.check("{Scale[{1, 2}, {By -> 3}], Pair[b][a], Answer}", "{{3, 6}, {a, b}, 42}");
    assert!(session.shown().is_empty());
    for (call, message) in [
        ("Scale[]", "Scale::argt"),
        ("Negative[1, 2]", "Negative::argx"),
        ("Pair[1, 2, 3]", "Pair::argrx"),
        ("Scale[1, With -> 2]", "Scale::optx"),
        ("Scale[x]", "Scale::int"),
        ("Crash[]", "Crash::bug"),
    ] {
        session.check(call, call);
        assert_eq!(session.shown(), [message]);
    }
}

#[test]
fn a_builtin_of_the_first_release_is_protected() {
    let mut session = Session::new();
    let left = read("Negative[0]");
    assert!(
        session.evaluator.add_rule(left.root_symbol().unwrap(), left, 1.into(), false).is_err()
    );
    session.check("Negative = 1", "Negative = 1");
    assert_eq!(session.shown(), ["Set::wrsym"]);
}

#[test]
fn a_later_builtin_gives_way_wholly() {
    let mut session = Session::new();
    session.define("Scale[0]", "mine");
    session.check("{Answer = 1, Answer}", "{1, 1}");
    assert_eq!(Vec::from_iter(session.evaluator.newly_displaced()), ["Scale", "Answer"]);
    session.check("{Scale[0], Scale[{1}], Scale[]}", "{mine, Scale[{1}], Scale[]}");
    assert_eq!(session.evaluator.newly_displaced().count(), 0);
    let scale = habicht_expr::Symbol::new("Scale");
    assert!(session.evaluator.options(scale).is_empty() && session.shown().is_empty());
    session.evaluator.restore_builtin(scale);
    session.check("Scale[{0, 1}]", "{0, 2}");
}
