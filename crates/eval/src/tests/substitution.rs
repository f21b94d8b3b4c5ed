use habicht_expr::Symbol;

use super::read;
use crate::{Scope, substitute};

#[track_caller]
fn check(scope: Scope, expr: &str, bindings: &[(&str, &str)], expected: &str) {
    let bindings =
        Vec::from_iter(bindings.iter().map(|(name, value)| (Symbol::new(name), read(value))));
    assert_eq!(substitute(&read(expr), &bindings, scope), read(expected));
}

#[test]
fn all_names_are_replaced_at_once() {
    check(Scope::Lexical, "x[x, Hold[y]]", &[("x", "y"), ("y", "x")], "y[y, Hold[x]]");
}

#[test]
fn an_inner_scope_hides_a_name_but_not_from_a_rule() {
    let one = &[("x", "1")];
    check(
        Scope::Lexical,
        "{x, Function[x, x], f[x_] :> x}",
        one,
        "{1, Function[x, x], f[x_] :> x}",
    );
    check(Scope::Lexical, "Module[{x = x}, x]", one, "Module[{x = 1}, x]");
    check(Scope::Rule, "Function[x, x]", &[("x", "y")], "Function[y, y]");
}

#[test]
fn an_inner_scope_captures_nothing() {
    for scope in [Scope::Lexical, Scope::Rule] {
        check(scope, "Function[y, f[x, y]]", &[("x", "y")], "Function[y$, f[y, y$]]");
        check(scope, "With[{y = y}, f[x, y, y$]]", &[("x", "y")], "With[{y$$ = y}, f[y, y$$, y$]]");
    }
}

#[test]
fn only_a_rule_splices_sequences() {
    let two = &[("x", "Sequence[1, 2]")];
    check(Scope::Rule, "Hold[x, Sequence[3]]", two, "Hold[1, 2, Sequence[3]]");
    check(Scope::Lexical, "Hold[x]", two, "Hold[Sequence[1, 2]]");
}
